// Arithmetic on LANES items at once: a vector register's worth on a CPU, and one on a GPU, whose threads are its lanes.
// A kernel fills the lanes in a plain loop, computes without branches, and empties them in another loop.

#include "common/vectors.cl"

#define LANE(reals, lane) (((real*)&(reals))[lane])
#define INT_LANE(ints, lane) (((int*)&(ints))[lane])
#define EACH_LANE(lane) _Pragma("unroll") for (int lane = 0; lane < LANES; lane++)
#define ALL(value) ((Reals)((real)(value)))

typedef struct {
    Reals x;
    Reals y;
} Points;

FUNCTION void setLane(Points* points, int lane, real2 value) {
    LANE(points->x, lane) = value.x;
    LANE(points->y, lane) = value.y;
}

FUNCTION real2 getLane(Points* points, int lane) {
    return makeReal2(LANE(points->x, lane), LANE(points->y, lane));
}

FUNCTION Points pointsOf(Reals x, Reals y) {
    Points points = {x, y};
    return points;
}

#define ZEROS pointsOf(ALL(0), ALL(0))

FUNCTION Points gatherPoints(GLOBAL const real2* values, Ints indices) {
    Points points = ZEROS;
    EACH_LANE (lane) setLane(&points, lane, values[(word)INT_LANE(indices, lane)]);
    return points;
}

FUNCTION Points plus(Points a, Points b) {
    return pointsOf(a.x + b.x, a.y + b.y);
}

FUNCTION Points minus(Points a, Points b) {
    return pointsOf(a.x - b.x, a.y - b.y);
}

FUNCTION Points times(Points a, Reals factor) {
    return pointsOf(a.x * factor, a.y * factor);
}

FUNCTION Reals dotEach(Points a, Points b) {
    return a.x * b.x + a.y * b.y;
}

FUNCTION Reals crossEach(Points a, Points b) {
    return a.x * b.y - a.y * b.x;
}

FUNCTION Reals lengthEach(Points a) {
    return sqrt(dotEach(a, a));
}

FUNCTION Points perpendicularEach(Points a) {
    return pointsOf(-a.y, a.x);
}

FUNCTION Points rotateEach(Points a, Points heading) {
    return pointsOf(a.x * heading.x - a.y * heading.y, a.x * heading.y + a.y * heading.x);
}

FUNCTION Points unrotateEach(Points a, Points heading) {
    return pointsOf(a.x * heading.x + a.y * heading.y, a.y * heading.x - a.x * heading.y);
}
