// Prefix sums and permutations. Neither uses a barrier, so neither depends on the work-group size.

// One item a chunk of CHUNK values.
KERNEL sumChunks(int items, int length, GLOBAL const int* values, GLOBAL int* sums) {
    int chunk = ITEM;
    if (chunk >= items) return;
    int sum = 0;
    for (int index = chunk * CHUNK; index < min(length, (chunk + 1) * CHUNK); index++) sum += values[index];
    sums[chunk] = sum;
}

// Replaces each value by the sum of those before it, given that sum for the first of each chunk.
KERNEL scanChunks(int items, int length, GLOBAL int* values, GLOBAL const int* sums) {
    int chunk = ITEM;
    if (chunk >= items) return;
    int sum = chunk == 0 ? 0 : sums[chunk];
    for (int index = chunk * CHUNK; index < min(length, (chunk + 1) * CHUNK); index++) {
        int value = values[index];
        values[index] = sum;
        sum += value;
    }
}

// target[i] = source[order[i]], for elements of any number of words.
KERNEL gatherWords(int items, int words, GLOBAL const int* order, GLOBAL const word* source, GLOBAL word* target) {
    int index = ITEM;
    if (index >= items) return;
    for (int part = 0; part < words; part++) {
        target[(size_t)index * words + part] = source[(size_t)order[index] * words + part];
    }
}
