// The particles within reach of each, with their copies beyond periodic sides and their images beyond walls.
// Twin, which explains the line and the turns: Neighbors.java.

#include "continuum/parcels.cl"

#define LINE_PARAMETERS                                                                               \
    int lined, GLOBAL const int *cellStart, GLOBAL const double *linedX, GLOBAL const double *linedY, \
        GLOBAL const double *linedReach

#define FAR (1 << 29)
#define LONG_RUN (LANES > 1 ? 48 : FAR)

// The signs by which mirroring multiplies x and y.
FUNCTION double2 signs(int flips) {
    return makeDouble2(1 - 2 * (flips & 1), 1 - (flips & 2));
}

FUNCTION DoublePoints timesSigns(DoublePoints points, double2 sign) {
    DoublePoints product = {points.x * sign.x, points.y * sign.y};
    return product;
}

FUNCTION int tileOf(int index, int count) {
    return (index - modulo(index, count)) / count;
}

KERNEL lineUp(
    int items,
    int lined,
    GLOBAL const int* cellMembers,
    GLOBAL const double2* position,
    GLOBAL const double2* velocity,
    GLOBAL const double* mass,
    GLOBAL const real* thickness,
    GLOBAL const real* smoothing,
    GLOBAL double* linedX,
    GLOBAL double* linedY,
    GLOBAL double2* linedVelocity,
    GLOBAL double* linedMass,
    GLOBAL real* linedSpread,
    GLOBAL double* linedReach) {
    int rank = ITEM;
    if (rank >= lined) return;
    int particle = cellMembers[rank];
    linedX[MARGIN + rank] = position[particle].x;
    linedY[MARGIN + rank] = position[particle].y;
    linedVelocity[MARGIN + rank] = velocity[particle];
    linedMass[MARGIN + rank] = mass[particle];
    linedSpread[MARGIN + rank] = (real)mass[particle] / thickness[particle];
    linedReach[MARGIN + rank] = SUPPORT / 2 * (smoothing[particle] > 0 ? smoothing[particle] : USUAL_LENGTH);
}

// The cells along one axis that each lane searches, and the least and most of all lanes.
typedef struct {
    Ints first;
    Ints last;
    int least;
    int most;
} Reaches;

FUNCTION Reaches reachesOf(Ints wanted, Ints first, Ints last, int count) {
    Reaches reaches;
    reaches.first = wanted ? (BOUNDARY == BOUNDARY_OPEN ? max(first, 0) : first) : (Ints)FAR;
    reaches.last = wanted ? (BOUNDARY == BOUNDARY_OPEN ? min(last, count - 1) : last) : (Ints)(-FAR);
    reaches.least = leastLane(reaches.first);
    reaches.most = -leastLane(-reaches.last);
    return reaches;
}

// A search of the cells that a square about each lane's point meets. It goes by runs: one row within one copy of the
// domain. In each turn of a run, the lanes look at the places in the line from `place` on.
typedef struct {
    DoublePoints points;
    Reaches columns;
    Reaches rows;
    int row;
    int tileX;
    int flips;
    DoublePoints origins;  // the points, as seen from the run's copy
    Ints first;            // the values of `place` at which each lane's part of the run begins and ends
    Ints end;
    int place;
    int last;  // the end of all the lanes' parts
} Search;

FUNCTION Search searchAround(Ints wanted, DoublePoints points, Doubles reach) {
    Search search;
    search.points = points;
    search.columns = reachesOf(wanted, columnsOf(points.x - reach), columnsOf(points.x + reach), COLUMNS);
    search.rows = reachesOf(wanted, rowsOf(points.y - reach), rowsOf(points.y + reach), ROWS);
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
    int flips = BOUNDARY == BOUNDARY_WALL ? (tileX & 1) + 2 * (tileY & 1) : 0;
    Ints low = max(search->columns.first - tileX * COLUMNS, 0);
    Ints high = min(search->columns.last - tileX * COLUMNS, COLUMNS - 1);
    Ints wanted = (low <= high) & (search->rows.first <= row) & (search->rows.last >= row);
    GLOBAL const int* line = cellStart + COLUMNS * (flips & 2 ? (tileY + 1) * ROWS - 1 - row : row - tileY * ROWS);
    search->flips = flips;
    search->origins.x = search->points.x - (flips & 1 ? 2 * MIN_X + (tileX + 1) * WIDTH : tileX * WIDTH);
    search->origins.y = search->points.y - (flips & 2 ? 2 * MIN_Y + (tileY + 1) * HEIGHT : tileY * HEIGHT);
    search->first = fetchInts(line, wanted ? (flips & 1 ? COLUMNS - 1 - high : low) : (Ints)0) - countFrom(-MARGIN);
    search->end = fetchInts(line, wanted ? (flips & 1 ? COLUMNS - low : high + 1) : (Ints)0) - countFrom(-MARGIN);
    Ints some = search->first < search->end;
    search->place = leastLane(some ? search->first : (Ints)FAR);
    search->last = -leastLane(some ? -search->end : (Ints)0);
    return true;
}

// Lanes on either side of open water, or in different rows, have their parts far apart. The turns between are skipped.
FUNCTION int nextPlace(const Search* search) {
    int place = search->place + 1;
    if (search->last - place < LONG_RUN) return place;
    return max(place, leastLane((search->end > place) & (search->first < search->end) ? search->first : (Ints)FAR));
}

#define EACH_TURN(search)               \
    while (nextRun(&search, cellStart)) \
        for (; search.place < search.last; search.place = nextPlace(&search))

// The particles of one turn.
typedef struct {
    DoublePoints offset;  // from each to its lane's point
    Doubles reach;        // where the Gaussian is cut off
    Mask near;
} Meetings;

FUNCTION Meetings meet(const Search* search, GLOBAL const double* linedX, GLOBAL const double* linedY, Doubles reach) {
    DoublePoints others = {loadDoubles(linedX + search->place), loadDoubles(linedY + search->place)};
    DoublePoints offset = minusDoubles(search->origins, timesSigns(others, signs(search->flips)));
    Ints looking = (search->first <= search->place) & (search->end > search->place);
    Meetings meetings = {
        offset, reach, toMask(looking) & toMask(offset.x * offset.x + offset.y * offset.y < reach * reach)};
    return meetings;
}

FUNCTION Search
searchFrom(int first, Doubles own, int lined, GLOBAL const double* linedX, GLOBAL const double* linedY) {
    DoublePoints points = {loadDoubles(linedX + MARGIN + first), loadDoubles(linedY + MARGIN + first)};
    return searchAround(countFrom(first) < lined, points, own + SUPPORT / 2 * LONGEST_LENGTH);
}
