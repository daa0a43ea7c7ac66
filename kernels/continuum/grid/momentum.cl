// The velocity on the faces. Twin, with units: GridMomentum.java.

#include "continuum/external_forcing.cl"
#include "continuum/grid/stress.cl"

KERNEL prepareFaces(
    int items,
    GLOBAL const int* sea,
    GLOBAL const double* cellScale,
    GLOBAL const double2* cellIce,
    GLOBAL const double* faceVelocity,
    GLOBAL double* faceDrift,
    GLOBAL real2* lightness,
    GLOBAL real* advection) {
    int face = ITEM;
    if (face >= items) return;
    int axis = face % 2;
    int other = 1 - axis;
    int column = face / 2 % COLUMNS;
    int row = face / 2 / COLUMNS;
    faceDrift[face] = 0;
    if (faceAt(axis, column, row) != face || !isOpen(sea, axis, column, row)) return;
    int behind = cellAt(column - other, row - axis);
    double scale = (cellScale[face / 2] + cellScale[behind]) / 2;
    double2 ice = (cellIce[face / 2] + cellIce[behind]) * 0.5;
    bool frozen = ice.y > TRACE;
    lightness[face] = narrow(
        frozen ? makeDouble2(scale * scale, lesser(ice.y, 1)) * (1 / (DENSITY * ice.x))
               : makeDouble2(0, 1 / (DENSITY * USUAL_THICKNESS)));
    double along = faceVelocity[face];
    double across = acrossAt(faceVelocity, axis, column, row);
    int back = along > 0 ? -1 : 1;
    int side = across > 0 ? -1 : 1;
    double ahead = valueAt(faceVelocity, axis, column + back * other, row + back * axis) - along;
    double aside = isOpen(sea, axis, column + side * axis, row + side * other)
                       ? valueAt(faceVelocity, axis, column + side * axis, row + side * other) - along
                       : 0;
    advection[face] = (real)(scale * (fabs(along) * ahead / spacing(axis) + fabs(across) * aside / spacing(other)));
}

KERNEL kickFaces(
    int items,
    int axis,
    double substep,
    GLOBAL const real2* lightness,
    GLOBAL const real* advection,
    GLOBAL const real* pushes,
    GLOBAL const real2* grip,
    GLOBAL const real2* forcingSamples,
    GLOBAL double* faceVelocity,
    GLOBAL double* faceDrift) {
    int cell = ITEM;
    if (cell >= items) return;
    int face = 2 * cell + axis;
    real2 light = lightness[face];
    if (light.y == 0) return;
    int column = cell % COLUMNS;
    int row = cell / COLUMNS;
    double along = faceVelocity[face];
    // Naming each axis outright lets the compiler work out the stencil.
    double across = axis == 0 ? acrossAt(faceVelocity, 0, column, row) : acrossAt(faceVelocity, 1, column, row);
    double push = advection[face] +
                  (axis == 0 ? forceOn(pushes, grip, 0, column, row) : forceOn(pushes, grip, 1, column, row)) * light.x;
    Tendency pull = tendencyAt(
        forcingSamples, face, axis == 0 ? makeReal2(along, across) : makeReal2(across, along),
        makeDouble2(push * (1 - axis), push * axis), light.y, (real)substep);
    faceVelocity[face] =
        along + (axis == 0 ? pull.acceleration.x : pull.acceleration.y) * (substep / pull.implicitFactor);
    faceDrift[face] += faceVelocity[face] * substep;
}
