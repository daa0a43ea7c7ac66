// The list of pairs that may touch before the next listing. A floe owns its pairs with bodies of higher id, in id
// order, and also lists those that lower floes own with it. Twin: PairFinder.java.

#include "neighbors/cells.cl"
#include "dem/gjk.cl"
#include "dem/links.cl"

FUNCTION bool circlesMeet(Body a, Body b) {
    real2 offset = offsetOf(a, b);
    real reach = a.radius + b.radius + SKIN;
    return dot2(offset, offset) <= reach * reach;
}

// How many verdicts of GJK a floe can keep from the first run for the second.
#define VERDICTS 31

// Runs twice: to count each floe's pairs into pairStart, and after a prefix sum to list them.
KERNEL findPairs(
    int items,
    int floes,
    int listing,
    BODY_PARAMETERS,
    GLOBAL const int* id,
    GLOBAL const int* present,
    GLOBAL const int* cellStart,
    GLOBAL const int* cellMembers,
    GLOBAL int* verdicts,
    GLOBAL int* pairStart,
    GLOBAL int2* pairs,
    GLOBAL int* incomingStart) {
    int floe = ITEM;
    if (floe >= items || !CONTACTS || !present[floe]) return;
    Bodies bodies = BODIES;
    Body a = bodyAt(bodies, floe);
    Span columns = columnsOf(a.position, a.radius);
    Span rows = rowsOf(a.position, a.radius);
    int found = 0;
    int tried = 0;
    int near = listing ? verdicts[floe] : 0;
    for (int row = rows.first; row <= rows.last; row++) {
        for (int column = columns.first; column <= columns.last; column++) {
            int cell = cellAt(column, row);
            for (int entry = cellStart[cell]; entry < cellStart[cell + 1]; entry++) {
                int other = cellMembers[entry];
                if (id[other] <= id[floe]) continue;
                Body b = bodyAt(bodies, other);
                if (!circlesMeet(a, b) ||
                    !firstShared(column, columns, columnsOf(b.position, b.radius), CELL_COLUMNS) ||
                    !firstShared(row, rows, rowsOf(b.position, b.radius), CELL_ROWS)) {
                    continue;
                }
                int bit = tried < VERDICTS ? 1 << tried++ : 0;
                if (listing && bit ? !(near & bit) : !mayBeWithin(bodies.parts, a, b, SKIN)) continue;
                near |= bit;
                if (listing) {
                    int place = pairStart[floe] + found;
                    for (; place > pairStart[floe] && id[pairs[place - 1].y] > id[other]; place--)
                        pairs[place] = pairs[place - 1];
                    pairs[place] = makeInt2(floe, other);
                    if (!b.fixed) atomicAddInt(&incomingStart[other], 1);
                }
                found++;
            }
        }
    }
    if (listing) return;
    pairStart[floe] = found;
    verdicts[floe] = near;
}

KERNEL listIncoming(int items, int floes, GLOBAL const int2* pairs, GLOBAL int* incomingCursor, GLOBAL int* incoming) {
    int pair = ITEM;
    if (pair >= items || pairs[pair].y >= floes) return;
    incoming[atomicAddInt(&incomingCursor[pairs[pair].y], 1)] = pair;
}

// Puts each floe's incoming pairs in id order, so that its sums do not depend on where anything is stored.
KERNEL sortIncoming(
    int items, GLOBAL const int* id, GLOBAL const int2* pairs, GLOBAL const int* incomingStart, GLOBAL int* incoming) {
    int floe = ITEM;
    if (floe >= items) return;
    for (int entry = incomingStart[floe] + 1; entry < incomingStart[floe + 1]; entry++) {
        int pair = incoming[entry];
        int place = entry;
        for (; place > incomingStart[floe] && id[pairs[incoming[place - 1]].x] > id[pairs[pair].x]; place--)
            incoming[place] = incoming[place - 1];
        incoming[place] = pair;
    }
}

