// The loads of each body's pairs, added up. Reference: Motion.java.

#include "dem/contact/state.cl"
#include "dem/neighbor/pairs.cl"

// The sum of each body's loads.
typedef struct {
    DoublePoints force;
    Doubles torque;
    Doubles stabilityNumber;
} LoadSums;

#define LOAD_PARAMETERS int pairCount, GLOBAL const Load *loads

// On a CPU, starts to fetch the loads of later bodies. What says where a thing lies is fetched further ahead than that.
FUNCTION void prefetchLoads(int first, int items, PAIR_LIST_PARAMETERS, GLOBAL const Load* loads) {
    if (LANES == 1) return;
    int from = min(first + PREFETCH_DISTANCE, items);
    int to = min(from + LANES, items);
    PREFETCH_LANES(incomingStart + from);
    PREFETCH_LANES(ownedPairs + from);
    PREFETCH_RANGE(incomingMembers, incomingStart[from], incomingStart[to]);
    PREFETCH_RANGE(loads, 2 * ownedPairs[from].x, 2 * ownedPairs[to].x);
    int soon = min(first + PREFETCH_DISTANCE / 2, items);
    for (int entry = incomingStart[soon]; entry < incomingStart[min(soon + LANES, items)]; entry++)
        PREFETCH(loads + 2 * incomingMembers[entry] + 1);
}

// In id order: from the pairs that other floes own, and then from its own. A lane that has run out adds the zeros that
// follow the list.
FUNCTION LoadSums sumLoads(int first, int items, PAIR_LIST_PARAMETERS, LOAD_PARAMETERS) {
    Ints entry = loadInts(incomingStart + first);
    Ints lastEntry = countFrom(first) < items ? loadInts(incomingStart + first + 1) : entry;
    IntPairs owned = loadIntPairs(ownedPairs + first);
    Ints pair = owned.x;
    Ints lastPair = countFrom(first) < items ? owned.x + owned.y : pair;
    prefetchLoads(first, items, PAIR_LIST_ARGUMENTS, loads);
    // The rows are summed as they lie, and unzipped once.
    DoubleQuads sums = {{(Doubles)0.0, (Doubles)0.0}, {(Doubles)0.0, (Doubles)0.0}};
    while (anyLane((entry < lastEntry) | (pair < lastPair))) {
        Ints load = pair < lastPair ? 2 * pair : (Ints)(2 * pairCount);
        pair = entry < lastEntry ? pair : pair + 1;
        if (anyLane(entry < lastEntry))
            load = entry < lastEntry ? 2 * gatherInts(incomingMembers, entry < lastEntry ? entry : (Ints)0) + 1 : load;
        entry += 1;
        Quads rows = rowsOfQuads((GLOBAL const real2*)loads, 2 * load);
        sums.first.x += toDoubles(rows.first.x);
        sums.first.y += toDoubles(rows.first.y);
        sums.second.x += toDoubles(rows.second.x);
        sums.second.y += toDoubles(rows.second.y);
    }
    sums = unzipDoubleQuads(sums);
    LoadSums total = {sums.first, sums.second.x, sums.second.y};
    return total;
}
