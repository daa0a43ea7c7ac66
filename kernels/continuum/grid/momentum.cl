// The momentum equation on the faces. Reference, with the equation and units: GridMomentum.java.

#include "continuum/external_forcing.cl"
#include "continuum/grid/stress.cl"

typedef struct {
    real stressFactor;
    real areaPerMass;
} InverseMass;

// The mean thickness and the concentration at a face.
FUNCTION double2 iceAt(GLOBAL const double2* cellIce, int axis, int column, int row) {
    return (cellIce[cellAt(column, row)] + cellIce[cellAt(column - 1 + axis, row - axis)]) * 0.5;
}

KERNEL prepareFaces(
    int items,
    int firstItem,
    GLOBAL const int* sea,
    GLOBAL const double* cellScale,
    GLOBAL const double2* cellIce,
    GLOBAL const double* faceVelocity,
    GLOBAL InverseMass* inverseMass,
    GLOBAL real* advection) {
    int face = firstItem + ITEM;
    if (face >= items) return;
    int axis = face % 2;
    int other = 1 - axis;
    int column = face / 2 % COLUMNS;
    int row = face / 2 / COLUMNS;
    if (faceAt(axis, column, row) != face || !isOpen(sea, axis, column, row)) return;
    int behind = cellAt(column - other, row - axis);
    double scale = (cellScale[face / 2] + cellScale[behind]) / 2;
    double2 ice = iceAt(cellIce, axis, column, row);
    bool hasIce = ice.y > TRACE_CONCENTRATION;
    double perMass = 1 / (DENSITY * (hasIce ? ice.x : TYPICAL_THICKNESS));
    inverseMass[face].stressFactor = (real)(hasIce ? scale * scale * perMass : 0);
    inverseMass[face].areaPerMass = (real)(hasIce ? minDouble(ice.y, 1) * perMass : perMass);
    double along = faceVelocity[face];
    double transverse = transverseAt(faceVelocity, axis, column, row);
    int upstream = along > 0 ? -1 : 1;
    int side = transverse > 0 ? -1 : 1;
    double alongDifference = valueAt(faceVelocity, axis, column + upstream * other, row + upstream * axis) - along;
    double transverseDifference =
        isOpen(sea, axis, column + side * axis, row + side * other) && !hasBarrierBeside(sea, axis, column, row, side)
            ? valueAt(faceVelocity, axis, column + side * axis, row + side * other) - along
            : 0;
    advection[face] =
        (real)(scale * (fabs(along) * alongDifference / spacing(axis) + fabs(transverse) * transverseDifference / spacing(other)));
}

KERNEL kickFaces(
    int items,
    int firstItem,
    int axis,
    int substepsDone,
    double substep,
    GLOBAL const InverseMass* inverseMass,
    GLOBAL const real* advection,
    GLOBAL const IntegratedStress* integratedStress,
    GLOBAL const real2* shearFactor,
    GLOBAL const real2* forcingSamples,
    GLOBAL const double2* cellIce,
    GLOBAL double* faceVelocity,
    GLOBAL double* faceDisplacement) {
    int cell = firstItem + ITEM;
    if (cell >= items) return;
    int face = 2 * cell + axis;
    real areaPerMass = inverseMass[face].areaPerMass;
    if (areaPerMass == 0) {
        faceVelocity[face] = 0;
        return;
    }
    int column = cell % COLUMNS;
    int row = cell / COLUMNS;
    double along = faceVelocity[face];
    // With a constant axis, the compiler can simplify the stencil.
    double transverse =
        axis == 0 ? transverseAt(faceVelocity, 0, column, row) : transverseAt(faceVelocity, 1, column, row);
    double internal = advection[face] + (axis == 0 ? forceOn(integratedStress, shearFactor, 0, column, row)
                                                   : forceOn(integratedStress, shearFactor, 1, column, row)) *
                                            inverseMass[face].stressFactor;
    double2 both = axis == 0 ? makeDouble2(along, transverse) : makeDouble2(transverse, along);
    Tendency tendency = tendencyAt(
        forcingSamples, face, narrow(both), makeDouble2(internal * (1 - axis), internal * axis), areaPerMass,
        (real)substep);
    double time = substep / tendency.implicitFactor;
    double2 kicked = both + tendency.acceleration * time;
    if (GROUNDING) {
        real2 ice = narrow(iceAt(cellIce, axis, column, row));
        kicked = kicked * shareLeftByBed(forcingSamples, face, kicked, ice.x, ice.y, time);
    }
    faceVelocity[face] = axis == 0 ? kicked.x : kicked.y;
    faceDisplacement[face] = (substepsDone > 0 ? faceDisplacement[face] : 0) + faceVelocity[face] * substep;
}
