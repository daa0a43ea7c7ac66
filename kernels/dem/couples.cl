// Pairs of bodies, one a lane, as forces see them. Twin: Pair.java.

#include "forcing/environment_lanes.cl"
#include "dem/bodies.cl"

// What a pair needs of a body, side by side so that one read fetches it. In mixed precision it is one line of a cache.
typedef struct {
    double2 position;
    double2 velocity;
    real2 heading;
    real spin;
    real size;  // 0 where the body is not present
    real2 shift;
    real thickness;
    real travel;
} Traits;

#define TRAITS_OF(body)                                                                                               \
    {                                                                                                                 \
        position[body], velocity[body], heading[body], (real)spin[body], present[body] ? size[body] : 0, shift[body], \
            thickness[body], (real)travel[body]                                                                       \
    }

// For whatever changes a body other than a move or the halo, which keep its traits themselves.
KERNEL describeBodies(
    int items, BODY_PARAMETERS, GLOBAL const int* present, GLOBAL const double* travel, GLOBAL Traits* traits) {
    int body = ITEM;
    if (body >= items) return;
    Traits own = TRAITS_OF(body);
    traits[body] = own;
}

// The same from lanes, for the bodies from first on.
FUNCTION void storeTraits(GLOBAL Traits* first, DoubleQuads motion, Octets rest) {
    motion = zipDoubleQuads(motion);
    rest = zipOctets(rest);
    EACH_LANE (lane) {
        putFour(Doubles, (GLOBAL double*)(first + lane), (double*)&motion + 4 * lane);
        putEight((GLOBAL real*)&first[lane].heading, (real*)&rest + 8 * lane);
    }
}

// The traits of one body a lane, with its position and velocity still as they lie.
typedef struct {
    DoubleQuads motion;
    Octets rest;
} Gathered;

FUNCTION Gathered gatherTraits(GLOBAL const Traits* traits, Ints slots) {
    IN_MEMORY Ints held = slots;
    DoubleQuads motion;
    Octets rows;
    EACH_LANE (lane) {
        GLOBAL const Traits* own = traits + INDEX(held, lane);
        copyFour(Doubles, (double*)&motion + 4 * lane, (GLOBAL const double*)own);
        copyEight((real*)&rows + 8 * lane, (GLOBAL const real*)&own->heading);
    }
    Gathered gathered = {motion, unzipOctets(rows)};
    return gathered;
}

// One body of each pair.
typedef struct {
    Points heading;
    Points shift;
    Reals spin;
} Sides;

typedef struct {
    IntPairs slots;
    Sides first;
    Sides second;
    Points velocity;  // of the first, less that of the second
    Points offset;    // from the second's centroid to the first's
    Points lever;     // the same, but zero for a fixed body: which of its pieces stands for it must not matter
    Reals size;       // the lesser; 0 where either is not present
    Reals thickness;  // the lesser
    Reals travel;     // of both together, since they were listed
    Mask fixed;       // whether the second is
} Couples;

// From some points to the centroids of the first bodies.
FUNCTION Points offsetsFrom(DoublePoints points, const Couples* couples, GLOBAL const double2* position) {
    return narrowEach(nearestImageEach(minusDoubles(gatherDoublePoints(position, couples->slots.x), points)));
}

FUNCTION Couples couplesAt(IntPairs slots, int floes, GLOBAL const Traits* traits) {
    Gathered a = gatherTraits(traits, slots.x);
    Gathered b = gatherTraits(traits, slots.y);
    DoubleQuads rows = {minusDoubles(a.motion.first, b.motion.first), minusDoubles(a.motion.second, b.motion.second)};
    DoubleQuads difference = unzipDoubleQuads(rows);
    Points offset = narrowEach(nearestImageEach(difference.first));
    Mask fixed = toReals(slots.y - floes) >= 0;
    Couples couples = {
        slots,
        {a.rest.front.first, a.rest.back.first, a.rest.front.second.x},
        {b.rest.front.first, b.rest.back.first, b.rest.front.second.x},
        narrowEach(difference.second),
        offset,
        choose(fixed, ZEROS, offset),
        leastEach(a.rest.front.second.y, b.rest.front.second.y),
        leastEach(a.rest.back.second.x, b.rest.back.second.x),
        a.rest.back.second.y + b.rest.back.second.y,
        fixed};
    return couples;
}

// The velocity of the first relative to the second at a point, which is given from the first's centroid.
FUNCTION Points relativeVelocity(const Couples* couples, Points point) {
    return minus(
        plus(couples->velocity, times(perpendicularEach(point), couples->first.spin)),
        times(perpendicularEach(plus(point, couples->lever)), couples->second.spin));
}
