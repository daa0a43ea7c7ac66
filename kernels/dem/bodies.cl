// Bodies and their outlines. The floes come first, in an order that changes; the convex pieces of land and walls
// follow, and stay in place. Twin: Body.java.

#include "forcing/environment.cl"

typedef struct {
    double2 position;  // of the centroid, m
    real2 heading;     // cosine and sine of the angle
    double2 velocity;  // on the map, m/s
    real spin;         // rad/s
    real size;         // the root of the area, m
    real thickness;    // m
    real radius;       // of the bounding circle, m
    real2 shift;       // how far ridging has moved the centroid, in the body's axes, m
    int2 parts;        // the first convex part, and their number
    bool fixed;
} Body;

// Convex parts, in their body's axes about its centroid. A copy of the first corner follows the last.
typedef struct {
    GLOBAL const int2* span;  // the first corner, and their number
    GLOBAL const real2* corners;
} Parts;

#define BODY_PARAMETERS                                                                                              \
    GLOBAL const double2 *position, GLOBAL const real2 *heading, GLOBAL const double2 *velocity,                     \
        GLOBAL const double *spin, GLOBAL const real *size, GLOBAL const real *thickness, GLOBAL const real *radius, \
        GLOBAL const real2 *shift, GLOBAL const int2 *bodyParts, GLOBAL const int2 *partSpan,                        \
        GLOBAL const real2 *corners

// Everything that BODY_PARAMETERS names, for passing on to functions.
typedef struct {
    GLOBAL const double2* position;
    GLOBAL const real2* heading;
    GLOBAL const double2* velocity;
    GLOBAL const double* spin;
    GLOBAL const real* size;
    GLOBAL const real* thickness;
    GLOBAL const real* radius;
    GLOBAL const real2* shift;
    GLOBAL const int2* bodyParts;
    Parts parts;
    int floes;
} Bodies;

#define BODIES \
    { position, heading, velocity, spin, size, thickness, radius, shift, bodyParts, {partSpan, corners}, floes }

FUNCTION Body bodyAt(Bodies bodies, int slot) {
    Body body = {bodies.position[slot],  bodies.heading[slot],   bodies.velocity[slot], (real)bodies.spin[slot],
                 bodies.size[slot],      bodies.thickness[slot], bodies.radius[slot],   bodies.shift[slot],
                 bodies.bodyParts[slot], slot >= bodies.floes};
    return body;
}

// From the centroid of b to that of a.
FUNCTION real2 offsetOf(Body a, Body b) {
    return narrow(nearestImage(a.position - b.position));
}

// The same for forces, where a fixed body is given a's centroid: which of its pieces stands for it must not matter.
FUNCTION real2 leverOf(Body a, Body b) {
    return b.fixed ? ZERO : offsetOf(a, b);
}
