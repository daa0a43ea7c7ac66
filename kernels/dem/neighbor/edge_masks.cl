// Edge masks: for each pair of parts, a bit for every edge that may meet the other part before the next rebuild.
//
// An edge outside the mask has no segment in the overlap, and its line cuts nothing from it, provided the two parts
// are within reach of each other. So masks save work and change no bit. EdgeMasks.java checks them.
#include "dem/body/bodies.cl"

// A convex part of each of two bodies, and the slots of those bodies.
typedef struct {
    int2 parts;
    int2 bodies;
} PartPair;

typedef struct {
    int firstCorner;  // of the part
    int edges;
} EdgeMask;

FUNCTION EdgeMask wholeMask(int2 span) {
    EdgeMask mask = {span.x, (1 << span.y) - 1};
    return mask;
}

// A little more than the skin, within which a listed pair is known to lie only up to rounding.
#define MASK_REACH ((real)1.1 * SKIN)

// Leaves out each edge of a part that has both ends out of reach beyond the line of one edge of the other part.
// Unless the parts are known to be `near`, it leaves out none if all the corners are out of reach.
FUNCTION EdgeMask maskOf(Parts parts, Body body, int part, Body otherBody, int otherPart, bool near) {
    int2 own = cornersOf(parts, part);
    int2 other = cornersOf(parts, otherPart);
    real2 centre = unrotate2(offsetOf(otherBody, body), body.heading);
    real2 turn = unrotate2(otherBody.heading, body.heading);
    EdgeMask mask = wholeMask(own);
    int outOfReach = 0;
    for (int side = 0; side < other.y && own.y > 0; side++) {
        real2 start = parts.corners[other.x + side];
        real2 along = rotate2(parts.corners[other.x + (side + 1 < other.y ? side + 1 : 0)] - start, turn);
        real limit = cross2(along, rotate2(start, turn) + centre) - MASK_REACH * length2(along);
        int beyond = 0;
        for (int index = 0; index < own.y; index++)
            beyond |= (cross2(along, parts.corners[own.x + index]) < limit) << index;
        outOfReach |= beyond;
        mask.edges &= ~(beyond & (beyond >> 1 | beyond << (own.y - 1)));
    }
    return mask.edges == 0 || (!near && outOfReach == wholeMask(own).edges) ? wholeMask(own) : mask;
}

KERNEL findEdgeMasks(int items, BODY_PARAMETERS, GLOBAL const PartPair* partPairs, GLOBAL EdgeMask* edgeMasks) {
    int index = ITEM;
    if (index >= items) return;
    Bodies bodies = BODIES;
    Body a = bodyAt(bodies, partPairs[index].bodies.x);
    Body b = bodyAt(bodies, partPairs[index].bodies.y);
    int2 parts = partPairs[index].parts;
    edgeMasks[2 * index] = maskOf(bodies.parts, a, parts.x, b, parts.y, true);
    edgeMasks[2 * index + 1] = maskOf(bodies.parts, b, parts.y, a, parts.x, true);
}
