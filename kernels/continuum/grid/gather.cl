// Gives the parcels their motion from the grid, by bilinear interpolation. Twin: Gather.java.

#include "continuum/parcels.cl"
#include "continuum/grid/faces.cl"
#include "continuum/grid/particle_areas.cl"

// For each of a cell's four faces, a stencil: its value, and those of the faces on either side of it.
#define STENCIL_VALUES 12

// The bits of a cell's conditions.
#define IS_CLOSED 1
#define IS_OFFSHORE 2

// Whether a short move from a cell can meet neither land nor a side of the domain.
FUNCTION bool isOffshore(GLOBAL const int* sea, int column, int row) {
    bool clear = column > 0 && column < COLUMNS - 1 && row > 0 && row < ROWS - 1;
    for (int near = 0; near < 9 && clear; near++) clear = sea[(row + near / 3 - 1) * COLUMNS + column + near % 3 - 1];
    return clear;
}

// Works out once a cell what all its parcels need. The drift's stencils are on the map.
KERNEL prepareGather(
    int items,
    int observing,
    GLOBAL const int* sea,
    GLOBAL const double* faceDrift,
    GLOBAL const double* faceVelocity,
    GLOBAL const double* cellScale,
    GLOBAL const double2* packing,
    GLOBAL double* stencils,
    GLOBAL int* conditions) {
    int cell = ITEM;
    if (cell >= items) return;
    GLOBAL const double* values = observing ? faceVelocity : faceDrift;
    double scale = observing ? 1 : cellScale[cell];
    UNROLLED for (int part = 0; part < 8; part++) {
        int axis = part / 4;
        int side = part & 2 ? 1 : -1;
        int column = cell % COLUMNS + part % 2 * (1 - axis);
        int row = cell / COLUMNS + part % 2 * axis;
        double own = valueAt(values, axis, column, row);
        double beside = isBuried(sea, axis, column + side * axis, row + side * (1 - axis))
                            ? (NO_SLIP ? -own : own)
                            : valueAt(values, axis, column + side * axis, row + side * (1 - axis));
        int stencil = STENCIL_VALUES * cell + 6 * axis + 3 * (part % 2) + 1;
        stencils[stencil] = own * scale;
        stencils[stencil + side] = beside * scale;
    }
    conditions[cell] = IS_CLOSED * (packing[cell].x * packing[cell].y >= CLOSED) +
                       IS_OFFSHORE * isOffshore(sea, cell % COLUMNS, cell / COLUMNS);
}

// Each point's cell, and how far it lies from that cell's centre, as a share of it.
typedef struct {
    Ints cell;
    DoublePoints offset;
} Spots;

FUNCTION Spots spotsOf(DoublePoints points) {
    Doubles x = (points.x - MIN_X) * (1 / STEP_X);
    Doubles y = (points.y - MIN_Y) * (1 / STEP_Y);
    Ints column = within(toInts(x), COLUMNS);
    Ints row = within(toInts(y), ROWS);
    Spots spots = {row * COLUMNS + column, {x - toDoubles(column) - 0.5, y - toDoubles(row) - 0.5}};
    return spots;
}

// What the cells of some spots hold for them.
typedef struct {
    Doubles values[STENCIL_VALUES];
    Ints condition;
} Stencils;

// The lanes mostly share a few cells, so each of those is read once for all that are in it.
FUNCTION Stencils stencilsAt(GLOBAL const double* stencils, GLOBAL const int* conditions, Ints cells) {
    Stencils found = {{(Doubles)0.0}, (Ints)0};
    int cell = INT_LANE(cells, 0);
    do {
        UNROLLED for (int part = 0; part < STENCIL_VALUES; part++) found.values[part] =
            toDoubleMask(cells == cell) ? (Doubles)stencils[STENCIL_VALUES * cell + part] : found.values[part];
        found.condition = cells == cell ? (Ints)conditions[cell] : found.condition;
        cells = cells == cell ? (Ints)CELLS : cells;
        cell = leastLane(cells);
    } while (cell < CELLS);
    return found;
}

