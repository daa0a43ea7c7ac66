// Cuts deep plastic overlap out of a floe's outline, and piles its ice on the rest. Reference: Ridging.java.

#include "dem/bond/bond.cl"
#include "dem/contact/law.cl"
#include "dem/neighbor/pairs.cl"
#include "dem/neighbor/edge_masks.cl"

// A cut adds one corner, or with rounding at worst doubles them.
typedef struct {
    real2 corner[2 * MOST_CORNERS];
    int count;
} Ring;

FUNCTION int following(int index, int count) {
    return index + 1 == count ? 0 : index + 1;
}

// Integrals of 1, r, x², xy and y² over an outline.
typedef struct {
    real area;
    real2 first;
    real xx;
    real xy;
    real yy;
} Moments;

FUNCTION Moments addMoments(Moments sum, const Ring* ring) {
    for (int index = 0; index < ring->count; index++) {
        real2 from = ring->corner[index];
        real2 to = ring->corner[following(index, ring->count)];
        real2 both = from + to;
        real weight = cross2(from, to);
        sum.area += weight / 2;
        sum.first = sum.first + both * (weight / 6);
        sum.xx += weight / 24 * (from.x * from.x + to.x * to.x + both.x * both.x);
        sum.xy += weight / 24 * (from.x * from.y + to.x * to.y + both.x * both.y);
        sum.yy += weight / 24 * (from.y * from.y + to.y * to.y + both.y * both.y);
    }
    return sum;
}

// The squared radius of gyration over the area: 1/6 for a square, and more for a sliver.
FUNCTION real slenderness(Moments moments) {
    return (moments.xx + moments.yy - dot2(moments.first, moments.first) / moments.area) /
           (moments.area * moments.area);
}

// A line in a floe's axes, and what lies beyond it along the normal is cut off. A zero normal cuts nothing.
typedef struct {
    real2 point;
    real2 normal;
} Cut;

FUNCTION bool isNone(Cut cut) {
    return dot2(cut.normal, cut.normal) == 0;
}

// Fills the ring with what is left of a part, and returns whether anything was cut. Reference: ConvexPolygon.cut.
FUNCTION bool cutPart(Ring* ring, Parts parts, int part, Cut cut) {
    int2 span = cornersOf(parts, part);
    bool whole = true;
    ring->count = 0;
    for (int index = 0; index < span.y; index++) {
        real2 from = parts.corners[span.x + index];
        real2 to = parts.corners[span.x + following(index, span.y)];
        real fromHeight = dot2(from - cut.point, cut.normal);
        real toHeight = dot2(to - cut.point, cut.normal);
        whole &= fromHeight <= 0;
        if (fromHeight <= 0) ring->corner[ring->count++] = from;
        if (fromHeight * toHeight < 0)
            ring->corner[ring->count++] = toward(from, to, fromHeight / (fromHeight - toHeight));
    }
    return !whole;
}

FUNCTION Moments momentsAfter(Parts parts, int2 range, Cut cut) {
    Moments sum = {0, ZERO, 0, 0, 0};
    Ring ring;
    for (int part = range.x; part < range.x + range.y; part++) {
        cutPart(&ring, parts, part, cut);
        sum = addMoments(sum, &ring);
    }
    return sum;
}

// A floe of one part can give up a corner for a new one. Among several parts that would open a crack between them.
FUNCTION bool hasRoom(Parts parts, int2 range, Cut cut) {
    Ring ring;
    bool fits = true;
    for (int part = range.x; part < range.x + range.y; part++) {
        cutPart(&ring, parts, part, cut);
        fits &= ring.count <= roomOf(parts, part);
    }
    return fits || range.y == 1;
}

// The cut through a contact's middle, for the first or second body of the pair.
FUNCTION Cut cutThrough(ContactRecord record, Body a, Body b, bool second) {
    Cut first = {unrotate2(record.point, a.heading), unrotate2(record.face, a.heading)};
    Cut other = {unrotate2(record.point + leverOf(a, b), b.heading), unrotate2(record.face * (real)-1, b.heading)};
    return second ? other : first;
}

// The thinner ice fails as soon as the contact has ridged. Other ice fails only under its own ridging load.
FUNCTION bool fails(Body body, real thinner, real ridged, real lineLoad) {
    if (body.kind != BODY_FREE) return false;
    Reals pressure = ridgingPressure(ALL(body.thickness), ALL(ridged));
    return (ridged > 0 && body.thickness <= thinner) || lineLoad >= body.thickness * LANE(pressure, 0);
}

