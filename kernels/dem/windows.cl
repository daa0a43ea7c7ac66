// Windows: for each pair of parts, a bit for every edge that may meet the other part before the next listing.
//
// An edge outside the window has no stretch in the overlap, and its line cuts nothing from it, provided the two parts
// are within reach of each other. So windows save work and change no bit, and the reference does without them.

#include "dem/bodies.cl"

typedef struct {
    int firstCorner;  // of the part
    int edges;
} Window;

FUNCTION Window wholeWindow(int2 span) {
    Window window = {span.x, (1 << span.y) - 1};
    return window;
}

// A little more than the skin, within which a listed pair is known to lie only up to rounding.
#define WINDOW_REACH ((real)1.1 * SKIN)

// Leaves out each edge of a part that has both ends out of reach beyond the line of one edge of the other part.
FUNCTION Window windowOf(Parts parts, Body body, int part, Body otherBody, int otherPart) {
    int2 own = parts.span[part];
    int2 other = parts.span[otherPart];
    real2 centre = unrotate2(offsetOf(otherBody, body), body.heading);
    real2 turn = unrotate2(otherBody.heading, body.heading);
    Window window = wholeWindow(own);
    for (int side = 0; side < other.y && own.y > 0; side++) {
        real2 start = parts.corners[other.x + side];
        real2 along = rotate2(parts.corners[other.x + (side + 1 < other.y ? side + 1 : 0)] - start, turn);
        real limit = cross2(along, rotate2(start, turn) + centre) - WINDOW_REACH * length2(along);
        int beyond = 0;
        for (int index = 0; index < own.y; index++)
            beyond |= (cross2(along, parts.corners[own.x + index]) < limit) << index;
        window.edges &= ~(beyond & (beyond >> 1 | beyond << (own.y - 1)));
    }
    return window.edges == 0 ? wholeWindow(own) : window;
}

KERNEL findWindows(
    int items,
    int floes,
    BODY_PARAMETERS,
    GLOBAL const int2* partPairs,
    GLOBAL const int2* partPairBodies,
    GLOBAL Window* windows) {
    int index = ITEM;
    if (index >= items) return;
    Bodies bodies = BODIES;
    Body a = bodyAt(bodies, partPairBodies[index].x);
    Body b = bodyAt(bodies, partPairBodies[index].y);
    int2 parts = partPairs[index];
    windows[2 * index] = windowOf(bodies.parts, a, parts.x, b, parts.y);
    windows[2 * index + 1] = windowOf(bodies.parts, b, parts.y, a, parts.x);
}
