// The outline that a convex floe would have if the leads beside it froze. Reference: GrownOutline.java.

#include "dem/body/reshaping.cl"
#include "dem/neighbor/pairs.cl"

// The direction along which two parts are farthest apart, and where each ends along it.
typedef struct {
    double2 normal;
    double own;
    double other;
    bool ownFace;
} Axis;

FUNCTION double gapOf(Axis axis) {
    return axis.other - axis.own;
}

// The same for the second part, about its centroid.
FUNCTION Axis reversed(Axis axis, double2 offset) {
    double shift = dotDouble(axis.normal, offset);
    Axis other = {axis.normal * -1.0, -axis.other - shift, -axis.own - shift, !axis.ownFace};
    return other;
}

FUNCTION double2 outwardOf(const Ring* ring, int index) {
    double2 edge = ring->corner[following(index, ring->count)] - ring->corner[index];
    return makeDouble2(edge.y, -edge.x);
}

FUNCTION Axis bestFace(const Ring* part, const Ring* other) {
    Axis best = {makeDouble2(0, 0), 0, -INFINITY, true};
    for (int index = 0; index < part->count; index++) {
        double2 normal = outwardOf(part, index) * (1 / lengthDouble(outwardOf(part, index)));
        Axis axis = {normal, dotDouble(part->corner[index], normal), -supportOf(other, normal * -1.0), true};
        if (gapOf(axis) > gapOf(best)) best = axis;
    }
    return best;
}

FUNCTION void clipGrown(Ring* grown, double2 normal, double distance, int room) {
    cutRing(grown, normal * distance, normal);
    while (grown->count > 2 * room) dropFlattestCorner(grown);
    if (grown->count < 3) grown->count = 0;
}

FUNCTION double areaBeyond(const Ring* part, double2 normal, double distance) {
    Ring beyond;
    copyRing(&beyond, part);
    cutRing(&beyond, normal * distance, normal * -1.0);
    return areaOf(&beyond);
}

// A corner that is pressed into a neighbour would widen, so it is blunted until it holds the area that it did.
FUNCTION void clipByAxis(Ring* grown, const Ring* old, Axis axis, double shareOfGap, real2 heading, int room) {
    double2 normal = unrotateDouble(axis.normal, widen(heading));
    clipGrown(grown, normal, axis.own + maxDouble(gapOf(axis), 0) * shareOfGap, room);
    if (gapOf(axis) >= 0 || axis.ownFace) return;
    double wanted = areaBeyond(old, normal, axis.other);
    double depth = -gapOf(axis);
    for (int iteration = 0; iteration < BLUNTING_ITERATIONS; iteration++) {
        double area = areaBeyond(grown, normal, axis.other);
        if (area <= wanted) return;
        depth *= wanted / area;
        clipGrown(grown, normal, axis.other + depth, room);
    }
}

FUNCTION void clipByPair(Ring* grown, const Ring* old, Parts parts, Body a, Body b, bool owned, int room) {
    double2 offset = nearestImage(a.position - b.position);
    Ring first;
    Ring second;
    for (int index = 0; index < a.parts.y * b.parts.y; index++) {
        loadTurnedPart(&first, parts, a.parts.x + index / b.parts.y, a.heading, makeDouble2(0, 0));
        loadTurnedPart(&second, parts, b.parts.x + index % b.parts.y, b.heading, offset);
        if (first.count == 0 || second.count == 0) continue;
        Axis axis = bestFace(&first, &second);
        Axis ofSecond = reversed(bestFace(&second, &first), makeDouble2(0, 0));
        if (gapOf(ofSecond) > gapOf(axis)) axis = ofSecond;
        if (!owned) axis = reversed(axis, offset);
        clipByAxis(grown, old, axis, b.kind == BODY_FREE ? 0.5 : 1, owned ? a.heading : b.heading, room);
    }
}

FUNCTION void clipBySides(Ring* grown, const Ring* old, Body floe, int room) {
    for (int side = 0; side < 4; side++) {
        double sign = side < 2 ? -1 : 1;
        double2 outward = side % 2 == 0 ? makeDouble2(sign, 0) : makeDouble2(0, sign);
        double2 corner = side < 2 ? makeDouble2(MIN_X, MIN_Y) : makeDouble2(MAX_X, MAX_Y);
        double2 normal = unrotateDouble(outward, widen(floe.heading));
        clipGrown(grown, normal, maxDouble(dotDouble(corner - floe.position, outward), supportOf(old, normal)), room);
    }
}

// What of the grown outline lies within the old one, enlarged by a factor.
FUNCTION void clipByOld(Ring* part, const Ring* grown, const Ring* old, double factor) {
    copyRing(part, grown);
    for (int index = 0; index < old->count; index++) cutRing(part, old->corner[index] * factor, outwardOf(old, index));
}

FUNCTION void gainAtMost(Ring* grown, const Ring* old, double mostGain, double fullFactor, int room) {
    double mostArea = areaOf(old) + mostGain;
    if (areaOf(grown) <= mostArea) return;
    simplify(grown, room, 0);
    double low = 1;
    double high = fullFactor;
    Ring part;
    for (int bisection = 0; bisection < BISECTIONS; bisection++) {
        double middle = (low + high) / 2;
        clipByOld(&part, grown, old, middle);
        bool fits = areaOf(&part) <= mostArea;
        low = fits ? middle : low;
        high = fits ? high : middle;
    }
    clipByOld(&part, grown, old, low);
    copyRing(grown, &part);
}

FUNCTION void findGrownOutline(
    Ring* grown,
    const Ring* old,
    Bodies bodies,
    int slot,
    PairList list,
    GLOBAL const int2* pairBodies,
    double mostGain) {
    Body floe = bodyAt(bodies, slot);
    int room = roomOf(bodies.parts, floe.parts.x);
    double factor = maxDouble(minDouble(floe.radius + LONGEST_TRAVEL, LARGEST_RADIUS) / floe.radius, 1);
    grown->count = old->count;
    for (int index = 0; index < old->count; index++) grown->corner[index] = old->corner[index] * factor;
    for (int index = 0; index < list.count; index++) {
        int2 slots = pairBodies[pairAt(list, index)];
        clipByPair(grown, old, bodies.parts, bodyAt(bodies, slots.x), bodyAt(bodies, slots.y), slots.x == slot, room);
    }
    if (BOUNDARY == BOUNDARY_OPEN) clipBySides(grown, old, floe, room);
    gainAtMost(grown, old, mostGain, factor, room);
    simplify(grown, room, floe.size);
}
