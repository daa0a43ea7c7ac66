// Finds the particles near some points, with their copies beyond periodic sides and their mirror images beyond walls.
// Reference: NeighborSearch.java. PackedLayout.java explains the sorted arrays, the groups and the batches.

#include "continuum/parcels.cl"

#define SEARCH_PARAMETERS                                                                    \
    GLOBAL const int *cellStart, GLOBAL const double *sortedX, GLOBAL const double *sortedY, \
        GLOBAL const double *sortedHalfRadius

#define FAR (1 << 29)
#define LONG_RUN (LANES > 1 ? 48 : FAR)

// The signs by which a mirror multiplies x and y. Its code is 1 for x, plus 2 for y.
FUNCTION double2 positionSigns(int mirror) {
    return makeDouble2(1 - 2 * (mirror & 1), 1 - (mirror & 2));
}

FUNCTION DoublePoints timesSigns(DoublePoints points, double2 sign) {
    DoublePoints product = {points.x * sign.x, points.y * sign.y};
    return product;
}

FUNCTION int tileOf(int index, int count) {
    return (index - modulo(index, count)) / count;
}

// The host gives the number of slots, and only the device knows how many of them hold a particle.
#define LISTED min(items, cellStart[CELLS])

// Copies the particles in the order of the cell list.
KERNEL packParticles(
    int items,
    GLOBAL const int* cellStart,
    GLOBAL const int* cellMembers,
    GLOBAL const double2* position,
    GLOBAL const double2* velocity,
    GLOBAL const double* mass,
    GLOBAL const real* thickness,
    GLOBAL const real* smoothingLength,
    GLOBAL double* sortedX,
    GLOBAL double* sortedY,
    GLOBAL double2* sortedVelocity,
    GLOBAL double* sortedMass,
    GLOBAL real* sortedMassPerThickness,
    GLOBAL double* sortedHalfRadius) {
    int index = ITEM;
    if (index >= LISTED) return;
    int particle = cellMembers[index];
    sortedX[MARGIN + index] = position[particle].x;
    sortedY[MARGIN + index] = position[particle].y;
    sortedVelocity[MARGIN + index] = velocity[particle];
    sortedMass[MARGIN + index] = mass[particle];
    sortedMassPerThickness[MARGIN + index] = (real)mass[particle] / thickness[particle];
    sortedHalfRadius[MARGIN + index] =
        SUPPORT / 2 * (smoothingLength[particle] > 0 ? smoothingLength[particle] : INITIAL_LENGTH);
}

// The cells along one axis that each lane searches, and the least and most of all lanes.
typedef struct {
    Ints first;
    Ints last;
    int least;
    int most;
} CellRanges;

FUNCTION CellRanges cellRangesOf(Ints wanted, Ints first, Ints last, int count) {
    CellRanges ranges;
    ranges.first = wanted ? (BOUNDARY == BOUNDARY_OPEN ? max(first, 0) : first) : (Ints)FAR;
    ranges.last = wanted ? (BOUNDARY == BOUNDARY_OPEN ? min(last, count - 1) : last) : (Ints)(-FAR);
    ranges.least = minLane(ranges.first);
    ranges.most = -minLane(-ranges.last);
    return ranges;
}

// A search of the cells that a square about each lane's point touches. It goes by runs: one row of cells within one
// tile, or copy of the domain. In each batch of a run, the lanes look at the sorted particles from `other` on.
typedef struct {
    DoublePoints points;
    CellRanges columns;
    CellRanges rows;
    int row;
    int tileX;
    int mirror;
    DoublePoints shifted;  // the points, as seen from the run's tile
    Ints first;            // the values of `other` at which each lane's part of the run begins and ends
    Ints end;
    int other;
    int last;  // the end of all the lanes' parts
} Search;