// The volume that a cut would move, or infinity where it is not allowed.
FUNCTION real costOf(Parts parts, Body body, Cut cut, real minimumArea, real overlapArea) {
    Cut none = {ZERO, ZERO};
    Moments before = momentsAfter(parts, body.parts, none);
    Moments after = momentsAfter(parts, body.parts, cut);
    real removed = before.area - after.area;
    bool allowed = removed > 0 && removed <= MOST_REMOVED * overlapArea && after.area >= minimumArea &&
                   hasRoom(parts, body.parts, cut) &&
                   slenderness(after) <= maxReal(slenderness(before), MOST_SLENDERNESS);
    return allowed ? removed * body.thickness : INFINITY;
}

// Each floe takes the deepest of the ridges in which it is the cheaper one to cut.
KERNEL planCuts(
    int items,
    BODY_PARAMETERS,
    PAIR_LIST_PARAMETERS,
    GLOBAL const real* minimumArea,

    GLOBAL const int2* pairBodies,
    GLOBAL const ContactState* contactStates,
    GLOBAL const ContactRecord* records,
    GLOBAL const Load* loads,
    GLOBAL Cut* cuts) {
    int floe = ITEM;
    if (floe >= items) return;
    Bodies bodies = BODIES;
    PairList list = pairsOf(floe, PAIR_LIST_ARGUMENTS);
    Cut chosen = {ZERO, ZERO};
    real deepest = 0;
    for (int index = 0; index < list.count; index++) {
        int row = pairAt(list, index);
        ContactRecord record = records[row];
        Body a = bodyAt(bodies, pairBodies[row].x);
        Body b = bodyAt(bodies, pairBodies[row].y);
        real smaller = minReal(a.size, b.size);
        real plastic = minReal(contactStates[row].restDepth, record.depth);
        if (plastic <= maxReal(CUT_DEPTH * smaller, deepest)) continue;
        real lineLoad = -dot2(loads[2 * row].force, record.face) / dot2(record.face, record.face);
        real costs[2];
        for (int side = 0; side < 2; side++) {
            real leastLeft = minimumArea[side ? pairBodies[row].y : pairBodies[row].x];
            Body body = side ? b : a;
            costs[side] =
                fails(body, minReal(a.thickness, b.thickness), contactStates[row].ridge, lineLoad)
                    ? costOf(bodies.parts, body, cutThrough(record, a, b, side), leastLeft, record.depth * smaller)
                    : INFINITY;
        }
        bool second = index < list.incomingCount;
        if (second ? costs[1] < costs[0] : costs[0] <= costs[1] && costs[0] < INFINITY) {
            chosen = cutThrough(record, a, b, second);
            deepest = plastic;
        }
    }
    cuts[floe] = chosen;
}

FUNCTION void dropFlattestCorner(Ring* ring) {
    int flattest = 0;
    real smallest = INFINITY;
    for (int index = 0; index < ring->count; index++) {
        real2 before = ring->corner[(index + ring->count - 1) % ring->count];
        real twiceArea = cross2(ring->corner[index] - before, ring->corner[following(index, ring->count)] - before);
        flattest = twiceArea < smallest ? index : flattest;
        smallest = minReal(twiceArea, smallest);
    }
    ring->count--;
    for (int index = flattest; index < ring->count; index++) ring->corner[index] = ring->corner[index + 1];
}

FUNCTION bool hasShortEdge(const Ring* ring, real size) {
    bool found = false;
    for (int index = 0; index < ring->count; index++) {
        found |= length2(ring->corner[following(index, ring->count)] - ring->corner[index]) < SHORTEST_EDGE * size;
    }
    return found;
}

// Drops corners until the rest fit and no edge is very short, since the direction of such an edge is mostly rounding.
FUNCTION void simplify(Ring* ring, int room, real size) {
    while (ring->count > room || (ring->count > 3 && hasShortEdge(ring, size))) dropFlattestCorner(ring);
    if (ring->count < 3 || hasShortEdge(ring, size)) ring->count = 0;
}

