// Moves the rows of any field, whatever its type and width. Reference: RowKernels.java.

#include "particles/messages.cl"

// target[i] = source[order[i]], or zeros where order[i] is negative. A row is some number of words.
KERNEL gatherRows(int items, int rowWords, GLOBAL const int* order, GLOBAL const word* source, GLOBAL word* target) {
    int row = ITEM;
    if (row >= items) return;
    int from = order[row];
    for (int part = 0; part < rowWords; part++)
        target[(size_t)row * rowWords + part] = from < 0 ? 0 : source[(size_t)from * rowWords + part];
}

// A prefix sum over the marks then says where each marked row goes.
KERNEL markRows(int items, int wantedFlag, GLOBAL const int* flags, GLOBAL int* starts) {
    int row = ITEM;
    if (row < items) starts[row] = flags[row] == wantedFlag;
}

KERNEL listMarkedRows(int items, GLOBAL const int* starts, GLOBAL int* order) {
    int row = ITEM;
    if (row < items && starts[row + 1] > starts[row]) order[starts[row]] = row;
}

// A span is the first row of an owner's list, and the number of its rows.
KERNEL countListRows(int items, GLOBAL const int2* spans, GLOBAL int* starts) {
    int owner = ITEM;
    if (owner < items) starts[owner] = spans[owner].y;
}

// Lays the lists out one after another, without the gaps that removed owners left.
KERNEL closeListGaps(int items, GLOBAL const int* starts, GLOBAL int2* spans, GLOBAL int* order) {
    int owner = ITEM;
    if (owner >= items) return;
    for (int index = 0; index < spans[owner].y; index++) order[starts[owner] + index] = spans[owner].x + index;
    spans[owner].x = starts[owner];
}

// Finds each new row's key in its owner's old list. Of several rows in turn with one key, only the first has state.
KERNEL matchListKeys(
    int items,
    GLOBAL const int* starts,
    GLOBAL const int* newKeys,
    GLOBAL const int* oldKeys,
    GLOBAL int2* spans,
    GLOBAL int* order) {
    int owner = ITEM;
    if (owner >= items) return;
    int end = spans[owner].x + spans[owner].y;
    for (int row = starts[owner]; row < starts[owner + 1]; row++) {
        int old = row > starts[owner] && newKeys[row] == newKeys[row - 1] ? end : spans[owner].x;
        while (old < end && oldKeys[old] != newKeys[row]) old++;
        order[row] = old < end ? old : -1;
    }
    spans[owner] = makeInt2(starts[owner], starts[owner + 1] - starts[owner]);
}
