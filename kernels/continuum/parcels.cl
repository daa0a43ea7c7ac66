// The Lagrangian particles of a continuum method. Reference: Parcels.java.

#include "forcing/sea_grid_lanes.cl"

// An absent parcel has no cell. Lanes past the last parcel write zeros, as unused rows must hold.
KERNEL locateParcels(int items, GLOBAL const double2* position, GLOBAL const int* present, GLOBAL int* cellKey) {
    int first = ITEM * LANES;
    if (first >= items) return;
    storeInts(
        cellKey + first, loadInts(present + first) != 0 ? cellsOf(loadDoublePoints(position + first))
                         : countFrom(first) < items     ? (Ints)(-1)
                                                        : (Ints)0);
}

#define MOVE_PARAMETERS GLOBAL const int *sea, GLOBAL double2 *position, GLOBAL int *present, GLOBAL int *unstableCell

// Moves a parcel as far as the land allows, and returns that move. A move of more than a cell marks the run as
// unstable.
FUNCTION double2 moveParcel(int parcel, double2 move, MOVE_PARAMETERS) {
    double2 from = position[parcel];
    if (!(fabs(move.x) <= STEP_X && fabs(move.y) <= STEP_Y)) {
        atomicMinInt(unstableCell, cellAt(columnOf(from.x), rowOf(from.y)));
        return makeDouble2(0, 0);
    }
    double2 allowed = allowedMove(sea, from, move);
    position[parcel] = wrap(from + allowed);
    if (BOUNDARY == BOUNDARY_OPEN && !insideExtent(position[parcel])) present[parcel] = 0;
    return allowed;
}
