// The domain's grid and its land mask. Reference: SeaGrid.java.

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

// Tries a move along x and then along y, and drops each component that would end on land.
FUNCTION double2 allowedMove(GLOBAL const int* sea, double2 from, double2 move) {
    double alongX = isSea(sea, columnOf(from.x + move.x), rowOf(from.y)) ? move.x : 0;
    return makeDouble2(alongX, isSea(sea, columnOf(from.x + alongX), rowOf(from.y + move.y)) ? move.y : 0);
}
