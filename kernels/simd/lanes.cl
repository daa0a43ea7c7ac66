// Arithmetic on LANES items at once: a vector register's worth on a CPU, and one on a GPU, whose threads are its lanes.
// Conditions are evaluated with masks, and a branch only skips work that no lane needs.

#include "simd/lane_access.cl"
#include "geometry/vectors.cl"

#define ALL(value) ((Reals)((real)(value)))

FUNCTION real2 getLane(Points* points, int lane) {
    return makeReal2(LANE(points->x, lane), LANE(points->y, lane));
}

FUNCTION double2 getDoubleLane(DoublePoints* points, int lane) {
    return makeDouble2(((double*)&points->x)[lane], ((double*)&points->y)[lane]);
}

FUNCTION int minLane(Ints values) {
#ifdef REDUCES_LANES
    return __builtin_reduce_min(values);
#else
    UNROLLED for (int left = LANES; left > 1; left /= 2) values =
        min(evens(Ints, values, values), odds(Ints, values, values));
    return INT_LANE(values, 0);
#endif
}

FUNCTION Points pointsOf(Reals x, Reals y) {
    Points points = {x, y};
    return points;
}

FUNCTION Octets octetsOf(Points first, Points second, Points third, Points fourth) {
    Octets octets = {{first, second}, {third, fourth}};
    return octets;
}

#define ZEROS pointsOf(ALL(0), ALL(0))

FUNCTION Points narrowEach(DoublePoints a) {
    return pointsOf(toReals(a.x), toReals(a.y));
}

FUNCTION DoublePoints minusDoubles(DoublePoints a, DoublePoints b) {
    DoublePoints difference = {a.x - b.x, a.y - b.y};
    return difference;
}

FUNCTION DoublePoints timesDoubles(DoublePoints a, Doubles factor) {
    DoublePoints product = {a.x * factor, a.y * factor};
    return product;
}

FUNCTION Points choose(Mask first, Points a, Points b) {
    return pointsOf(first ? a.x : b.x, first ? a.y : b.y);
}

FUNCTION DoublePoints chooseDoubles(DoubleMask first, DoublePoints a, DoublePoints b) {
    DoublePoints chosen = {first ? a.x : b.x, first ? a.y : b.y};
    return chosen;
}

FUNCTION Reals minEach(Reals a, Reals b) {
    return a < b ? a : b;
}

FUNCTION Reals maxEach(Reals a, Reals b) {
    return a > b ? a : b;
}

// Lane by lane, since in PoCL 3.1 a zero in one lane can spoil the power in another.
FUNCTION Reals powerEach(Reals bases, real exponent) {
    for (int lane = 0; lane < LANES; lane++) LANE(bases, lane) = pow(LANE(bases, lane), exponent);
    return bases;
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

FUNCTION Points towardEach(Points from, Points to, Reals fraction) {
    return plus(from, times(minus(to, from), fraction));
}
