// A counting sort of items by key. An item whose key is negative is left out. Twin: Buckets.java.

#include "simd/lane_access.cl"

// A work-item takes SHARE items, and each run of them that has one key at once.
FUNCTION int endOfRun(GLOBAL const int* keys, int first, int end) {
    int item = first + 1;
    while (item + LANES <= end && !anyLane(loadInts(keys + item) != keys[first])) item += LANES;
    while (item < end && keys[item] == keys[first]) item++;
    return item;
}

KERNEL countBuckets(int items, int length, GLOBAL const int* keys, GLOBAL int* starts) {
    if (ITEM >= items) return;
    int end = min(length, (ITEM + 1) * SHARE);
    for (int first = ITEM * SHARE, next; first < end; first = next) {
        next = endOfRun(keys, first, end);
        if (keys[first] >= 0) atomicAddInt(&starts[keys[first]], next - first);
    }
}

// The order of the runs within a bucket is left to chance.
KERNEL fillBuckets(int items, int length, GLOBAL const int* keys, GLOBAL int* cursors, GLOBAL int* members) {
    if (ITEM >= items) return;
    int end = min(length, (ITEM + 1) * SHARE);
    for (int first = ITEM * SHARE, next; first < end; first = next) {
        next = endOfRun(keys, first, end);
        if (keys[first] < 0) continue;
        int place = atomicAddInt(&cursors[keys[first]], next - first);
        for (int item = first; item < next; item++) members[place + item - first] = item;
    }
}

// Shell's sort, with gaps of 1, 4, 13 and so on.
KERNEL sortBuckets(int items, GLOBAL const int* starts, GLOBAL int* members) {
    int bucket = ITEM;
    if (bucket >= items) return;
    int first = starts[bucket];
    int end = starts[bucket + 1];
    int falls = 0;
    for (int index = first + 1; index < end; index++) falls += members[index - 1] > members[index];
    if (falls == 0) return;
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
