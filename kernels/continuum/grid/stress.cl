// The stress in each quarter of a cell. Reference, with units and equations: GridStress.java.

#include "continuum/grid/faces.cl"
#include "continuum/grid/particle_areas.cl"
#include "physics/rheology/rheology.cl"

#define UNIFORM_COMPLIANCE_RATE (2 * (1 / (STEP_X * STEP_X) + 1 / (STEP_Y * STEP_Y)) / DENSITY)

typedef struct {
    real strength;
    real complianceRate;
} Material;

typedef struct {
    real normal[2];
    real shear[4];
} IntegratedStress;

typedef struct {
    real divergence;
    real shearRate;
    real residual;
} Deformation;

FUNCTION bool carriesStress(GLOBAL const int* sea, GLOBAL const double2* cellIce, int column, int row) {
    bool onOpenSide = BOUNDARY == BOUNDARY_OPEN && !(isInside(column - 1, row - 1) && isInside(column + 1, row + 1));
    return !onOpenSide && isSea(sea, column, row) && cellIce[cellAt(column, row)].x >= MINIMUM_THICKNESS;
}

// That of the cell some steps along an axis. Land counts as full.
FUNCTION double filledShare(
    GLOBAL const int* sea, GLOBAL const Packing* packing, int axis, int column, int row, int step) {
    return canStep(sea, axis, column, row, step)
               ? packing[cellAt(column + step * (1 - axis), row + step * axis)].filledShare
               : 1;
}

// Weakens a cell that is emptier than those on both sides of it, so that the pack can close the gap.
FUNCTION double gapWeakening(GLOBAL const int* sea, GLOBAL const Packing* packing, int column, int row) {
    double around = maxDouble(
        minDouble(filledShare(sea, packing, 0, column, row, -1), filledShare(sea, packing, 0, column, row, 1)),
        minDouble(filledShare(sea, packing, 1, column, row, -1), filledShare(sea, packing, 1, column, row, 1)));
    double own = packing[cellAt(column, row)].filledShare;
    double share = own / maxDouble(around, own);
    return share * share * (share * share);
}

KERNEL prepareCells(
    int items,
    int firstItem,
    GLOBAL const int* sea,
    GLOBAL const double* cellScale,
    GLOBAL const double2* cellIce,
    GLOBAL const Packing* packing,
    GLOBAL real* weight,
    GLOBAL Material* material) {
    int cell = firstItem + ITEM;
    if (cell >= items) return;
    int column = cell % COLUMNS;
    int row = cell / COLUMNS;
    if (!carriesStress(sea, cellIce, column, row)) {
        weight[cell] = 0;
        material[cell].strength = 0;
        material[cell].complianceRate = 0;
        return;
    }
    real2 ice = narrow(cellIce[cell]);
    real thinnest = ice.x;
    for (int near = 0; near < 9; near++) {
        if (carriesStress(sea, cellIce, column + near % 3 - 1, row + near / 3 - 1))
            thinnest = minReal(thinnest, (real)cellIce[cellAt(column + near % 3 - 1, row + near / 3 - 1)].x);
    }
    real scale = (real)cellScale[cell];
    real concentration = (real)packing[cell].concentration;
    real thickness = ice.x / (concentration * (real)packing[cell].filledShare);
    weight[cell] = ice.x / scale;
    material[cell].strength = strengthOf(concentration, thickness) * (real)gapWeakening(sea, packing, column, row);
    material[cell].complianceRate = (real)UNIFORM_COMPLIANCE_RATE * scale * scale * ice.x / thinnest;
}

KERNEL prepareCorners(
    int items, int firstItem, GLOBAL const int* sea, GLOBAL const double2* cellIce, GLOBAL real2* shearFactor) {
    int node = firstItem + ITEM;
    if (node >= items) return;
    int column = node % (COLUMNS + 1);
    int row = node / (COLUMNS + 1);
    bool transmitsShear = !hasBarrierBeside(sea, 0, column, row, -1) && !hasBarrierBeside(sea, 1, column, row, -1);
    for (int near = 0; near < 4; near++) {
        transmitsShear &= isSea(sea, column - near % 2, row - near / 2)
                              ? carriesStress(sea, cellIce, column - near % 2, row - near / 2)
                              : NO_SLIP;
    }
    shearFactor[node] = !transmitsShear
                            ? ZERO
                            : makeReal2(
                                  isInland(sea, 0, column, row) || isInland(sea, 0, column, row - 1) ? 2 : 1,
                                  isInland(sea, 1, column, row) || isInland(sea, 1, column - 1, row) ? 2 : 1);
}

#define STRAIN_PARAMETERS \
    GLOBAL const double *faceVelocity, GLOBAL const double *cellScale, GLOBAL const real2 *shearFactor

