// SIMD versions of the functions in environment.cl, with one point in each lane. They give the same bits.

#include "forcing/environment.cl"
#include "simd/lanes.cl"

#define OUTSIDE(point) (((point).x < MIN_X) | ((point).x > MAX_X) | ((point).y < MIN_Y) | ((point).y > MAX_Y))

FUNCTION DoublePoints nearestImageEach(DoublePoints difference) {
    if (BOUNDARY == BOUNDARY_PERIODIC &&
        anyLane((fabs(difference.x) >= WIDTH / 2) | (fabs(difference.y) >= HEIGHT / 2))) {
        difference.x -= WIDTH * rint(difference.x / WIDTH);
        difference.y -= HEIGHT * rint(difference.y / HEIGHT);
    }
    return difference;
}

FUNCTION DoublePoints wrapEach(DoublePoints point) {
    if (BOUNDARY != BOUNDARY_PERIODIC || !anyLane(OUTSIDE(point))) return point;
    DoublePoints wrapped = {
        OUTSIDE(point) ? point.x - WIDTH * floor((point.x - MIN_X) / WIDTH) : point.x,
        OUTSIDE(point) ? point.y - HEIGHT * floor((point.y - MIN_Y) / HEIGHT) : point.y};
    return wrapped;
}

typedef struct {
    Points value;
    Points alongX;
    Points alongY;
} Samples;

typedef struct {
    Ints node;
    Reals rightward;
    Reals upward;
} GridPositions;

// Clamps an index to the range from 0 to cells - 1.
FUNCTION Ints clampIndex(Ints cell, int cells) {
    return cell < 0 ? (Ints)0 : cell < cells ? cell : (Ints)(cells - 1);
}

FUNCTION GridPositions gridPositionsOf(DoublePoints point) {
    Doubles x = (point.x - FORCING_MIN_X) * FORCING_PER_X;
    Doubles y = (point.y - FORCING_MIN_Y) * FORCING_PER_Y;
    Ints column = clampIndex(toInts(x), FORCING_COLUMNS);
    Ints row = clampIndex(toInts(y), FORCING_ROWS);
    GridPositions places = {
        row * (FORCING_COLUMNS + 1) + column, toReals(x - toDoubles(column)), toReals(y - toDoubles(row))};
    return places;
}

FUNCTION Samples sampleEach(GLOBAL const real2* field, GridPositions places) {
    Quads below = gatherQuads(field, places.node);
    Quads above = gatherQuads(field + FORCING_COLUMNS + 1, places.node);
    Points lower = towardEach(below.first, below.second, places.rightward);
    Points upper = towardEach(above.first, above.second, places.rightward);
    Points across = towardEach(minus(below.second, below.first), minus(above.second, above.first), places.upward);
    Samples result = {
        towardEach(lower, upper, places.upward), times(across, ALL(FORCING_PER_X)),
        times(minus(upper, lower), ALL(FORCING_PER_Y))};
    return result;
}

// A field that is uniform and steady is read from its first node alone.
FUNCTION Samples sampleFlowEach(
    GLOBAL const real2* before,
    GLOBAL const real2* after,
    bool steady,
    bool isUniform,
    real fraction,
    GridPositions places) {
    Samples same = {pointsOf(ALL(before->x), ALL(before->y)), ZEROS, ZEROS};
    if (isUniform) return same;
    Samples early = sampleEach(before, places);
    if (steady) return early;
    Samples late = sampleEach(after, places);
    Samples result = {
        towardEach(early.value, late.value, ALL(fraction)), towardEach(early.alongX, late.alongX, ALL(fraction)),
        towardEach(early.alongY, late.alongY, ALL(fraction))};
    return result;
}

// On a CPU, starts to fetch what sampleFlowEach reads at a node.
FUNCTION void prefetchFlow(
    GLOBAL const real2* before, GLOBAL const real2* after, bool steady, bool isUniform, int node) {
    for (int row = 0; row < 2 && !isUniform; row++) {
        PREFETCH(before + node + row * (FORCING_COLUMNS + 1));
        if (!steady) PREFETCH(after + node + row * (FORCING_COLUMNS + 1));
    }
}
