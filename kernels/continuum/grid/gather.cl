// Interpolates the motion of the faces to the parcels, bilinearly. Reference: Gather.java, and GatherFlags.java for
// the check of cellFlags.

#include "continuum/parcels.cl"
#include "continuum/grid/faces.cl"
#include "continuum/grid/particle_areas.cl"

// For each of a cell's four faces, a stencil: its value, and those of the faces on either side of it.
#define STENCIL_VALUES 12

// Whether a short move from a cell can meet neither land nor a side of the domain.
FUNCTION bool isOffshore(GLOBAL const int* sea, int column, int row) {
    bool clear = column > 0 && column < COLUMNS - 1 && row > 0 && row < ROWS - 1;
    for (int near = 0; near < 9 && clear; near++)
        clear = sea[(row + near / 3 - 1) * COLUMNS + column + near % 3 - 1] == 1;
    return clear;
}

// Computes for each cell what all its parcels need. The stencils of the displacement are on the map.
KERNEL prepareGather(
    int items,
    int firstItem,
    int observing,
    GLOBAL const int* sea,
    GLOBAL const double* faceDisplacement,
    GLOBAL const double* faceVelocity,
    GLOBAL const double* cellScale,
    GLOBAL const Packing* packing,
    GLOBAL double* stencils,
    GLOBAL int* cellFlags) {
    int cell = firstItem + ITEM;
    if (cell >= items) return;
    GLOBAL const double* values = observing ? faceVelocity : faceDisplacement;
    double scale = observing ? 1 : cellScale[cell];
    UNROLLED for (int part = 0; part < 8; part++) {
        int axis = part / 4;
        int side = part & 2 ? 1 : -1;
        int column = cell % COLUMNS + part % 2 * (1 - axis);
        int row = cell / COLUMNS + part % 2 * axis;
        double own = valueAt(values, axis, column, row);
        bool barred = hasBarrierBeside(sea, axis, column, row, side) &&
                      !canStep(sea, 1 - axis, cell % COLUMNS, cell / COLUMNS, side);
        double beside = barred ? (isAlongShore(sea, axis, column, row, side) ? own : 0)
                        : isInland(sea, axis, column + side * axis, row + side * (1 - axis))
                            ? (NO_SLIP ? -own : own)
                            : valueAt(values, axis, column + side * axis, row + side * (1 - axis));
        int stencil = STENCIL_VALUES * cell + 6 * axis + 3 * (part % 2) + 1;
        stencils[stencil] = own * scale;
        stencils[stencil + side] = beside * scale;
    }
    cellFlags[cell] = IS_CLOSED * (packing[cell].concentration * packing[cell].filledShare >= CLOSED_COVER) +
                      IS_OFFSHORE * isOffshore(sea, cell % COLUMNS, cell / COLUMNS);
}

// Each point's cell, and how far it lies from that cell's centre, as a share of it.
typedef struct {
    Ints cell;
    DoublePoints offset;
} CellPositions;

FUNCTION CellPositions cellPositionsOf(DoublePoints points) {
    Doubles x = (points.x - MIN_X) * (1 / STEP_X);
    Doubles y = (points.y - MIN_Y) * (1 / STEP_Y);
    Ints column = clampIndex(toInts(x), COLUMNS);
    Ints row = clampIndex(toInts(y), ROWS);
    CellPositions where = {row * COLUMNS + column, {x - toDoubles(column) - 0.5, y - toDoubles(row) - 0.5}};
    return where;
}

// One component at each point, and its difference across the cell along its own axis.
typedef struct {
    Doubles value;
    Doubles difference;
} Interpolated;

// As if every point lay in the cell whose stencils are given.
FUNCTION Interpolated interpolate(GLOBAL const double* stencils, int axis, CellPositions where) {
    Doubles along = axis == 0 ? where.offset.x : where.offset.y;
    Doubles aside = axis == 0 ? where.offset.y : where.offset.x;
    GLOBAL const double* faces = stencils + 6 * axis;
    Doubles low = faces[1] + ((aside < 0 ? (Doubles)faces[0] : (Doubles)faces[2]) - faces[1]) * fabs(aside);
    Doubles high = faces[4] + ((aside < 0 ? (Doubles)faces[3] : (Doubles)faces[5]) - faces[4]) * fabs(aside);
    Interpolated result = {low + (high - low) * (0.5 + along), high - low};
    return result;
}

// Both components at each point, and the flags of its cell.
typedef struct {
    Interpolated x;
    Interpolated y;
    Ints flags;
} Gathered;