FUNCTION Strain strainOfQuarter(int cell, int quarter, STRAIN_PARAMETERS) {
    int column = cell % COLUMNS;
    int row = cell / COLUMNS;
    int x = column + quarter % 2;
    int y = row + quarter / 2;
    real2 perLength = makeReal2(1 / STEP_X, 1 / STEP_Y) * (real)cellScale[cell];
    real2 corner = shearFactor[y * (COLUMNS + 1) + x];
    return strainOf(
        each(
            makeReal2(
                valueAt(faceVelocity, 0, column + 1, row) - valueAt(faceVelocity, 0, column, row),
                (valueAt(faceVelocity, 0, x, y) - valueAt(faceVelocity, 0, x, y - 1)) * corner.x),
            perLength),
        each(
            makeReal2(
                (valueAt(faceVelocity, 1, x, y) - valueAt(faceVelocity, 1, x - 1, y)) * corner.y,
                valueAt(faceVelocity, 1, column, row + 1) - valueAt(faceVelocity, 1, column, row)),
            perLength));
}

KERNEL strainCells(
    int items,
    int firstItem,
    real substep,
    STRAIN_PARAMETERS,
    GLOBAL const real* weight,
    GLOBAL const Material* material,
    GLOBAL real* stressState,
    GLOBAL IntegratedStress* integratedStress) {
    int cell = firstItem + ITEM;
    if (cell >= items) return;
    real2 normal = ZERO;
    real share = weight[cell] / 4;
    Response responses[4];
#pragma unroll
    for (int quarter = 0; quarter < 4; quarter++) {
        Response none = {stressOf(0, 0, 0), stressOf(0, 0, 0)};
        responses[quarter] = share == 0
                                 ? none
                                 : respond(
                                       stressAt(stressState, 4 * cell + quarter),
                                       strainOfQuarter(cell, quarter, faceVelocity, cellScale, shearFactor),
                                       material[cell].strength, material[cell].complianceRate * substep, substep);
    }
#pragma unroll
    for (int quarter = 0; quarter < 4; quarter++) {
        Stress acting = responses[quarter].acting;
        storeStress(stressState, 4 * cell + quarter, responses[quarter].state);
        normal = normal + makeReal2(acting.mean + acting.difference, acting.mean - acting.difference) * share;
        integratedStress[cell].shear[quarter] = acting.shear * share;
    }
    integratedStress[cell].normal[0] = normal.x;
    integratedStress[cell].normal[1] = normal.y;
}

FUNCTION real shearAt(
    GLOBAL const IntegratedStress* integratedStress, GLOBAL const real2* shearFactor, int axis, int column, int row) {
    real sum = 0;
#pragma unroll
    for (int quarter = 0; quarter < 4; quarter++) {
        if (isInside(column - quarter % 2, row - quarter / 2))
            sum += integratedStress[cellAt(column - quarter % 2, row - quarter / 2)].shear[quarter];
    }
    real2 corner = shearFactor[row * (COLUMNS + 1) + column];
    return sum * (axis == 0 ? corner.x : corner.y);
}

FUNCTION real forceOn(
    GLOBAL const IntegratedStress* integratedStress, GLOBAL const real2* shearFactor, int axis, int column, int row) {
    int other = 1 - axis;
    real normal = integratedStress[cellAt(column, row)].normal[axis] -
                  integratedStress[cellAt(column - other, row - axis)].normal[axis];
    return normal * (real)(axis == 0 ? 1 / STEP_X : 1 / STEP_Y) +
           (shearAt(integratedStress, shearFactor, axis, column + axis, row + other) -
            shearAt(integratedStress, shearFactor, axis, column, row)) *
               (real)(axis == 0 ? 1 / STEP_Y : 1 / STEP_X);
}

KERNEL observeCells(
    int items,
    int firstItem,
    STRAIN_PARAMETERS,
    GLOBAL const real* weight,
    GLOBAL const real* stressState,
    GLOBAL double2* cellVelocity,
    GLOBAL Deformation* deformation) {
    int cell = firstItem + ITEM;
    if (cell >= items) return;
    cellVelocity[cell] = centreOf(faceVelocity, cell % COLUMNS, cell / COLUMNS);
    real divergence = 0;
    real shear = 0;
    real residual = 0;
    for (int quarter = 0; quarter < 4 && weight[cell] > 0; quarter++) {
        Strain strain = strainOfQuarter(cell, quarter, faceVelocity, cellScale, shearFactor);
        real gap = residualOf(stressAt(stressState, 4 * cell + quarter), strain);
        divergence = strain.divergence;
        shear += length2(makeReal2(strain.tension, strain.shear)) / 4;
        residual += gap * gap / 4;
    }
    deformation[cell].divergence = divergence;
    deformation[cell].shearRate = shear;
    deformation[cell].residual = residual;
}
