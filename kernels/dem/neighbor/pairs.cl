// The pairs of bodies that may touch before the next rebuild. A floe owns its pairs with bodies of higher id, in id
// order, and also lists the pairs that others own with it. Reference: NeighborList.java and PartPairs.java.
#include "dem/neighbor/cells.cl"
#include "dem/neighbor/edge_masks.cl"
#include "dem/neighbor/gjk.cl"

FUNCTION bool circlesMeet(Body a, Body b) {
    real2 offset = offsetOf(a, b);
    real reach = a.radius + b.radius + SKIN;
    return dot2(offset, offset) <= reach * reach;
}

// Adds a pair to those that a floe has so far, in id order.
FUNCTION void insertPair(GLOBAL int2* pairs, int count, int2 pair, GLOBAL const int* id) {
    int place = count;
    for (; place > 0 && id[pairs[place - 1].y] > id[pair.y]; place--) pairs[place] = pairs[place - 1];
    pairs[place] = pair;
}

// Runs twice: to count each floe's pairs into pairStart, and after a prefix sum to list them. The first run keeps what
// it finds, so only a floe with many pairs searches again.
KERNEL findPairs(
    int items,
    int listing,
    BODY_PARAMETERS,
    GLOBAL const int* id,
    GLOBAL const int* cellStart,
    GLOBAL const int* cellMembers,
    GLOBAL const int* entryBody,
    GLOBAL int* keptPartners,
    GLOBAL int* pairStart,
    GLOBAL int2* pairBodies) {
    int floe = ITEM;
    if (floe >= items) return;
    GLOBAL int* kept = keptPartners + KEPT_PARTNERS * floe;
    if (listing && pairStart[floe + 1] - pairStart[floe] <= KEPT_PARTNERS) {
        for (int index = 0; index < pairStart[floe + 1] - pairStart[floe]; index++)
            insertPair(pairBodies + pairStart[floe], index, makeInt2(floe, kept[index]), id);
        return;
    }
    Bodies bodies = BODIES;
    Body a = bodyAt(bodies, floe);
    Span columns = columnsOf(a.position, a.radius);
    Span rows = rowsOf(a.position, a.radius);
    int found = 0;
    for (int row = rows.first; row <= rows.last; row++) {
        for (int column = columns.first; column <= columns.last; column++) {
            int cell = cellAt(column, row);
            for (int entry = cellStart[cell]; entry < cellStart[cell + 1]; entry++) {
                int other = entryBody[cellMembers[entry]];
                if (id[other] <= id[floe]) continue;
                Body b = bodyAt(bodies, other);
                if (!circlesMeet(a, b) ||
                    !isFirstShared(column, columns, columnsOf(b.position, b.radius), CELL_COLUMNS) ||
                    !isFirstShared(row, rows, rowsOf(b.position, b.radius), CELL_ROWS) ||
                    !mayBeWithin(bodies.parts, a, b, SKIN)) {
                    continue;
                }
                if (listing) insertPair(pairBodies + pairStart[floe], found, makeInt2(floe, other), id);
                if (!listing && found < KEPT_PARTNERS) kept[found] = other;
                found++;
            }
        }
    }
    if (!listing) pairStart[floe] = found;
}

// A pair's state is found by the id of its second body, or of the whole that it is a piece of.
KERNEL keyPairs(
    int items,
    GLOBAL const int2* pairBodies,
    GLOBAL const int* id,
    GLOBAL const int* kind,
    GLOBAL const int* obstacle,
    GLOBAL const int* ghost,
    GLOBAL int* newPartner,
    GLOBAL int* pairRegion,
    GLOBAL int* incomingKey) {
    int row = ITEM;
    if (row >= items) return;
    int second = pairBodies[row].y;
    newPartner[row] = kind[second] == BODY_STILL ? obstacle[second] : id[second];
    incomingKey[row] = second;
    bool border = ghost[pairBodies[row].x] || (kind[second] == BODY_FREE && ghost[second]);
    pairRegion[row] = border ? REGION_BORDER : REGION_INTERIOR;
}

// Puts each body's incoming pairs in id order, so that its sums do not depend on where anything is stored.
KERNEL sortIncoming(
    int items,
    GLOBAL const int* id,
    GLOBAL const int2* pairBodies,
    GLOBAL const int* incomingStart,
    GLOBAL int* incomingMembers) {
    int body = ITEM;
    if (body >= items) return;
    for (int entry = incomingStart[body] + 1; entry < incomingStart[body + 1]; entry++) {
        int row = incomingMembers[entry];
        int place = entry;
        for (; place > incomingStart[body] && id[pairBodies[incomingMembers[place - 1]].x] > id[pairBodies[row].x];
             place--)
            incomingMembers[place] = incomingMembers[place - 1];
        incomingMembers[place] = row;
    }
}

// A floe's pairs with the pieces of one still body follow each other. The first acts for all, and the rest stay idle.
FUNCTION bool continuesRun(GLOBAL const int2* pairBodies, GLOBAL const int* partner, int row) {
    return row > 0 && pairBodies[row].x == pairBodies[row - 1].x && partner[row] == partner[row - 1];
}

FUNCTION Body onlyPart(Body body, int part) {
    body.parts = makeInt2(part, 1);
    return body;
}

// Runs twice, as findPairs does: to count the pairs of convex parts that may touch in each pair, and to list them.
KERNEL findPartPairs(
    int items,
    int listing,
    BODY_PARAMETERS,
    GLOBAL const int* partner,
    GLOBAL const int2* pairBodies,
    GLOBAL int* partPairStart,
    GLOBAL PartPair* partPairs) {
    int row = ITEM;
    if (row >= items || continuesRun(pairBodies, partner, row)) return;
    Bodies bodies = BODIES;
    Body a = bodyAt(bodies, pairBodies[row].x);
    int found = 0;
    for (int piece = row; piece == row || (piece < items && continuesRun(pairBodies, partner, piece)); piece++) {
        Body b = bodyAt(bodies, pairBodies[piece].y);
        for (int own = a.parts.x; own < a.parts.x + a.parts.y; own++) {
            for (int other = b.parts.x; other < b.parts.x + b.parts.y; other++) {
                bool emptied = cornerCount[own] == 0 || cornerCount[other] == 0;
                if (a.parts.y * b.parts.y > 1 &&
                    (emptied || !mayBeWithin(bodies.parts, onlyPart(a, own), onlyPart(b, other), SKIN)))
                    continue;
                PartPair parts = {makeInt2(own, other), pairBodies[piece]};
                if (listing) partPairs[partPairStart[row] + found] = parts;
                found++;
            }
        }
    }
    if (!listing) partPairStart[row] = found;
}

// A body's pairs in id order: those that others own with it, and then its own.
typedef struct {
    GLOBAL const int* incoming;
    int incomingCount;
    int firstOwned;
    int count;
} PairList;

#define PAIR_LIST_PARAMETERS \
    GLOBAL const int2 *ownedPairs, GLOBAL const int *incomingStart, GLOBAL const int *incomingMembers
#define PAIR_LIST_ARGUMENTS ownedPairs, incomingStart, incomingMembers

FUNCTION PairList pairsOf(int body, PAIR_LIST_PARAMETERS) {
    int incomingCount = incomingStart[body + 1] - incomingStart[body];
    PairList list = {
        incomingMembers + incomingStart[body], incomingCount, ownedPairs[body].x, incomingCount + ownedPairs[body].y};
    return list;
}

FUNCTION int pairAt(PairList list, int index) {
    return index < list.incomingCount ? list.incoming[index] : list.firstOwned + index - list.incomingCount;
}
