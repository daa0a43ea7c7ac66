// A counting sort of items by key. An item whose key is negative is left out. Twin: Buckets.java.

KERNEL countBuckets(int items, GLOBAL const int* keys, GLOBAL int* starts) {
    int item = ITEM;
    if (item >= items || keys[item] < 0) return;
    atomicAddInt(&starts[keys[item]], 1);
}

// The order within a bucket is left to chance.
KERNEL fillBuckets(int items, GLOBAL const int* keys, GLOBAL int* cursors, GLOBAL int* members) {
    int item = ITEM;
    if (item >= items || keys[item] < 0) return;
    members[atomicAddInt(&cursors[keys[item]], 1)] = item;
}

// Shell's sort, with gaps of 1, 4, 13 and so on.
KERNEL sortBuckets(int items, GLOBAL const int* starts, GLOBAL int* members) {
    int bucket = ITEM;
    if (bucket >= items) return;
    int first = starts[bucket];
    int end = starts[bucket + 1];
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
