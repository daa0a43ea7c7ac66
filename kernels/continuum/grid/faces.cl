// The faces of a C-grid. Reference, with their numbering: Faces.java.

#include "forcing/sea_grid.cl"

FUNCTION int foldFace(int index, int count) {
    return BOUNDARY == BOUNDARY_OPEN ? min(max(index, 1), count - 1) : modulo(index, count);
}

FUNCTION int faceAt(int axis, int column, int row) {
    return 2 * (axis == 0 ? wrapOrClamp(row, ROWS) * COLUMNS + foldFace(column, COLUMNS)
                          : foldFace(row, ROWS) * COLUMNS + wrapOrClamp(column, COLUMNS)) +
           axis;
}

// Whether there is sea on both sides, and no barrier.
FUNCTION bool isOpen(GLOBAL const int* sea, int axis, int column, int row) {
    return isSea(sea, column, row) && canStep(sea, axis, column, row, -1);
}

// Whether a barrier lies between a face and the next one to a side, -1 or 1.
FUNCTION bool hasBarrierBeside(GLOBAL const int* sea, int axis, int column, int row, int side) {
    int other = 1 - axis;
    int x = column + max(side, 0) * axis;
    int y = row + max(side, 0) * other;
    return isBarrier(sea, other, x, y) || isBarrier(sea, other, x - other, y - axis);
}

// Whether both of a face's cells are closed toward a side, as along a straight shore.
FUNCTION bool isAlongShore(GLOBAL const int* sea, int axis, int column, int row, int side) {
    int other = 1 - axis;
    return !canStep(sea, other, column, row, side) && !canStep(sea, other, column - other, row - axis, side);
}

// Whether there is sea on neither side.
FUNCTION bool isInland(GLOBAL const int* sea, int axis, int column, int row) {
    return !isSea(sea, column, row) && !isSea(sea, column - 1 + axis, row - axis);
}

// A face's value, which is 0 behind a wall.
FUNCTION double valueAt(GLOBAL const double* values, int axis, int column, int row) {
    bool walled = BOUNDARY == BOUNDARY_WALL && !isInside(axis * column, (1 - axis) * row);
    return walled ? 0 : values[faceAt(axis, column, row)];
}

// The mean of a cell's two faces along each axis.
FUNCTION double2 centreOf(GLOBAL const double* values, int column, int row) {
    return makeDouble2(
               valueAt(values, 0, column, row) + valueAt(values, 0, column + 1, row),
               valueAt(values, 1, column, row) + valueAt(values, 1, column, row + 1)) *
           0.5;
}

// The mean of the other component's four faces around a face.
FUNCTION double transverseAt(GLOBAL const double* values, int axis, int column, int row) {
    int other = 1 - axis;
    return (valueAt(values, other, column, row) + valueAt(values, other, column - other, row - axis) +
            valueAt(values, other, column + axis, row + other) +
            valueAt(values, other, column - other + axis, row - axis + other)) /
           4;
}

FUNCTION double spacing(int axis) {
    return axis == 0 ? STEP_X : STEP_Y;
}
