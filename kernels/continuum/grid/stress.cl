// The stress in each quarter of a cell. Twin, with units and equations: GridStress.java.

#include "continuum/grid/faces.cl"
#include "physics/rheology/rheology.cl"

#define PUSHES 6
#define USUAL_PLIANCY_RATE (2 * (1 / (STEP_X * STEP_X) + 1 / (STEP_Y * STEP_Y)) / DENSITY)

FUNCTION bool bears(GLOBAL const int* sea, GLOBAL const double2* cellIce, int column, int row) {
    bool rim = BOUNDARY == BOUNDARY_OPEN && !(isInside(column - 1, row - 1) && isInside(column + 1, row + 1));
    return !rim && isSea(sea, column, row) && cellIce[cellAt(column, row)].x >= LEAST_THICKNESS;
}

FUNCTION double fullness(GLOBAL const int* sea, GLOBAL const double2* packing, int column, int row) {
    return isSea(sea, column, row) ? packing[cellAt(column, row)].y : 1;
}

// A cell that is emptier than those on both sides of it is a gap, which the pack may close.
FUNCTION double solidity(GLOBAL const int* sea, GLOBAL const double2* packing, int column, int row) {
    double around = greater(
        lesser(fullness(sea, packing, column - 1, row), fullness(sea, packing, column + 1, row)),
        lesser(fullness(sea, packing, column, row - 1), fullness(sea, packing, column, row + 1)));
    double share = fullness(sea, packing, column, row) / greater(around, fullness(sea, packing, column, row));
    return share * share * (share * share);
}

KERNEL prepareCells(
    int items,
    GLOBAL const int* sea,
    GLOBAL const double* cellScale,
    GLOBAL const double2* cellIce,
    GLOBAL const double2* packing,
    GLOBAL real* weight,
    GLOBAL real2* stiffness) {
    int cell = ITEM;
    if (cell >= items) return;
    int column = cell % COLUMNS;
    int row = cell / COLUMNS;
    if (!bears(sea, cellIce, column, row)) {
        weight[cell] = 0;
        stiffness[cell] = ZERO;
        return;
    }
    real2 ice = narrow(cellIce[cell]);
    real thinnest = ice.x;
    for (int near = 0; near < 9; near++) {
        if (bears(sea, cellIce, column + near % 3 - 1, row + near / 3 - 1))
            thinnest = least(thinnest, (real)cellIce[cellAt(column + near % 3 - 1, row + near / 3 - 1)].x);
    }
    real scale = (real)cellScale[cell];
    real2 held = narrow(packing[cell]);
    weight[cell] = ice.x / scale;
    stiffness[cell] = makeReal2(
        strengthOf(held.x, ice.x / (held.x * held.y)) * (real)solidity(sea, packing, column, row),
        (real)USUAL_PLIANCY_RATE * scale * scale * ice.x / thinnest);
}

KERNEL prepareCorners(int items, GLOBAL const int* sea, GLOBAL const double2* cellIce, GLOBAL real2* grip) {
    int node = ITEM;
    if (node >= items) return;
    int column = node % (COLUMNS + 1);
    int row = node / (COLUMNS + 1);
    bool holds = true;
    for (int near = 0; near < 4; near++) {
        holds &= isSea(sea, column - near % 2, row - near / 2) ? bears(sea, cellIce, column - near % 2, row - near / 2)
                                                               : NO_SLIP;
    }
    grip[node] = !holds ? ZERO
                        : makeReal2(
                              isBuried(sea, 0, column, row) || isBuried(sea, 0, column, row - 1) ? 2 : 1,
                              isBuried(sea, 1, column, row) || isBuried(sea, 1, column - 1, row) ? 2 : 1);
}

#define STRAIN_PARAMETERS GLOBAL const double *faceVelocity, GLOBAL const double *cellScale, GLOBAL const real2 *grip

