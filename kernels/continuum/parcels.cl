// Particles of ice, whose slots are their permanent ids. Twin: Parcels.java.

#include "forcing/sea_grid_lanes.cl"

KERNEL locateParcels(int items, GLOBAL const double2* position, GLOBAL const int* present, GLOBAL int* cellKey) {
    int first = ITEM * LANES;
    if (first >= items) return;
    storeInts(
        cellKey + first, loadInts(present + first) != 0 ? cellsOf(loadDoublePoints(position + first))
                         : countFrom(first) < items     ? (Ints)(-1)
                                                        : (Ints)0);
}

#define MOVE_PARAMETERS GLOBAL const int *sea, GLOBAL double2 *position, GLOBAL int *present, GLOBAL int *unstableCell

// Moves a parcel as far as the land lets it, and returns that move. One of more than a cell is a fault of its cell.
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
