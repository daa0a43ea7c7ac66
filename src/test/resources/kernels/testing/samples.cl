// Kernels that test the tools which test the kernels.

// Each work-item reads what its neighbour writes.
KERNEL race(int items, GLOBAL int* values) {
    if (ITEM < items) values[ITEM] = values[(ITEM + 1) % items] + 1;
}

KERNEL overrun(int items, GLOBAL int* values) {
    if (ITEM < items) values[ITEM + 1] = 1;
}

// Reverses a group of 128 values through shared memory.
KERNEL reverse(int items, GLOBAL int* values) {
    SHARED int held[128];
    held[ITEM_IN_GROUP] = values[ITEM];
    BARRIER;
    values[ITEM] = held[127 - ITEM_IN_GROUP];
}
