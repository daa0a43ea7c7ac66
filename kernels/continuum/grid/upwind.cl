// Finite-difference transport, in double in every precision. Reference, with the equation: Upwind.java.

#include "continuum/grid/advected_columns.cl"
#include "continuum/grid/grid.cl"

#define MAX_COURANT_NUMBER 0.5

FUNCTION double trueArea(GLOBAL const double* cellScale, int cell) {
    return CELL_AREA / (cellScale[cell] * cellScale[cell]);
}

KERNEL updateCellIce(
    int items,
    int firstItem,
    GLOBAL const double* cellScale,
    GLOBAL const double* cellMass,
    GLOBAL const real* cellThickness,
    GLOBAL double2* cellIce,
    GLOBAL Packing* packing) {
    int cell = firstItem + ITEM;
    if (cell >= items) return;
    double mean = cellMass[cell] / (DENSITY * trueArea(cellScale, cell));
    cellIce[cell] = makeDouble2(mean, mean > 0 ? mean / cellThickness[cell] : 0);
    packing[cell].concentration = minDouble(cellIce[cell].y, 1);
    packing[cell].filledShare = 1;
}

// Van Leer's limiter: half the harmonic mean of two differences, or 0 at an extreme.
FUNCTION double limited(double behind, double ahead) {
    return behind * ahead > 0 ? behind * ahead / (behind + ahead) : 0;
}

// The thickness and concentration of a neighbour, with the donor cell's own in place of any that it lacks.
FUNCTION double2 neighborIce(
    GLOBAL const int* sea, GLOBAL const double2* cellIce, int axis, int column, int row, int step, double2 own) {
    double2 ice = cellIce[cellAt(column + step * (1 - axis), row + step * axis)];
    return canStep(sea, axis, column, row, step)
               ? makeDouble2(ice.y > TRACE_CONCENTRATION ? ice.x / ice.y : own.x, ice.y)
               : own;
}

#define FLUX_PARAMETERS                                                                   \
    GLOBAL const int *sea, GLOBAL const double *cellScale, GLOBAL const double2 *cellIce, \
        GLOBAL const double *faceDisplacement, GLOBAL int *unstableCell

// The mass and the area that cross a face along its axis in half a step.
FUNCTION double2 flux(int axis, int column, int row, FLUX_PARAMETERS) {
    int other = 1 - axis;
    double distance = valueAt(faceDisplacement, axis, column, row);
    int x = distance > 0 ? column - other : column;
    int y = distance > 0 ? row - axis : row;
    double2 ice = cellIce[cellAt(x, y)];
    if (distance == 0 || ice.y <= TRACE_CONCENTRATION || !(INFLOW || isInside(x, y))) return makeDouble2(0, 0);
    int step = distance > 0 ? 1 : -1;
    double2 own = makeDouble2(ice.x / ice.y, ice.y);
    double2 behind = own - neighborIce(sea, cellIce, axis, x, y, -step, own);
    double2 ahead = neighborIce(sea, cellIce, axis, x, y, step, own) - own;
    double scale = (cellScale[cellAt(column, row)] + cellScale[cellAt(column - other, row - axis)]) / 2;
    double courant = fabs(distance) * scale / spacing(axis);
    if (!(courant <= MAX_COURANT_NUMBER)) atomicMinInt(unstableCell, cellAt(x, y));
    double2 atFace = own + makeDouble2(limited(behind.x, ahead.x), limited(behind.y, ahead.y)) * (1 - courant);
    double area = distance * spacing(other) / scale * atFace.y;
    return makeDouble2(DENSITY * area * atFace.x, area);
}

KERNEL carryCells(
    int items,
    int firstItem,
    FLUX_PARAMETERS,
    GLOBAL const double* columnsBefore,
    GLOBAL double* cellMass,
    GLOBAL real* cellThickness,
    GLOBAL int* cellPresent,
    GLOBAL double2* exchange,
    GLOBAL double* columns,
    GLOBAL double* heat) {
    int cell = firstItem + ITEM;
    if (cell >= items || !sea[cell]) return;
    double cellArea = trueArea(cellScale, cell);
    double2 total = makeDouble2(cellMass[cell], cellIce[cell].y * cellArea);
    double gains[4];
    int sources[4];
    for (int side = 0; side < 4; side++) {
        int axis = side / 2;
        int column = cell % COLUMNS + side % 2 * (1 - axis);
        int row = cell / COLUMNS + side % 2 * axis;
        double2 gain = flux(axis, column, row, sea, cellScale, cellIce, faceDisplacement, unstableCell) *
                       (side % 2 == 0 ? 1.0 : -1.0);
        total = total + gain;
        gains[side] = gain.x;
        column -= (1 - side % 2) * (1 - axis);
        row -= (1 - side % 2) * axis;
        sources[side] = cellAt(column, row);
        if (!isInside(column, row)) {
            exchange[cell] = exchange[cell] + makeDouble2(maxDouble(-gain.x, 0), maxDouble(gain.x, 0));
            if (COLUMN_WIDTH > 0) heat[cell] += gain.x * specificEnergy(columnsBefore, cell);
        }
    }
    if (!(total.x >= 0 && total.y >= 0)) {
        atomicMinInt(unstableCell, cell);
        return;
    }
    for (int part = 0; part < COLUMN_WIDTH && total.x > 0; part++) {
        double own = columnsBefore[cell * COLUMN_WIDTH + part];
        double change = 0;
        for (int side = 0; side < 4; side++)
            change += maxDouble(gains[side], 0) * (columnsBefore[sources[side] * COLUMN_WIDTH + part] - own);
        columns[cell * COLUMN_WIDTH + part] = own + change / total.x;
    }
    cellMass[cell] = total.x;
    cellThickness[cell] = (real)(total.x > 0 ? total.x / (DENSITY * minDouble(total.y, cellArea)) : 0);
    cellPresent[cell] = total.x > 0;
}
