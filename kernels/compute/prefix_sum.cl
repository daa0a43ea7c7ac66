// Exclusive prefix sums. They use no barrier, so they do not depend on the work-group size. Reference: PrefixSum.java.

// An item is a chunk of CHUNK values.
KERNEL sumChunks(int items, int valueCount, GLOBAL const int* values, GLOBAL int* sums) {
    int chunk = ITEM;
    if (chunk >= items) return;
    int sum = 0;
    for (int index = chunk * CHUNK; index < min(valueCount, (chunk + 1) * CHUNK); index++) sum += values[index];
    sums[chunk] = sum;
}

// Replaces each value by the sum of those before it, given that sum for the first value of each chunk.
KERNEL scanChunks(int items, int valueCount, GLOBAL int* values, GLOBAL const int* sums) {
    int chunk = ITEM;
    if (chunk >= items) return;
    int sum = chunk == 0 ? 0 : sums[chunk];
    for (int index = chunk * CHUNK; index < min(valueCount, (chunk + 1) * CHUNK); index++) {
        int value = values[index];
        values[index] = sum;
        sum += value;
    }
}