// A component, and its rise across the cell along its own axis.
FUNCTION DoublePoints component(const Stencils* stencils, int axis, Spots spots) {
    Doubles along = axis == 0 ? spots.offset.x : spots.offset.y;
    Doubles aside = axis == 0 ? spots.offset.y : spots.offset.x;
    const Doubles* faces = stencils->values + 6 * axis;
    Doubles low = faces[1] + ((aside < 0 ? faces[0] : faces[2]) - faces[1]) * fabs(aside);
    Doubles high = faces[4] + ((aside < 0 ? faces[3] : faces[5]) - faces[4]) * fabs(aside);
    DoublePoints result = {low + (high - low) * (0.5 + along), high - low};
    return result;
}

KERNEL carryParcels(
    int items,
    MOVE_PARAMETERS,
    GLOBAL const double* stencils,
    GLOBAL const int* conditions,
    GLOBAL const double* firstTerritory,
    GLOBAL const double* mass,
    GLOBAL real* thickness,
    GLOBAL double* territory) {
    int first = ITEM * LANES;
    if (first >= items) return;
    EXPECT_LANES(position + first);
    EXPECT_LANES(present + first);
    EXPECT_LANES(territory + first);
    EXPECT_LANES(mass + first);
    EXPECT_LANES(thickness + first);
    DoubleMask here = toDoubleMask(loadInts(present + first) != 0);
    DoublePoints from = loadDoublePoints(position + first);
    Spots spots = spotsOf(from);
    Stencils near = stencilsAt(stencils, conditions, spots.cell);
    DoublePoints alongX = component(&near, 0, spots);
    DoublePoints alongY = component(&near, 1, spots);
    if (PARTICLES) {
        Doubles factor = (1 + alongX.y * (1 / STEP_X)) * (1 + alongY.y * (1 / STEP_Y));
        Doubles before = loadDoubles(territory + first);
        if (anyLane(here & (before == 0)))
            before = here & (before == 0) ? gatherDoubles(firstTerritory, spots.cell) : before;
        stretch(
            here, before, factor, toDoubleMask((near.condition & IS_CLOSED) != 0), mass + first, thickness + first,
            territory + first);
    }
    // Nothing can be in the way of a short move offshore, or of one that ends well within its own cell.
    DoubleMask offshore = toDoubleMask((near.condition & IS_OFFSHORE) != 0) & (fabs(alongX.x) < STEP_X / 2) &
                          (fabs(alongY.x) < STEP_Y / 2);
    DoubleMask stays = (fabs(spots.offset.x + alongX.x * (1 / STEP_X)) < 0.499) &
                       (fabs(spots.offset.y + alongY.x * (1 / STEP_Y)) < 0.499);
    DoubleMask unhindered = here & (offshore | stays);
    DoublePoints to = {from.x + alongX.x, from.y + alongY.x};
    storeDoublePoints(position + first, chooseDoubles(unhindered, to, from));
    if (!anyLane(here != unhindered)) return;
    Ints hindered = toInts(here != unhindered);
    DoublePoints moves = {alongX.x, alongY.x};
    for (int lane = 0; lane < LANES; lane++) {
        if (INT_LANE(hindered, lane))
            moveParcel(first + lane, getDoubleLane(&moves, lane), sea, position, present, unstableCell);
    }
}

KERNEL observeParcels(
    int items,
    GLOBAL const double* stencils,
    GLOBAL const int* conditions,
    GLOBAL const double2* position,
    GLOBAL const int* present,
    GLOBAL double2* velocity) {
    int first = ITEM * LANES;
    if (first >= items) return;
    Spots spots = spotsOf(loadDoublePoints(position + first));
    Stencils near = stencilsAt(stencils, conditions, spots.cell);
    DoublePoints found = {component(&near, 0, spots).x, component(&near, 1, spots).x};
    DoubleMask here = toDoubleMask(loadInts(present + first) != 0);
    storeDoublePoints(velocity + first, chooseDoubles(here, found, loadDoublePoints(velocity + first)));
}
