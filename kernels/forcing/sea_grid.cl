// The domain's grid, its land mask and its barriers. Reference: SeaGrid.java.

#include "forcing/environment.cl"

#define CELLS (COLUMNS * ROWS)
#define CELL_AREA (STEP_X * STEP_Y)

FUNCTION int modulo(int index, int count) {
    return (index % count + count) % count;
}

// Maps a column or row index into the grid: it wraps in a periodic domain, and is otherwise clamped.
FUNCTION int wrapOrClamp(int index, int count) {
    return BOUNDARY == BOUNDARY_PERIODIC ? modulo(index, count) : max(0, min(index, count - 1));
}

FUNCTION int cellAt(int column, int row) {
    return wrapOrClamp(row, ROWS) * COLUMNS + wrapOrClamp(column, COLUMNS);
}

FUNCTION int columnOf(double x) {
    return (int)floor((x - MIN_X) / STEP_X);
}

FUNCTION int rowOf(double y) {
    return (int)floor((y - MIN_Y) / STEP_Y);
}

// The point at a position counted in cells.
FUNCTION double2 pointAt(double column, double row) {
    return makeDouble2(MIN_X + column * STEP_X, MIN_Y + row * STEP_Y);
}

FUNCTION bool isInside(int column, int row) {
    return BOUNDARY == BOUNDARY_PERIODIC || (column >= 0 && column < COLUMNS && row >= 0 && row < ROWS);
}

// Whether a cell is neither land nor behind a wall.
FUNCTION bool isSea(GLOBAL const int* sea, int column, int row) {
    return (BOUNDARY != BOUNDARY_WALL || isInside(column, row)) && sea[cellAt(column, row)];
}

// Whether the low face of a cell along an axis is a barrier. A side of the domain is none, unless it is periodic.
FUNCTION bool isBarrier(GLOBAL const int* sea, int axis, int column, int row) {
    int index = axis == 0 ? column : row;
    return (BOUNDARY == BOUNDARY_PERIODIC || (index > 0 && index < (axis == 0 ? COLUMNS : ROWS))) &&
           (sea[cellAt(column, row)] & (BARRIER_FLAG << axis)) != 0;
}

// Whether ice can go from a cell to the one that lies -1, 0 or 1 steps along an axis.
FUNCTION bool canStep(GLOBAL const int* sea, int axis, int column, int row, int step) {
    int alongX = step * (1 - axis);
    int alongY = step * axis;
    return isSea(sea, column + alongX, row + alongY) &&
           (step == 0 || !isBarrier(sea, axis, column + max(alongX, 0), row + max(alongY, 0)));
}

// Whether ice can go from a cell to one of the eight around it, along either axis first.
FUNCTION bool canReach(GLOBAL const int* sea, int column, int row, int alongX, int alongY) {
    return (canStep(sea, 0, column, row, alongX) && canStep(sea, 1, column + alongX, row, alongY)) ||
           (canStep(sea, 1, column, row, alongY) && canStep(sea, 0, column, row + alongY, alongX));
}

// Tries a move of up to a cell along x and then along y, and drops each component that would meet land.
FUNCTION double2 allowedMove(GLOBAL const int* sea, double2 from, double2 move) {
    int column = columnOf(from.x);
    int row = rowOf(from.y);
    int alongX = columnOf(from.x + move.x) - column;
    bool freeX = canStep(sea, 0, column, row, alongX);
    bool freeY = canStep(sea, 1, freeX ? column + alongX : column, row, rowOf(from.y + move.y) - row);
    return makeDouble2(freeX ? move.x : 0, freeY ? move.y : 0);
}
