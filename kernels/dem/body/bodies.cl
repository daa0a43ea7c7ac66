// Bodies and their outlines. The first freeBodies slots hold floes, tracked bodies follow up to movingBodies, and the
// still pieces of land and wall come last. Reference: Bodies.java, Body.java and Outlines.java.
#include "forcing/environment.cl"

typedef struct {
    double2 position;     // of the centroid, m
    real2 heading;        // cosine and sine of the angle
    real size;            // the root of the area, m
    real thickness;       // m
    real radius;          // of the bounding circle, m
    real2 centroidShift;  // how far ridging has moved the centroid, in the body's axes, m
    int2 parts;           // the first convex part, and their number
    int kind;             // BODY_FREE and so on
} Body;

// Convex parts, in their body's axes about its centroid. A copy of the first corner follows the last.
typedef struct {
    GLOBAL const int2* rings;  // the first corner, and the length of the list, spare room included
    GLOBAL const int* counts;
    GLOBAL const real2* corners;
} Parts;

// A part's first corner, and their number.
FUNCTION int2 cornersOf(Parts parts, int part) {
    return makeInt2(parts.rings[part].x, parts.counts[part]);
}

// The most corners that a part may come to have.
FUNCTION int roomOf(Parts parts, int part) {
    return parts.rings[part].y - 1;
}

#define BODY_PARAMETERS                                                                             \
    GLOBAL const double2 *position, GLOBAL const real2 *heading, GLOBAL const real *size,           \
        GLOBAL const real *thickness, GLOBAL const real *radius, GLOBAL const real2 *centroidShift, \
        GLOBAL const int2 *bodyParts, GLOBAL const int *kind, GLOBAL const int2 *partCorners,       \
        GLOBAL const int *cornerCount, GLOBAL const real2 *corners

// Everything that BODY_PARAMETERS names, for passing on to functions.
typedef struct {
    GLOBAL const double2* position;
    GLOBAL const real2* heading;
    GLOBAL const real* size;
    GLOBAL const real* thickness;
    GLOBAL const real* radius;
    GLOBAL const real2* centroidShift;
    GLOBAL const int2* bodyParts;
    GLOBAL const int* kind;
    Parts parts;
} Bodies;

#define BODIES                                                                        \
    {                                                                                 \
        position, heading, size, thickness, radius, centroidShift, bodyParts, kind, { \
            partCorners, cornerCount, corners                                         \
        }                                                                             \
    }

FUNCTION Body bodyAt(Bodies bodies, int slot) {
    Body body = {bodies.position[slot], bodies.heading[slot],       bodies.size[slot],      bodies.thickness[slot],
                 bodies.radius[slot],   bodies.centroidShift[slot], bodies.bodyParts[slot], bodies.kind[slot]};
    return body;
}

// From the centroid of b to that of a.
FUNCTION real2 offsetOf(Body a, Body b) {
    return narrow(nearestImage(a.position - b.position));
}

// The same for forces. It is zero for a still body, since it must not matter which piece stands for that.
FUNCTION real2 leverOf(Body a, Body b) {
    return b.kind == BODY_STILL ? ZERO : offsetOf(a, b);
}
