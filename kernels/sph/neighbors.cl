// The particles within reach of each, with their copies beyond periodic sides and their images beyond walls.
// Twin: Neighbors.java.

#include "continuum/parcels.cl"

#define SEARCH_PARAMETERS                                                                      \
    GLOBAL const double2 *position, GLOBAL const real *smoothing, GLOBAL const int *cellStart, \
        GLOBAL const int *cellMembers

// A particle that has not moved yet has the usual length.
FUNCTION double lengthOf(GLOBAL const real* smoothing, int particle) {
    return smoothing[particle] > 0 ? smoothing[particle] : USUAL_LENGTH;
}

// The signs by which mirroring multiplies x and y.
FUNCTION double2 signs(int flips) {
    return makeDouble2(1 - 2 * (flips & 1), 1 - (flips & 2));
}

FUNCTION int tileOf(int index, int count) {
    return (index - modulo(index, count)) / count;
}

// A search of the cells that a square meets, and its present run of entries: one row within one copy of the domain.
typedef struct {
    int firstColumn;
    int lastColumn;
    int row;
    int lastRow;
    int tileX;
    int first;
    int end;
    int flips;
    double2 shift;
} Search;

FUNCTION Search searchAround(double2 point, double reach) {
    bool open = BOUNDARY == BOUNDARY_OPEN;
    Search search;
    search.firstColumn = open ? max(columnOf(point.x - reach), 0) : columnOf(point.x - reach);
    search.lastColumn = open ? min(columnOf(point.x + reach), COLUMNS - 1) : columnOf(point.x + reach);
    search.row = open ? max(rowOf(point.y - reach), 0) : rowOf(point.y - reach);
    search.lastRow = open ? min(rowOf(point.y + reach), ROWS - 1) : rowOf(point.y + reach);
    search.tileX = tileOf(search.firstColumn, COLUMNS) - 1;
    return search;
}

// Moves on to the next run, and returns whether there is one.
FUNCTION bool nextRun(Search* search, GLOBAL const int* cellStart) {
    if (++search->tileX * COLUMNS > search->lastColumn) {
        search->tileX = tileOf(search->firstColumn, COLUMNS);
        search->row++;
    }
    if (search->row > search->lastRow) return false;
    int tileX = search->tileX;
    int tileY = tileOf(search->row, ROWS);
    int flips = BOUNDARY == BOUNDARY_WALL ? (tileX & 1) + 2 * (tileY & 1) : 0;
    int low = max(search->firstColumn - tileX * COLUMNS, 0);
    int high = min(search->lastColumn - tileX * COLUMNS, COLUMNS - 1);
    int line = COLUMNS * (flips & 2 ? (tileY + 1) * ROWS - 1 - search->row : search->row - tileY * ROWS);
    search->flips = flips;
    search->shift = makeDouble2(
        flips & 1 ? 2 * MIN_X + (tileX + 1) * WIDTH : tileX * WIDTH,
        flips & 2 ? 2 * MIN_Y + (tileY + 1) * HEIGHT : tileY * HEIGHT);
    search->first = cellStart[line + (flips & 1 ? COLUMNS - 1 - high : low)];
    search->end = cellStart[line + (flips & 1 ? COLUMNS - low : high + 1)];
    return true;
}

// From a particle of the present run to a point.
FUNCTION double2 offsetTo(double2 point, const Search* search, double2 from) {
    double2 sign = signs(search->flips);
    return point - makeDouble2(from.x * sign.x, from.y * sign.y) - search->shift;
}

// Returns how many there are, and lists them if it is given the place to.
FUNCTION int findNeighbors(int particle, SEARCH_PARAMETERS, bool listing, GLOBAL int* entries, GLOBAL real2* vectors) {
    double2 point = position[particle];
    double own = lengthOf(smoothing, particle);
    int found = 0;
    for (Search search = searchAround(point, SUPPORT / 2 * (own + LONGEST_LENGTH)); nextRun(&search, cellStart);) {
        for (int entry = search.first; entry < search.end; entry++) {
            int other = cellMembers[entry];
            double2 offset = offsetTo(point, &search, position[other]);
            double reach = SUPPORT / 2 * (own + lengthOf(smoothing, other));
            bool near = offset.x * offset.x + offset.y * offset.y < reach * reach;
            if (listing && near) {
                entries[found] = 4 * other + search.flips;
                vectors[found] = narrow(offset);
            }
            found += near;
        }
    }
    return found;
}

KERNEL countNeighbors(int items, SEARCH_PARAMETERS, GLOBAL const int* present, GLOBAL int* neighborStart) {
    int particle = ITEM;
    if (particle >= items) return;
    neighborStart[particle] =
        present[particle] ? findNeighbors(particle, position, smoothing, cellStart, cellMembers, false, 0, 0) : 0;
}

KERNEL listNeighbors(
    int items,
    SEARCH_PARAMETERS,
    GLOBAL const int* present,
    GLOBAL const int* neighborStart,
    GLOBAL int* neighbors,
    GLOBAL real2* neighborVectors) {
    int particle = ITEM;
    if (particle >= items || !present[particle]) return;
    findNeighbors(
        particle, position, smoothing, cellStart, cellMembers, true, neighbors + neighborStart[particle],
        neighborVectors + neighborStart[particle]);
}
