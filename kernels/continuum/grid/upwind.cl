// The cells carry the ice themselves, in double in every precision. Twin, with units: Upwind.java.

#include "continuum/grid/advected_columns.cl"
#include "continuum/grid/grid.cl"

#define MOST_TRAVEL 0.5

FUNCTION double trueArea(GLOBAL const double* cellScale, int cell) {
    return CELL_AREA / (cellScale[cell] * cellScale[cell]);
}

KERNEL surveyCells(
    int items,
    GLOBAL const double* cellScale,
    GLOBAL const double* cellMass,
    GLOBAL const real* cellThickness,
    GLOBAL double2* cellIce,
    GLOBAL double2* packing) {
    int cell = ITEM;
    if (cell >= items) return;
    double mean = cellMass[cell] / (DENSITY * trueArea(cellScale, cell));
    cellIce[cell] = makeDouble2(mean, mean > 0 ? mean / cellThickness[cell] : 0);
    packing[cell] = makeDouble2(lesser(cellIce[cell].y, 1), 1);
}

// Half the harmonic mean of two differences, or none at an extreme.
FUNCTION double limited(double behind, double ahead) {
    return behind * ahead > 0 ? behind * ahead / (behind + ahead) : 0;
}

// The thickness and concentration of a neighbour, as far as it has them, and otherwise the donor's own.
FUNCTION double2 beside(GLOBAL const int* sea, GLOBAL const double2* cellIce, int column, int row, double2 own) {
    double2 ice = cellIce[cellAt(column, row)];
    return isSea(sea, column, row) ? makeDouble2(ice.y > TRACE ? ice.x / ice.y : own.x, ice.y) : own;
}

#define FLUX_PARAMETERS                                                                   \
    GLOBAL const int *sea, GLOBAL const double *cellScale, GLOBAL const double2 *cellIce, \
        GLOBAL const double *faceDrift, GLOBAL int *unstableCell

// The mass and the area that cross a face along its axis in half a step.
FUNCTION double2 flux(int axis, int column, int row, FLUX_PARAMETERS) {
    int other = 1 - axis;
    double travel = valueAt(faceDrift, axis, column, row);
    int x = travel > 0 ? column - other : column;
    int y = travel > 0 ? row - axis : row;
    double2 ice = cellIce[cellAt(x, y)];
    if (travel == 0 || ice.y <= TRACE || !(INFLOW || isInside(x, y))) return makeDouble2(0, 0);
    int step = travel > 0 ? 1 : -1;
    double2 own = makeDouble2(ice.x / ice.y, ice.y);
    double2 behind = own - beside(sea, cellIce, x - step * other, y - step * axis, own);
    double2 ahead = beside(sea, cellIce, x + step * other, y + step * axis, own) - own;
    double scale = (cellScale[cellAt(column, row)] + cellScale[cellAt(column - other, row - axis)]) / 2;
    double crossed = fabs(travel) * scale / spacing(axis);
    if (!(crossed <= MOST_TRAVEL)) atomicMinInt(unstableCell, cellAt(x, y));
    double2 atFace = own + makeDouble2(limited(behind.x, ahead.x), limited(behind.y, ahead.y)) * (1 - crossed);
    double area = travel * spacing(other) / scale * atFace.y;
    return makeDouble2(DENSITY * area * atFace.x, area);
}

KERNEL carryCells(
    int items,
    FLUX_PARAMETERS,
    GLOBAL const double* columnsBefore,
    GLOBAL double* cellMass,
    GLOBAL real* cellThickness,
    GLOBAL int* cellPresent,
    GLOBAL double2* exchange,
    GLOBAL double* columns,
    GLOBAL double* heat) {
    int cell = ITEM;
    if (cell >= items || !sea[cell]) return;
    double room = trueArea(cellScale, cell);
    double2 held = makeDouble2(cellMass[cell], cellIce[cell].y * room);
    double gains[4];
    int sources[4];
    for (int side = 0; side < 4; side++) {
        int axis = side / 2;
        int column = cell % COLUMNS + side % 2 * (1 - axis);
        int row = cell / COLUMNS + side % 2 * axis;
        double2 gain =
            flux(axis, column, row, sea, cellScale, cellIce, faceDrift, unstableCell) * (side % 2 == 0 ? 1.0 : -1.0);
        held = held + gain;
        gains[side] = gain.x;
        column -= (1 - side % 2) * (1 - axis);
        row -= (1 - side % 2) * axis;
        sources[side] = cellAt(column, row);
        if (!isInside(column, row)) {
            exchange[cell] = exchange[cell] + makeDouble2(greater(-gain.x, 0), greater(gain.x, 0));
            if (CARGO_SIZE > 0) heat[cell] += gain.x * specificEnergy(columnsBefore, cell);
        }
    }
    if (!(held.x >= 0 && held.y >= 0)) {
        atomicMinInt(unstableCell, cell);
        return;
    }
    for (int part = 0; part < CARGO_SIZE && held.x > 0; part++) {
        double own = columnsBefore[cell * CARGO_SIZE + part];
        double change = 0;
        for (int side = 0; side < 4; side++)
            change += greater(gains[side], 0) * (columnsBefore[sources[side] * CARGO_SIZE + part] - own);
        columns[cell * CARGO_SIZE + part] = own + change / held.x;
    }
    cellMass[cell] = held.x;
    cellThickness[cell] = (real)(held.x > 0 ? held.x / (DENSITY * lesser(held.y, room)) : 0);
    cellPresent[cell] = held.x > 0;
}
