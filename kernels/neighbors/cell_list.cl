// Counting sorts of discs: into the cells of the neighbour search, and along a space-filling curve. Each counts into
// an array that a prefix sum turns into starts. The order within a bucket is left to chance; no result depends on it.

#include "neighbors/cells.cl"

KERNEL countCells(
    int items,
    GLOBAL const double2* position,
    GLOBAL const real* radius,
    GLOBAL const int* present,
    GLOBAL int* cellStart) {
    int disc = ITEM;
    if (disc >= items || !present[disc]) return;
    Span columns = columnsOf(position[disc], radius[disc]);
    Span rows = rowsOf(position[disc], radius[disc]);
    for (int row = rows.first; row <= rows.last; row++) {
        for (int column = columns.first; column <= columns.last; column++) {
            atomicAddInt(&cellStart[cellAt(column, row)], 1);
        }
    }
}

KERNEL fillCells(
    int items,
    GLOBAL const double2* position,
    GLOBAL const real* radius,
    GLOBAL const int* present,
    GLOBAL int* cursor,
    GLOBAL int* cellMembers) {
    int disc = ITEM;
    if (disc >= items || !present[disc]) return;
    Span columns = columnsOf(position[disc], radius[disc]);
    Span rows = rowsOf(position[disc], radius[disc]);
    for (int row = rows.first; row <= rows.last; row++) {
        for (int column = columns.first; column <= columns.last; column++) {
            cellMembers[atomicAddInt(&cursor[cellAt(column, row)], 1)] = disc;
        }
    }
}

// The place along Morton's curve through a square of CURVE_BITS bits a side.
FUNCTION int curveKey(double2 point) {
    int last = (1 << CURVE_BITS) - 1;
    int column = max(0, min(last, (int)((point.x - CELLS_MIN_X) / CURVE_SPACING)));
    int row = max(0, min(last, (int)((point.y - CELLS_MIN_Y) / CURVE_SPACING)));
    int key = 0;
    for (int bit = 0; bit < CURVE_BITS; bit++) key |= ((column >> bit & 1) | (row >> bit & 1) << 1) << 2 * bit;
    return key;
}

KERNEL countCurve(int items, GLOBAL const double2* position, GLOBAL int* curveStart) {
    int disc = ITEM;
    if (disc >= items) return;
    atomicAddInt(&curveStart[curveKey(position[disc])], 1);
}

// Leaves each bucket's start at its end.
KERNEL fillCurve(int items, GLOBAL const double2* position, GLOBAL int* curveStart, GLOBAL int* order) {
    int disc = ITEM;
    if (disc >= items) return;
    order[atomicAddInt(&curveStart[curveKey(position[disc])], 1)] = disc;
}