FUNCTION Interpolated chooseInterpolated(DoubleMask first, Interpolated a, Interpolated b) {
    Interpolated chosen = {first ? a.value : b.value, first ? a.difference : b.difference};
    return chosen;
}

// The lanes mostly share a few cells, so each of those is read once for all that are in it.
FUNCTION Gathered gatherAt(GLOBAL const double* stencils, GLOBAL const int* cellFlags, CellPositions where) {
    int cell = INT_LANE(where.cell, 0);
    GLOBAL const double* own = stencils + STENCIL_VALUES * cell;
    Gathered found = {interpolate(own, 0, where), interpolate(own, 1, where), (Ints)cellFlags[cell]};
    for (Ints left = where.cell != cell; anyLane(left); left &= where.cell != cell) {
        cell = minLane(left ? where.cell : (Ints)CELLS);
        own = stencils + STENCIL_VALUES * cell;
        found.x = chooseInterpolated(toDoubleMask(where.cell == cell), interpolate(own, 0, where), found.x);
        found.y = chooseInterpolated(toDoubleMask(where.cell == cell), interpolate(own, 1, where), found.y);
        found.flags = where.cell == cell ? (Ints)cellFlags[cell] : found.flags;
    }
    return found;
}

KERNEL carryParcels(
    int items,
    MOVE_PARAMETERS,
    GLOBAL const double* stencils,
    GLOBAL const int* cellFlags,
    GLOBAL const double* initialParticleArea,
    GLOBAL const double* mass,
    GLOBAL real* thickness,
    GLOBAL double* particleArea) {
    int first = ITEM * LANES;
    if (first >= items) return;
    PREFETCH_LANES(position + first);
    PREFETCH_LANES(present + first);
    PREFETCH_LANES(particleArea + first);
    PREFETCH_LANES(mass + first);
    PREFETCH_LANES(thickness + first);
    DoubleMask here = toDoubleMask(loadInts(present + first) != 0);
    DoublePoints from = loadDoublePoints(position + first);
    CellPositions where = cellPositionsOf(from);
    Gathered near = gatherAt(stencils, cellFlags, where);
    Interpolated alongX = near.x;
    Interpolated alongY = near.y;
    if (PARTICLES) {
        Doubles factor = (1 + alongX.difference * (1 / STEP_X)) * (1 + alongY.difference * (1 / STEP_Y));
        Doubles before = loadDoubles(particleArea + first);
        if (anyLane(here & (before == 0)))
            before = here & (before == 0) ? gatherDoubles(initialParticleArea, where.cell) : before;
        stretch(
            here, before, factor, toDoubleMask((near.flags & IS_CLOSED) != 0), mass + first, thickness + first,
            particleArea + first);
    }
    // Nothing can be in the way of a short move offshore, or of one that ends well within its own cell.
    DoublePoints to = {from.x + alongX.value, from.y + alongY.value};
    DoubleMask offshore = here & toDoubleMask((near.flags & IS_OFFSHORE) != 0) & (fabs(alongX.value) < STEP_X / 2) &
                          (fabs(alongY.value) < STEP_Y / 2);
    if (!anyLane(!offshore)) {
        storeDoublePoints(position + first, to);
        return;
    }
    DoubleMask stays = (fabs(where.offset.x + alongX.value * (1 / STEP_X)) < 0.499) &
                       (fabs(where.offset.y + alongY.value * (1 / STEP_Y)) < 0.499);
    DoubleMask unhindered = offshore | (here & stays);
    storeDoublePoints(position + first, chooseDoubles(unhindered, to, from));
    if (!anyLane(here != unhindered)) return;
    Ints hindered = toInts(here != unhindered);
    DoublePoints moves = {alongX.value, alongY.value};
    for (int lane = 0; lane < LANES; lane++) {
        if (INT_LANE(hindered, lane))
            moveParcel(first + lane, getDoubleLane(&moves, lane), sea, position, present, unstableCell);
    }
}

KERNEL observeParcels(
    int items,
    GLOBAL const double* stencils,
    GLOBAL const int* cellFlags,
    GLOBAL const double2* position,
    GLOBAL const int* present,
    GLOBAL double2* velocity) {
    int first = ITEM * LANES;
    if (first >= items) return;
    CellPositions where = cellPositionsOf(loadDoublePoints(position + first));
    Gathered near = gatherAt(stencils, cellFlags, where);
    DoublePoints found = {near.x.value, near.y.value};
    DoubleMask here = toDoubleMask(loadInts(present + first) != 0);
    storeDoublePoints(velocity + first, chooseDoubles(here, found, loadDoublePoints(velocity + first)));
}
