// Gilbert, Johnson and Keerthi's distance test, on the convex hulls of two bodies or of some of their parts. Reference:
// Gjk.java.

#include "dem/body/bodies.cl"

// The corner of a body that lies farthest along a direction, both in the domain's axes.
FUNCTION real2 support(Parts parts, Body body, real2 direction) {
    real2 along = unrotate2(direction, body.heading);
    real2 best = ZERO;
    real farthest = -INFINITY;
    for (int part = body.parts.x; part < body.parts.x + body.parts.y; part++) {
        int2 span = cornersOf(parts, part);
        for (int index = span.x; index < span.x + span.y; index++) {
            real reach = dot2(parts.corners[index], along);
            best = reach > farthest ? parts.corners[index] : best;
            farthest = maxReal(reach, farthest);
        }
    }
    return rotate2(best, body.heading);
}

FUNCTION real2 nearestToOrigin(real2 from, real2 to) {
    real2 along = to - from;
    real fraction = -dot2(from, along) / dot2(along, along);
    return fraction > 0 ? toward(from, to, minReal(fraction, 1)) : from;
}

// Whether the hulls may lie within a distance of each other. "No" is always proved, by a separating direction.
FUNCTION bool mayBeWithin(Parts parts, Body a, Body b, real distance) {
    real2 offset = offsetOf(a, b);
    // A segment in the set of differences a − b, and its point nearest the origin.
    real2 first = offset + support(parts, a, offset * (real)-1) - support(parts, b, offset);
    real2 second = first;
    real2 nearest = first;
    for (int iteration = 0; iteration < GJK_ITERATIONS; iteration++) {
        real gap = length2(nearest);
        if (gap <= distance) return true;
        real2 extreme = offset + support(parts, a, nearest * (real)-1) - support(parts, b, nearest);
        if (dot2(extreme, nearest) > distance * gap) return false;

        real side = cross2(first, second);
        if (side * cross2(second, extreme) > 0 && side * cross2(extreme, first) > 0) return true;
        real2 viaFirst = nearestToOrigin(first, extreme);
        real2 viaSecond = nearestToOrigin(second, extreme);
        bool keepFirst = dot2(viaFirst, viaFirst) < dot2(viaSecond, viaSecond);
        first = keepFirst ? first : second;
        second = extreme;
        nearest = keepFirst ? viaFirst : viaSecond;
    }
    return true;
}
