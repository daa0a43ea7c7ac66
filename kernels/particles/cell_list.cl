// A counting sort of items by cell. An item whose cell is negative is left out. Reference: CellList.java.
#include "simd/lane_access.cl"

// A work-item takes SHARE items, and handles each run of them in one cell with a single atomic addition.
FUNCTION int endOfRun(GLOBAL const int* keys, int first, int end) {
    int item = first + 1;
    while (item + LANES <= end && !anyLane(loadInts(keys + item) != keys[first])) item += LANES;
    while (item < end && keys[item] == keys[first]) item++;
    return item;
}

KERNEL countCells(int items, GLOBAL const int* keys, GLOBAL int* starts) {
    int end = min(items, (ITEM + 1) * SHARE);
    for (int first = ITEM * SHARE, next; first < end; first = next) {
        next = endOfRun(keys, first, end);
        if (keys[first] >= 0) atomicAddInt(&starts[keys[first] + 1], next - first);
    }
}

// The order of the runs within a cell is left to chance.
KERNEL fillCells(int items, GLOBAL const int* keys, GLOBAL int* starts, GLOBAL int* members) {
    int end = min(items, (ITEM + 1) * SHARE);
    for (int first = ITEM * SHARE, next; first < end; first = next) {
        next = endOfRun(keys, first, end);
        if (keys[first] < 0) continue;
        int place = atomicAddInt(&starts[keys[first] + 1], next - first);
        for (int item = first; item < next; item++) members[place + item - first] = item;
    }
}

// Shell's sort, with gaps of 1, 4, 13 and so on.
KERNEL sortCells(int items, GLOBAL const int* starts, GLOBAL int* members) {
    int cell = ITEM;
    if (cell >= items) return;
    int first = starts[cell];
    int end = starts[cell + 1];
    int inversions = 0;
    for (int index = first + 1; index < end; index++) inversions += members[index - 1] > members[index];
    if (inversions == 0) return;
    int gap = 1;
    while (gap < (end - first) / 9) gap = 3 * gap + 1;
    for (; gap > 0; gap /= 3) {
        for (int index = first + gap; index < end; index++) {
            int member = members[index];
            int place = index;
            for (; place - gap >= first && members[place - gap] > member; place -= gap)
                members[place] = members[place - gap];
            members[place] = member;
        }
    }
}
