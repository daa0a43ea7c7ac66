// The cells of the neighbour search. A body is listed in every cell that its bounding box meets, so that bodies of
// very different sizes share one grid. Reference: SearchGrid.java and BodyCells.java.

// A run of cells along one axis. On a periodic axis it may pass either end.
typedef struct {
    int first;
    int last;
} Span;

FUNCTION Span spanOf(double centre, double reach, double origin, double side, int cells) {
    Span span = {(int)floor((centre - reach - origin) / side), (int)floor((centre + reach - origin) / side)};
    if (CELLS_WRAP) {
        span.last = min(span.last, span.first + cells - 1);
    } else {
        span.first = max(0, min(span.first, cells - 1));
        span.last = max(0, min(span.last, cells - 1));
    }
    return span;
}

FUNCTION Span columnsOf(double2 centre, real radius) {
    return spanOf(centre.x, radius + CELL_MARGIN, CELLS_MIN_X, CELL_WIDTH, CELL_COLUMNS);
}

FUNCTION Span rowsOf(double2 centre, real radius) {
    return spanOf(centre.y, radius + CELL_MARGIN, CELLS_MIN_Y, CELL_HEIGHT, CELL_ROWS);
}

FUNCTION int wrapped(int cell, int cells) {
    return CELLS_WRAP ? (cell % cells + cells) % cells : cell;
}

FUNCTION int cellAt(int column, int row) {
    return wrapped(row, CELL_ROWS) * CELL_COLUMNS + wrapped(column, CELL_COLUMNS);
}

// Two spans that share a cell first do so where one of them starts. Reporting a pair only there reports it once.
FUNCTION bool isFirstShared(int cell, Span own, Span other, int cells) {
    return cell == own.first || wrapped(cell, cells) == wrapped(other.first, cells);
}

// The place along Morton's curve through a square of CURVE_BITS bits a side.
FUNCTION int placeOnCurve(double2 point) {
    int last = (1 << CURVE_BITS) - 1;
    int column = max(0, min(last, (int)((point.x - CELLS_MIN_X) / CURVE_SPACING)));
    int row = max(0, min(last, (int)((point.y - CELLS_MIN_Y) / CURVE_SPACING)));
    int key = 0;
    for (int bit = 0; bit < CURVE_BITS; bit++) key |= ((column >> bit & 1) | (row >> bit & 1) << 1) << 2 * bit;
    return key;
}

// Floes go along the curve, so that neighbours in the plane are near in memory. The other kinds follow.
KERNEL findSortKeys(
    int items, GLOBAL const double2* position, GLOBAL const int* kind, GLOBAL const int* id, GLOBAL int* curveKey) {
    int body = ITEM;
    if (body >= items) return;
    int end = 1 << 2 * CURVE_BITS;
    curveKey[body] = kind[body] == BODY_FREE      ? placeOnCurve(position[body])
                     : kind[body] == BODY_TRACKED ? end
                                                  : end + 1 + (id[body] - FIRST_PIECE_ID);
}

// A body has an entry for each cell that it meets.
KERNEL countBodyCells(int items, GLOBAL const double2* position, GLOBAL const real* radius, GLOBAL int* entryStart) {
    int body = ITEM;
    if (body >= items) return;
    Span columns = columnsOf(position[body], radius[body]);
    Span rows = rowsOf(position[body], radius[body]);
    entryStart[body] = (columns.last - columns.first + 1) * (rows.last - rows.first + 1);
}

KERNEL listBodyCells(
    int items,
    GLOBAL const double2* position,
    GLOBAL const real* radius,
    GLOBAL const int* entryStart,
    GLOBAL int* cellKey,
    GLOBAL int* entryBody) {
    int body = ITEM;
    if (body >= items) return;
    Span columns = columnsOf(position[body], radius[body]);
    Span rows = rowsOf(position[body], radius[body]);
    int entry = entryStart[body];
    for (int row = rows.first; row <= rows.last; row++) {
        for (int column = columns.first; column <= columns.last; column++) {
            cellKey[entry] = cellAt(column, row);
            entryBody[entry++] = body;
        }
    }
}
