// Sums the floes into the cells of the mixed layer, in whole units. Reference: FloeCover.java.

#include "dem/body/reshaping.cl"
#include "dem/season/floe_ice.cl"

#define WATER_CELL_AREA (WATER_CELL_WIDTH * WATER_CELL_HEIGHT)

// The cells that a floe's bounding circle may meet. They may lie outside the grid.
typedef struct {
    int2 first;
    int columns;
    int count;
} Patch;

FUNCTION int2 waterCellOf(double x, double y) {
    return makeInt2((int)floor((x - MIN_X) / WATER_CELL_WIDTH), (int)floor((y - MIN_Y) / WATER_CELL_HEIGHT));
}

FUNCTION Patch patchOf(double2 centre, double radius) {
    int2 first = waterCellOf(centre.x - radius, centre.y - radius);
    int2 last = waterCellOf(centre.x + radius, centre.y + radius);
    Patch patch = {first, last.x - first.x + 1, (last.x - first.x + 1) * (last.y - first.y + 1)};
    return patch;
}

// One of a patch's cells, or −1 if there is none.
FUNCTION int patchCell(Patch patch, int index) {
    int column = patch.first.x + index % patch.columns;
    int row = patch.first.y + index / patch.columns;
    if (BOUNDARY != BOUNDARY_PERIODIC && (column < 0 || column >= WATER_COLUMNS || row < 0 || row >= WATER_ROWS))
        return -1;
    return (row % WATER_ROWS + WATER_ROWS) % WATER_ROWS * WATER_COLUMNS +
           (column % WATER_COLUMNS + WATER_COLUMNS) % WATER_COLUMNS;
}

// The units of a floe's area that lie in one of a patch's cells.
FUNCTION int unitsIn(Patch patch, int index, Parts parts, int2 range, double2 centre, real2 heading) {
    int column = patch.first.x + index % patch.columns;
    int row = patch.first.y + index / patch.columns;
    double2 lower = waterPoint(column, row) - centre;
    double2 upper = waterPoint(column + 1, row + 1) - centre;
    double area = 0;
    Ring ring;
    for (int part = range.x; part < range.x + range.y; part++) {
        loadTurnedPart(&ring, parts, part, heading, makeDouble2(0, 0));
        for (int side = 0; side < 4; side++) {
            double sign = side < 2 ? -1 : 1;
            cutRing(&ring, side < 2 ? lower : upper, side % 2 == 0 ? makeDouble2(sign, 0) : makeDouble2(0, sign));
        }
        area += areaOf(&ring);
    }
    return max((int)rint(area / WATER_CELL_AREA * COVER_UNITS), 0);
}

FUNCTION double heatUnits(int units, double heatPerArea) {
    return rint(units * (heatPerArea / HEAT_UNIT));
}

// The true area of some units of a cell with these areas.
FUNCTION double trueAreaOf(double2 areas, double units) {
    return units / COVER_UNITS * areas.x;
}

KERNEL coverCells(
    int items,
    BODY_PARAMETERS,
    GLOBAL const int* present,
    GLOBAL const int* ghost,
    GLOBAL const double2* velocity,
    GLOBAL const double* mass,
    GLOBAL const double* oldMass,
    GLOBAL const double* youngMass,
    GLOBAL const double* columns,
    GLOBAL int* coverSums) {
    int floe = ITEM;
    if (floe >= items || !present[floe] || ghost[floe]) return;
    Parts parts = {partCorners, cornerCount, corners};
    double heatPerArea = heatToMelt(oldMass[floe], youngMass[floe], columns + floe * COLUMN_WIDTH) /
                         (mass[floe] / (ICE_DENSITY * thickness[floe]));
    Patch patch = patchOf(position[floe], radius[floe]);
    for (int index = 0; index < patch.count; index++) {
        int cell = patchCell(patch, index);
        int units = cell < 0 ? 0 : unitsIn(patch, index, parts, bodyParts[floe], position[floe], heading[floe]);
        if (units == 0) continue;
        atomicAddInt(&coverSums[4 * cell], units);
        atomicAddInt(&coverSums[4 * cell + 1], (int)heatUnits(units, heatPerArea));
        atomicAddInt(&coverSums[4 * cell + 2], (int)rint(units * (velocity[floe].x / SPEED_UNIT)));
        atomicAddInt(&coverSums[4 * cell + 3], (int)rint(units * (velocity[floe].y / SPEED_UNIT)));
    }
}

KERNEL describeCover(
    int items,
    GLOBAL const int* coverSums,
    GLOBAL const double2* cellAreas,
    GLOBAL const double* inflowArea,
    GLOBAL Cover* cellCover) {
    int cell = ITEM;
    if (cell >= items) return;
    double2 areas = cellAreas[cell];
    double units = coverSums[4 * cell];
    double speed = units > 0 ? SPEED_UNIT / units * sqrt(areas.x / WATER_CELL_AREA) : 0;
    Cover cover = {
        trueAreaOf(areas, units), trueAreaOf(areas, coverSums[4 * cell + 1]) * HEAT_UNIT,
        coverSums[4 * cell + 2] * speed, coverSums[4 * cell + 3] * speed,
        areas.y > 0 ? (units / COVER_UNITS + inflowArea[cell] / WATER_CELL_AREA) * (areas.x / areas.y) : 0};
    cellCover[cell] = cover;
}