KERNEL cutFloes(
    int items,
    GLOBAL Cut* cuts,
    GLOBAL const int2* bodyParts,
    GLOBAL const real2* heading,
    GLOBAL const int2* partCorners,
    GLOBAL int* cornerCount,

    GLOBAL real2* corners,
    GLOBAL double2* position,
    GLOBAL double* spin,
    GLOBAL real* size,
    GLOBAL real* thickness,
    GLOBAL real* radius,
    GLOBAL real2* centroidShift,
    GLOBAL real2* firstArm,
    GLOBAL real2* secondArm) {
    int floe = ITEM;
    if (floe >= items || isNone(cuts[floe])) return;
    Parts parts = {partCorners, cornerCount, corners};
    int2 range = bodyParts[floe];
    Moments moments = {0, ZERO, 0, 0, 0};
    Ring ring;
    for (int part = range.x; part < range.x + range.y; part++) {
        if (cutPart(&ring, parts, part, cuts[floe])) simplify(&ring, roomOf(parts, part), size[floe]);
        moments = addMoments(moments, &ring);
        cornerCount[part] = ring.count;
        for (int index = 0; index < ring.count; index++) corners[partCorners[part].x + index] = ring.corner[index];
    }

    real2 centroid = moments.first * (1 / moments.area);
    real reach = 0;
    for (int part = range.x; part < range.x + range.y; part++) {
        for (int index = partCorners[part].x; index < partCorners[part].x + cornerCount[part]; index++) {
            corners[index] = corners[index] - centroid;
            reach = maxReal(reach, length2(corners[index]));
        }
        corners[partCorners[part].x + cornerCount[part]] = corners[partCorners[part].x];
    }
    real xx = moments.xx / moments.area - centroid.x * centroid.x;
    real xy = moments.xy / moments.area - centroid.x * centroid.y;
    real yy = moments.yy / moments.area - centroid.y * centroid.y;

    spin[floe] *= (dot2(firstArm[floe], firstArm[floe]) + dot2(secondArm[floe], secondArm[floe])) / 2 / (xx + yy);
    thickness[floe] *= size[floe] * size[floe] / moments.area;
    size[floe] = sqrt(moments.area);
    radius[floe] = reach;
    firstArm[floe] = makeReal2(xx, xy) * sqrt(2 / xx);
    secondArm[floe] = makeReal2(0, sqrt(2 * (yy - xy * xy / xx)));
    position[floe] = wrap(position[floe] + widen(rotate2(centroid, heading[floe])));
    // From here the cut is kept in the axes that the floe began with, as the ends of its bonds are.
    cuts[floe].point = cuts[floe].point + centroidShift[floe];
    centroidShift[floe] = centroidShift[floe] + centroid;
}

// A cut numbers a floe's edges afresh, so until the next rebuild all of them are measured.
KERNEL widenEdgeMasks(
    int items,
    int freeBodies,
    GLOBAL const Cut* cuts,
    GLOBAL const int2* partCorners,
    GLOBAL const int* cornerCount,
    GLOBAL const real2* corners,
    GLOBAL const PartPair* partPairs,
    GLOBAL EdgeMask* edgeMasks) {
    int index = ITEM;
    if (index >= items) return;
    Parts parts = {partCorners, cornerCount, corners};
    PartPair both = partPairs[index];
    if (!isNone(cuts[both.bodies.x])) edgeMasks[2 * index] = wholeMask(cornersOf(parts, both.parts.x));
    if (both.bodies.y < freeBodies && !isNone(cuts[both.bodies.y]))
        edgeMasks[2 * index + 1] = wholeMask(cornersOf(parts, both.parts.y));
}

FUNCTION bool removes(Cut cut, double2 end) {
    return dot2(narrow(end) - cut.point, cut.normal) > 0;
}

// Takes what was cut away out of each contact's plastic depth, which leaves its pressure as it was, and breaks the
// bond ends that went with it.
KERNEL settlePairs(
    int items,
    int freeBodies,
    GLOBAL const Overlap* overlaps,
    GLOBAL const real* size,
    GLOBAL const Cut* cuts,
    GLOBAL const int2* pairBodies,
    GLOBAL const ContactRecord* records,
    GLOBAL ContactState* contactStates,
    GLOBAL Bond* bonds) {
    int row = ITEM;
    if (row >= items || records[row].kind == LINK_NONE) return;
    int2 slots = pairBodies[row];
    Cut none = {ZERO, ZERO};
    Cut first = cuts[slots.x];
    Cut second = slots.y < freeBodies ? cuts[slots.y] : none;
    if (isNone(first) && isNone(second)) return;
    if (BONDS && bonds[row].span > 0) {
        for (int end = 0; end < 2; end++) {
            if (removes(first, bonds[row].firstEnd[end]) || removes(second, bonds[row].secondEnd[end]))
                bonds[row].intact[end] = 0;
        }
    } else if (contactStates[row].restDepth > 0) {
        real smaller = minReal(size[slots.x], size[slots.y]);
        real depth = overlaps[row].area / smaller;
        contactStates[row].restDepth = maxReal(contactStates[row].restDepth + depth - records[row].depth, 0);
    }
}
