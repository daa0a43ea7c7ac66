// The cells of the neighbour search. A disc is listed in every cell that its bounding box meets, so that discs of
// very different sizes share one grid. Twin: Cells.java.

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
FUNCTION bool firstShared(int cell, Span own, Span other, int cells) {
    return cell == own.first || wrapped(cell, cells) == wrapped(other.first, cells);
}
