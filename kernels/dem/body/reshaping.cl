// What follows from a change of a floe's outline. Reference: Reshaping.java.

#include "dem/body/bodies.cl"
#include "geometry/polygon.cl"

FUNCTION void loadPart(Ring* ring, Parts parts, int part) {
    int2 span = cornersOf(parts, part);
    ring->count = span.y;
    for (int index = 0; index < span.y; index++) ring->corner[index] = widen(parts.corners[span.x + index]);
}

// The same in the map's axes, less an offset.
FUNCTION void loadTurnedPart(Ring* ring, Parts parts, int part, real2 heading, double2 offset) {
    loadPart(ring, parts, part);
    for (int index = 0; index < ring->count; index++)
        ring->corner[index] = rotateDouble(ring->corner[index], widen(heading)) - offset;
}

FUNCTION void dropFlattestCorner(Ring* ring) {
    int flattest = 0;
    double smallest = INFINITY;
    for (int index = 0; index < ring->count; index++) {
        double2 before = ring->corner[(index + ring->count - 1) % ring->count];
        double twiceArea =
            crossDouble(ring->corner[index] - before, ring->corner[following(index, ring->count)] - before);
        flattest = twiceArea < smallest ? index : flattest;
        smallest = minDouble(twiceArea, smallest);
    }
    ring->count--;
    for (int index = flattest; index < ring->count; index++) ring->corner[index] = ring->corner[index + 1];
}

FUNCTION bool hasShortEdge(const Ring* ring, double size) {
    bool found = false;
    for (int index = 0; index < ring->count; index++) {
        found |= lengthDouble(ring->corner[following(index, ring->count)] - ring->corner[index]) < SHORTEST_EDGE * size;
    }
    return found;
}

// Drops corners until the rest fit and no edge is very short, since the direction of such an edge is mostly rounding.
FUNCTION void simplify(Ring* ring, int room, double size) {
    while (ring->count > room || (ring->count > 3 && hasShortEdge(ring, size))) dropFlattestCorner(ring);
    if (ring->count < 3 || hasShortEdge(ring, size)) ring->count = 0;
}

#define SHAPE_PARAMETERS                                                                               \
    GLOBAL const int2 *bodyParts, GLOBAL const real2 *heading, GLOBAL const int2 *partCorners,         \
        GLOBAL int *cornerCount, GLOBAL real2 *corners, GLOBAL double2 *position, GLOBAL double *spin, \
        GLOBAL real *size, GLOBAL real *thickness, GLOBAL real *radius, GLOBAL real2 *centroidShift,   \
        GLOBAL real2 *firstArm, GLOBAL real2 *secondArm
#define SHAPE_ARGUMENTS                                                                                            \
    bodyParts, heading, partCorners, cornerCount, corners, position, spin, size, thickness, radius, centroidShift, \
        firstArm, secondArm

// Moves a floe's centroid to that of its new parts, which have been stored in its old axes and have these moments.
FUNCTION void recentre(int floe, Moments moments, SHAPE_PARAMETERS) {
    double2 centroid = moments.first * (1 / moments.area);
    real reach = 0;
    for (int part = bodyParts[floe].x; part < bodyParts[floe].x + bodyParts[floe].y; part++) {
        for (int index = partCorners[part].x; index < partCorners[part].x + cornerCount[part]; index++) {
            corners[index] = narrow(widen(corners[index]) - centroid);
            reach = maxReal(reach, length2(corners[index]));
        }
        corners[partCorners[part].x + cornerCount[part]] = corners[partCorners[part].x];
    }
    double xx = moments.xx / moments.area - centroid.x * centroid.x;
    double xy = moments.xy / moments.area - centroid.x * centroid.y;
    double yy = moments.yy / moments.area - centroid.y * centroid.y;
    spin[floe] *= (dot2(firstArm[floe], firstArm[floe]) + dot2(secondArm[floe], secondArm[floe])) / 2 / (xx + yy);
    thickness[floe] = (real)(thickness[floe] * ((double)size[floe] * size[floe] / moments.area));
    size[floe] = (real)sqrt(moments.area);
    radius[floe] = reach;
    firstArm[floe] = narrow(makeDouble2(xx, xy) * sqrt(2 / xx));
    secondArm[floe] = makeReal2(0, sqrt(2 * (yy - xy * xy / xx)));
    position[floe] = wrap(position[floe] + rotateDouble(centroid, widen(heading[floe])));
    centroidShift[floe] = centroidShift[floe] + narrow(centroid);
}