// A floe's pairs with the pieces of one fixed body follow each other. The first acts for all, and the rest stay idle.
FUNCTION bool continuesRun(GLOBAL const int2* pairs, GLOBAL const int* owner, int pair) {
    return pair > 0 && pairs[pair].x == pairs[pair - 1].x && owner[pairs[pair].y] == owner[pairs[pair - 1].y];
}

FUNCTION Body onlyPart(Body body, int part) {
    body.parts = makeInt2(part, 1);
    return body;
}

// Runs twice, as findPairs does: to count the pairs of convex parts that may touch in each pair, and to list them.
KERNEL findPartPairs(
    int items,
    int floes,
    int listing,
    BODY_PARAMETERS,
    GLOBAL const int* owner,
    GLOBAL const int2* pairs,
    GLOBAL int* partPairStart,
    GLOBAL int2* partPairs,
    GLOBAL int2* partPairBodies) {
    int pair = ITEM;
    if (pair >= items || continuesRun(pairs, owner, pair)) return;
    Bodies bodies = BODIES;
    Body a = bodyAt(bodies, pairs[pair].x);
    int found = 0;
    for (int piece = pair; piece == pair || (piece < items && continuesRun(pairs, owner, piece)); piece++) {
        Body b = bodyAt(bodies, pairs[piece].y);
        for (int own = a.parts.x; own < a.parts.x + a.parts.y; own++) {
            for (int other = b.parts.x; other < b.parts.x + b.parts.y; other++) {
                bool vanished = partSpan[own].y == 0 || partSpan[other].y == 0;
                if (a.parts.y * b.parts.y > 1 &&
                    (vanished || !mayBeWithin(bodies.parts, onlyPart(a, own), onlyPart(b, other), SKIN)))
                    continue;
                if (listing) {
                    partPairs[partPairStart[pair] + found] = makeInt2(own, other);
                    partPairBodies[partPairStart[pair] + found] = pairs[piece];
                }
                found++;
            }
        }
    }
    if (!listing) partPairStart[pair] = found;
}

// Finds each pair in the last list by its ids, and takes over what it remembered there.
KERNEL carryHistory(
    int items,
    GLOBAL const int* owner,
    GLOBAL const int* order,
    GLOBAL const int2* pairs,
    GLOBAL const int* oldPairStart,
    GLOBAL const int* oldPartner,
    GLOBAL const History* oldHistories,
    GLOBAL const Joint* oldJoints,
    GLOBAL int* partner,
    GLOBAL History* histories,
    GLOBAL Joint* joints) {
    int pair = ITEM;
    if (pair >= items) return;
    int other = owner[pairs[pair].y];
    int oldSlot = order[pairs[pair].x];
    int old = oldPairStart[oldSlot];
    while (old < oldPairStart[oldSlot + 1] && oldPartner[old] != other) old++;
    bool known = old < oldPairStart[oldSlot + 1] && !continuesRun(pairs, owner, pair);
    partner[pair] = other;
    histories[pair] = known ? oldHistories[old] : noHistory();
    histories[pair].wake = 0;
    if (JOINTS) joints[pair] = known ? oldJoints[old] : noJoint();
}

// A floe's pairs in id order: those that lower floes own, and then its own.
typedef struct {
    GLOBAL const int* incoming;
    int incomingCount;
    int firstOwned;
    int count;
} PairList;

#define PAIR_LIST_PARAMETERS GLOBAL const int *pairStart, GLOBAL const int *incomingStart, GLOBAL const int *incoming

FUNCTION PairList pairsOf(int floe, PAIR_LIST_PARAMETERS) {
    int incomingCount = incomingStart[floe + 1] - incomingStart[floe];
    PairList list = {
        incoming + incomingStart[floe], incomingCount, pairStart[floe],
        incomingCount + pairStart[floe + 1] - pairStart[floe]};
    return list;
}

FUNCTION int pairAt(PairList list, int index) {
    return index < list.incomingCount ? list.incoming[index] : list.firstOwned + index - list.incomingCount;
}
