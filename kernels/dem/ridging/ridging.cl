// Cuts deep plastic overlap out of a floe's outline, and piles its ice on the rest. Reference: Ridging.java.

#include "dem/body/reshaping.cl"
#include "dem/bond/bond.cl"
#include "dem/contact/law.cl"
#include "dem/neighbor/pairs.cl"
#include "dem/neighbor/edge_masks.cl"
#include "dem/ridging/cut.cl"

// A cut in double. Which floe is cheaper to cut is often a near tie, and must not depend on the precision.
typedef struct {
    double2 point;
    double2 normal;
} Line;

// Fills the ring with what is left of a part, and returns whether anything was cut.
FUNCTION bool cutPart(Ring* ring, Parts parts, int part, Line cut) {
    loadPart(ring, parts, part);
    return cutRing(ring, cut.point, cut.normal);
}

FUNCTION Moments momentsAfter(Parts parts, int2 range, Line cut) {
    Moments sum = NO_MOMENTS;
    Ring ring;
    for (int part = range.x; part < range.x + range.y; part++) {
        cutPart(&ring, parts, part, cut);
        sum = addMoments(sum, &ring);
    }
    return sum;
}

// A floe of one part can give up a corner for a new one. Among several parts that would open a crack between them.
FUNCTION bool hasRoom(Parts parts, int2 range, Line cut) {
    Ring ring;
    bool fits = true;
    for (int part = range.x; part < range.x + range.y; part++) {
        cutPart(&ring, parts, part, cut);
        fits &= ring.count <= roomOf(parts, part);
    }
    return fits || range.y == 1;
}

// The cut through a contact's middle, for the first or second body of the pair.
FUNCTION Line cutThrough(ContactRecord record, Body a, Body b, bool second) {
    double2 lever = second && b.kind != BODY_STILL ? nearestImage(a.position - b.position) : makeDouble2(0, 0);
    double2 heading = widen(second ? b.heading : a.heading);
    Line cut = {
        unrotateDouble(widen(record.point) + lever, heading),
        unrotateDouble(widen(record.face) * (second ? -1.0 : 1.0), heading)};
    return cut;
}

FUNCTION real ridgingIce(real thickness, real young) {
    return young > 0 ? minReal(young, thickness) : thickness;
}

// The thinner ice fails as soon as the contact has ridged. Other ice fails only under its own ridging load.
FUNCTION bool fails(Body body, real thinner, real ridged, real lineLoad) {
    if (body.kind != BODY_FREE) return false;
    Reals pressure = ridgingPressure(ALL(body.thickness), ALL(ridged));
    return (ridged > 0 && body.thickness <= thinner) || lineLoad >= OVERLOAD * body.thickness * LANE(pressure, 0);
}

// The volume that a cut would move, or infinity where it is not allowed.
FUNCTION double costOf(Parts parts, Body body, Line cut, real minimumArea, double overlapArea) {
    Line none = {makeDouble2(0, 0), makeDouble2(0, 0)};
    Moments before = momentsAfter(parts, body.parts, none);
    Moments after = momentsAfter(parts, body.parts, cut);
    double removed = before.area - after.area;
    bool allowed = removed > 0 && removed <= MOST_REMOVED * overlapArea && after.area >= minimumArea &&
                   hasRoom(parts, body.parts, cut) &&
                   slenderness(after) <= maxDouble(slenderness(before), MOST_SLENDERNESS);
    return allowed ? removed * body.thickness : INFINITY;
}

// Each floe takes the deepest of the ridges in which it is the cheaper one to cut.
KERNEL planCuts(
    int items,
    BODY_PARAMETERS,
    PAIR_LIST_PARAMETERS,
    GLOBAL const real* minimumArea,
    GLOBAL const real* ridgingThickness,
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
        // From here on, a body's thickness is that of the ice that ridges first.
        a.thickness = ridgingIce(a.thickness, ridgingThickness[pairBodies[row].x]);
        b.thickness = ridgingIce(b.thickness, ridgingThickness[pairBodies[row].y]);
        real smaller = minReal(a.size, b.size);
        real plastic = minReal(contactStates[row].restDepth, record.depth);
        if (plastic <= maxReal(CUT_DEPTH * smaller, deepest) ||
            (b.kind == BODY_TRACKED && smaller / (2 * b.radius) > 1))
            continue;
        real lineLoad = -dot2(loads[2 * row].force, record.face) / dot2(record.face, record.face);
        double costs[2];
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
            Line cut = cutThrough(record, a, b, second);
            chosen.point = narrow(cut.point);
            chosen.normal = narrow(cut.normal);
            deepest = plastic;
        }
    }
    cuts[floe] = chosen;
}

KERNEL cutFloes(int items, GLOBAL Cut* cuts, SHAPE_PARAMETERS) {
    int floe = ITEM;
    if (floe >= items || isNone(cuts[floe])) return;
    Parts parts = {partCorners, cornerCount, corners};
    int2 range = bodyParts[floe];
    Line cut = {widen(cuts[floe].point), widen(cuts[floe].normal)};
    Moments moments = NO_MOMENTS;
    Ring ring;
    for (int part = range.x; part < range.x + range.y; part++) {
        if (cutPart(&ring, parts, part, cut)) simplify(&ring, roomOf(parts, part), size[floe]);
        moments = addMoments(moments, &ring);
        cornerCount[part] = ring.count;
        for (int index = 0; index < ring.count; index++)
            corners[partCorners[part].x + index] = narrow(ring.corner[index]);
    }

    // From here the cut is kept in the axes that the floe began with, as the ends of its bonds are.
    cuts[floe].point = cuts[floe].point + centroidShift[floe];
    recentre(floe, moments, SHAPE_ARGUMENTS);
}

// A cut numbers a floe's edges afresh.
KERNEL renewEdgeMasks(
    int items,
    int freeBodies,
    BODY_PARAMETERS,
    GLOBAL const Cut* cuts,
    GLOBAL const PartPair* partPairs,
    GLOBAL EdgeMask* edgeMasks) {
    int index = ITEM;
    if (index >= items) return;
    Bodies bodies = BODIES;
    PartPair both = partPairs[index];
    bool firstCut = !isNone(cuts[both.bodies.x]);
    bool secondCut = both.bodies.y < freeBodies && !isNone(cuts[both.bodies.y]);
    if (!firstCut && !secondCut) return;
    Body a = bodyAt(bodies, both.bodies.x);
    Body b = bodyAt(bodies, both.bodies.y);
    if (firstCut) edgeMasks[2 * index] = maskOf(bodies.parts, a, both.parts.x, b, both.parts.y, false);
    if (secondCut) edgeMasks[2 * index + 1] = maskOf(bodies.parts, b, both.parts.y, a, both.parts.x, false);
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