FUNCTION Search searchAround(Ints wanted, DoublePoints points, Doubles radius) {
    Search search;
    search.points = points;
    search.columns = cellRangesOf(wanted, columnsOf(points.x - radius), columnsOf(points.x + radius), COLUMNS);
    search.rows = cellRangesOf(wanted, rowsOf(points.y - radius), rowsOf(points.y + radius), ROWS);
    search.row = search.rows.least;
    search.tileX = tileOf(search.columns.least, COLUMNS) - 1;
    return search;
}

// Moves on to the next run, and returns whether there is one.
FUNCTION bool nextRun(Search* search, GLOBAL const int* cellStart) {
    if (++search->tileX * COLUMNS > search->columns.most) {
        search->tileX = tileOf(search->columns.least, COLUMNS);
        search->row++;
    }
    if (search->row > search->rows.most) return false;
    int row = search->row;
    int tileX = search->tileX;
    int tileY = tileOf(row, ROWS);
    int mirror = BOUNDARY == BOUNDARY_WALL ? (tileX & 1) + 2 * (tileY & 1) : 0;
    Ints low = max(search->columns.first - tileX * COLUMNS, 0);
    Ints high = min(search->columns.last - tileX * COLUMNS, COLUMNS - 1);
    Ints wanted = (low <= high) & (search->rows.first <= row) & (search->rows.last >= row);
    GLOBAL const int* rowStart = cellStart + COLUMNS * (mirror & 2 ? (tileY + 1) * ROWS - 1 - row : row - tileY * ROWS);
    search->mirror = mirror;
    search->shifted.x = search->points.x - (mirror & 1 ? 2 * MIN_X + (tileX + 1) * WIDTH : tileX * WIDTH);
    search->shifted.y = search->points.y - (mirror & 2 ? 2 * MIN_Y + (tileY + 1) * HEIGHT : tileY * HEIGHT);
    search->first =
        fetchInts(rowStart, wanted ? (mirror & 1 ? COLUMNS - 1 - high : low) : (Ints)0) - countFrom(-MARGIN);
    search->end = fetchInts(rowStart, wanted ? (mirror & 1 ? COLUMNS - low : high + 1) : (Ints)0) - countFrom(-MARGIN);
    Ints some = search->first < search->end;
    search->other = minLane(some ? search->first : (Ints)FAR);
    search->last = -minLane(some ? -search->end : (Ints)0);
    return true;
}

// Skips the batches between lanes whose parts lie far apart, as across open water or in different rows.
FUNCTION int nextBatch(const Search* search) {
    int other = search->other + 1;
    if (search->last - other < LONG_RUN) return other;
    return max(other, minLane((search->end > other) & (search->first < search->end) ? search->first : (Ints)FAR));
}

#define EACH_BATCH(search)              \
    while (nextRun(&search, cellStart)) \
        for (; search.other < search.last; search.other = nextBatch(&search))

// The particles of one batch.
typedef struct {
    DoublePoints offset;  // from each to its lane's point
    Doubles radius;       // of the support
    Mask near;
} Candidates;

FUNCTION Candidates
candidatesOf(const Search* search, GLOBAL const double* sortedX, GLOBAL const double* sortedY, Doubles radius) {
    DoublePoints others = {loadDoubles(sortedX + search->other), loadDoubles(sortedY + search->other)};
    DoublePoints offset = minusDoubles(search->shifted, timesSigns(others, positionSigns(search->mirror)));
    Ints inRun = (search->first <= search->other) & (search->end > search->other);
    Candidates candidates = {
        offset, radius, toMask(inRun) & toMask(offset.x * offset.x + offset.y * offset.y < radius * radius)};
    return candidates;
}

FUNCTION Search
searchFrom(int first, Doubles own, int particles, GLOBAL const double* sortedX, GLOBAL const double* sortedY) {
    DoublePoints points = {loadDoubles(sortedX + MARGIN + first), loadDoubles(sortedY + MARGIN + first)};
    return searchAround(countFrom(first) < particles, points, own + SUPPORT / 2 * LONGEST_LENGTH);
}