FUNCTION Strain strainOfQuarter(int cell, int quarter, STRAIN_PARAMETERS) {
    int column = cell % COLUMNS;
    int row = cell / COLUMNS;
    int x = column + quarter % 2;
    int y = row + quarter / 2;
    real2 per = makeReal2(1 / STEP_X, 1 / STEP_Y) * (real)cellScale[cell];
    real2 corner = grip[y * (COLUMNS + 1) + x];
    return strainOf(
        each(
            makeReal2(
                valueAt(faceVelocity, 0, column + 1, row) - valueAt(faceVelocity, 0, column, row),
                (valueAt(faceVelocity, 0, x, y) - valueAt(faceVelocity, 0, x, y - 1)) * corner.x),
            per),
        each(
            makeReal2(
                (valueAt(faceVelocity, 1, x, y) - valueAt(faceVelocity, 1, x - 1, y)) * corner.y,
                valueAt(faceVelocity, 1, column, row + 1) - valueAt(faceVelocity, 1, column, row)),
            per));
}

KERNEL strainCells(
    int items,
    real substep,
    STRAIN_PARAMETERS,
    GLOBAL const real* weight,
    GLOBAL const real2* stiffness,
    GLOBAL real* state,
    GLOBAL real* pushes) {
    int cell = ITEM;
    if (cell >= items) return;
    real2 normal = ZERO;
    real share = weight[cell] / 4;
    Response responses[4];
#pragma unroll
    for (int quarter = 0; quarter < 4; quarter++) {
        Response none = {stressOf(0, 0, 0), stressOf(0, 0, 0)};
        responses[quarter] = share == 0 ? none
                                        : respond(
                                              stressAt(state, 4 * cell + quarter),
                                              strainOfQuarter(cell, quarter, faceVelocity, cellScale, grip),
                                              stiffness[cell].x, stiffness[cell].y * substep, substep);
    }
#pragma unroll
    for (int quarter = 0; quarter < 4; quarter++) {
        Stress acting = responses[quarter].acting;
        storeStress(state, 4 * cell + quarter, responses[quarter].state);
        normal = normal + makeReal2(acting.mean + acting.difference, acting.mean - acting.difference) * share;
        pushes[PUSHES * cell + 2 + quarter] = acting.shear * share;
    }
    pushes[PUSHES * cell] = normal.x;
    pushes[PUSHES * cell + 1] = normal.y;
}

FUNCTION real shearAt(GLOBAL const real* pushes, GLOBAL const real2* grip, int axis, int column, int row) {
    real sum = 0;
#pragma unroll
    for (int quarter = 0; quarter < 4; quarter++) {
        if (isInside(column - quarter % 2, row - quarter / 2))
            sum += pushes[PUSHES * cellAt(column - quarter % 2, row - quarter / 2) + 2 + quarter];
    }
    real2 corner = grip[row * (COLUMNS + 1) + column];
    return sum * (axis == 0 ? corner.x : corner.y);
}

FUNCTION real forceOn(GLOBAL const real* pushes, GLOBAL const real2* grip, int axis, int column, int row) {
    int other = 1 - axis;
    real normal =
        pushes[PUSHES * cellAt(column, row) + axis] - pushes[PUSHES * cellAt(column - other, row - axis) + axis];
    return normal * (real)(axis == 0 ? 1 / STEP_X : 1 / STEP_Y) +
           (shearAt(pushes, grip, axis, column + axis, row + other) - shearAt(pushes, grip, axis, column, row)) *
               (real)(axis == 0 ? 1 / STEP_Y : 1 / STEP_X);
}

KERNEL observeCells(
    int items,
    STRAIN_PARAMETERS,
    GLOBAL const real* weight,
    GLOBAL const real* state,
    GLOBAL double2* cellVelocity,
    GLOBAL real* deformation) {
    int cell = ITEM;
    if (cell >= items) return;
    cellVelocity[cell] = centreOf(faceVelocity, cell % COLUMNS, cell / COLUMNS);
    real divergence = 0;
    real shear = 0;
    real residual = 0;
    for (int quarter = 0; quarter < 4 && weight[cell] > 0; quarter++) {
        Strain strain = strainOfQuarter(cell, quarter, faceVelocity, cellScale, grip);
        real gap = residualOf(stressAt(state, 4 * cell + quarter), strain);
        divergence = strain.divergence;
        shear += length2(makeReal2(strain.tension, strain.shear)) / 4;
        residual += gap * gap / 4;
    }
    deformation[3 * cell] = divergence;
    deformation[3 * cell + 1] = shear;
    deformation[3 * cell + 2] = residual;
}
