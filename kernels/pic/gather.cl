// Gives the parcels their motion from the grid, by bilinear interpolation. Twin: Gather.java.

#include "continuum/parcels.cl"
#include "pic/faces.cl"
#include "pic/territories.cl"

// A point's cell, and how far it lies from that cell's centre, as a share of it.
typedef struct {
    int column;
    int row;
    double2 offset;
} Spot;

FUNCTION Spot spotOf(double2 point) {
    double x = (point.x - MIN_X) / STEP_X;
    double y = (point.y - MIN_Y) / STEP_Y;
    int column = max(0, min((int)x, COLUMNS - 1));
    int row = max(0, min((int)y, ROWS - 1));
    Spot spot = {column, row, makeDouble2(x - column - 0.5, y - row - 0.5)};
    return spot;
}

FUNCTION double offsetAlong(Spot spot, int axis) {
    return axis == 0 ? spot.offset.x : spot.offset.y;
}

// The step along an axis from a spot's cell to one of the four nearest centres.
FUNCTION int stepTo(Spot spot, int corner, int axis) {
    return (corner >> axis & 1) * (offsetAlong(spot, axis) < 0 ? -1 : 1);
}

FUNCTION double weightOf(Spot spot, int corner) {
    return (corner % 2 == 0 ? 1 - fabs(spot.offset.x) : fabs(spot.offset.x)) *
           (corner < 2 ? 1 - fabs(spot.offset.y) : fabs(spot.offset.y));
}

// A component, and its rise across the cell along its own axis.
FUNCTION double2 component(GLOBAL const int* sea, GLOBAL const double* values, int axis, Spot spot) {
    int other = 1 - axis;
    int side = offsetAlong(spot, other) < 0 ? -1 : 1;
    double ends[2];
#pragma unroll
    for (int end = 0; end < 2; end++) {
        int column = spot.column + end * other;
        int row = spot.row + end * axis;
        double own = valueAt(values, axis, column, row);
        double beside = isBuried(sea, axis, column + side * axis, row + side * other)
                            ? (NO_SLIP ? -own : own)
                            : valueAt(values, axis, column + side * axis, row + side * other);
        ends[end] = own + (beside - own) * fabs(offsetAlong(spot, other));
    }
    return makeDouble2(ends[0] + (ends[1] - ends[0]) * (0.5 + offsetAlong(spot, axis)), ends[1] - ends[0]);
}

KERNEL carryParcels(
    int items,
    TRAVEL_PARAMETERS,
    GLOBAL const double* faceDrift,
    GLOBAL const double* cellScale,
    GLOBAL const int* across,
    GLOBAL const double2* packing,
    GLOBAL const double* mass,
    GLOBAL real* thickness,
    GLOBAL double* territory) {
    int parcel = ITEM;
    if (parcel >= items || !present[parcel]) return;
    Spot spot = spotOf(position[parcel]);
    int cell = cellAt(spot.column, spot.row);
    double2 alongX = component(sea, faceDrift, 0, spot) * cellScale[cell];
    double2 alongY = component(sea, faceDrift, 1, spot) * cellScale[cell];
    if (PARTICLES) {
        stretch(
            parcel, cell, (1 + alongX.y / STEP_X) * (1 + alongY.y / STEP_Y), cellScale, across, packing, mass,
            thickness, territory);
    }
    travel(parcel, makeDouble2(alongX.x, alongY.x), sea, position, present, fault);
}

KERNEL observeParcels(
    int items,
    GLOBAL const int* sea,
    GLOBAL const double* faceVelocity,
    GLOBAL const double2* position,
    GLOBAL const int* present,
    GLOBAL double2* velocity) {
    int parcel = ITEM;
    if (parcel >= items || !present[parcel]) return;
    Spot spot = spotOf(position[parcel]);
    velocity[parcel] = makeDouble2(component(sea, faceVelocity, 0, spot).x, component(sea, faceVelocity, 1, spot).x);
}
