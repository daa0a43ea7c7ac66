// Pairs of bodies, one a lane, as their forces see them. Reference: Pair.java.
#include "dem/body/bodies.cl"
#include "dem/body/packed_state.cl"
#include "forcing/environment_lanes.cl"

typedef struct {
    IntPairs slots;
    BodyLanes first;
    BodyLanes second;
    Points velocity;   // of the first, less that of the second
    Points offset;     // from the second's centroid to the first's
    Points lever;      // the same, but zero for a still body
    Reals size;        // the lesser; 0 where either is not present
    Reals thickness;   // the lesser
    Reals ridgingIce;  // the same, or less where either has young ice
    Reals travel;      // of both together, since the neighbour list was built
    Mask still;        // whether the second is a still body
    Mask tracked;      // or a structure
} PairKinematics;

// From some points to the centroids of the first bodies.
FUNCTION Points offsetsFrom(DoublePoints points, const PairKinematics* pair, GLOBAL const double2* position) {
    return narrowEach(nearestImageEach(minusDoubles(gatherDoublePoints(position, pair->slots.x), points)));
}

FUNCTION Reals ridgingIceOf(BodyLanes body) {
    if (!GROWING) return body.thickness;
    return body.ridgingThickness > 0 ? minEach(body.ridgingThickness, body.thickness) : body.thickness;
}

FUNCTION PairKinematics
kinematicsOf(IntPairs slots, int freeBodies, int movingBodies, GLOBAL const PackedBody* packedBodies) {
    DoubleQuads firstMotion;
    DoubleQuads secondMotion;
    BodyLanes a = gatherPacked(packedBodies, slots.x, &firstMotion);
    BodyLanes b = gatherPacked(packedBodies, slots.y, &secondMotion);
    DoubleQuads rows = {
        minusDoubles(firstMotion.first, secondMotion.first), minusDoubles(firstMotion.second, secondMotion.second)};
    DoubleQuads difference = unzipDoubleQuads(rows);
    Points offset = narrowEach(nearestImageEach(difference.first));
    Mask still = toReals(slots.y - movingBodies) >= 0;
    PairKinematics pair = {
        slots,
        a,
        b,
        narrowEach(difference.second),
        offset,
        choose(still, ZEROS, offset),
        minEach(a.size, b.size),
        minEach(a.thickness, b.thickness),
        minEach(ridgingIceOf(a), ridgingIceOf(b)),
        a.travel + b.travel,
        still,
        (toReals(slots.y - freeBodies) >= 0) & (toReals(slots.y - movingBodies) < 0)};
    return pair;
}

// The velocity of the first relative to the second at a point, which is given from the first's centroid.
FUNCTION Points relativeVelocity(const PairKinematics* pair, Points point) {
    return minus(
        plus(pair->velocity, times(perpendicularEach(point), pair->first.spin)),
        times(perpendicularEach(plus(point, pair->lever)), pair->second.spin));
}
