// Cuts deep plastic overlap out of a floe's outline, and piles its ice on the rest. Twin: Ridging.java.

#include "dem/joint.cl"
#include "dem/pairs.cl"
#include "dem/windows.cl"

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

// Fills the ring with what is left of a part, and returns whether anything was cut. Twin: ConvexPolygon.cut.
FUNCTION bool cutPart(Ring* ring, Parts parts, int part, Cut cut) {
    int2 span = parts.span[part];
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

// A floe of one part can give up a corner for a new one. Among several parts that would open a crack along a seam.
FUNCTION bool hasRoom(Parts parts, GLOBAL const int* partRoom, int2 range, Cut cut) {
    Ring ring;
    bool fits = true;
    for (int part = range.x; part < range.x + range.y; part++) {
        cutPart(&ring, parts, part, cut);
        fits &= ring.count <= partRoom[part];
    }
    return fits || range.y == 1;
}

// The cut through a contact's middle, for the first or second body of the pair.
FUNCTION Cut cutThrough(Record record, Body a, Body b, bool second) {
    Cut first = {unrotate2(record.point, a.heading), unrotate2(record.face, a.heading)};
    Cut other = {unrotate2(record.point + leverOf(a, b), b.heading), unrotate2(record.face * (real)-1, b.heading)};
    return second ? other : first;
}

// The volume that a cut would move, or infinity where it is not allowed.
FUNCTION real costOf(Parts parts, GLOBAL const int* partRoom, Body body, Cut cut, real leastArea, real overlapArea) {
    if (body.fixed) return INFINITY;
    Cut none = {ZERO, ZERO};
    Moments before = momentsAfter(parts, body.parts, none);
    Moments after = momentsAfter(parts, body.parts, cut);
    real removed = before.area - after.area;
    bool allowed = removed > 0 && removed <= MOST_REMOVED * overlapArea && after.area >= leastArea &&
                   hasRoom(parts, partRoom, body.parts, cut) &&
                   slenderness(after) <= greatest(slenderness(before), MOST_SLENDERNESS);
    return allowed ? removed * body.thickness : INFINITY;
}

// Each floe takes the deepest of the ridges in which it is the cheaper one to cut.
KERNEL planCuts(
    int items,
    int floes,
    BODY_PARAMETERS,
    PAIR_LIST_PARAMETERS,
    GLOBAL const real* leastArea,
    GLOBAL const int* partRoom,
    GLOBAL const int2* pairs,
    GLOBAL const History* histories,
    GLOBAL const Record* records,
    GLOBAL Cut* cuts) {
    int floe = ITEM;
    if (floe >= items) return;
    Bodies bodies = BODIES;
    PairList list = pairsOf(floe, pairStart, incomingStart, incoming);
    Cut chosen = {ZERO, ZERO};
    real deepest = 0;
    for (int index = 0; index < list.count; index++) {
        int pair = pairAt(list, index);
        Record record = records[pair];
        Body a = bodyAt(bodies, pairs[pair].x);
        Body b = bodyAt(bodies, pairs[pair].y);
        real smaller = least(a.size, b.size);
        real plastic = least(histories[pair].rest, record.depth);
        if (plastic <= greatest(CUT_DEPTH * smaller, deepest)) continue;
        real costs[2];
        for (int side = 0; side < 2; side++) {
            real leastLeft = leastArea[side ? pairs[pair].y : pairs[pair].x];
            costs[side] = costOf(
                bodies.parts, partRoom, side ? b : a, cutThrough(record, a, b, side), leastLeft,
                record.depth * smaller);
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
        smallest = least(twiceArea, smallest);
    }
    ring->count--;
    for (int index = flattest; index < ring->count; index++) ring->corner[index] = ring->corner[index + 1];
}

FUNCTION bool isCrowded(const Ring* ring, real size) {
    bool crowded = false;
    for (int index = 0; index < ring->count; index++) {
        crowded |= length2(ring->corner[following(index, ring->count)] - ring->corner[index]) < SHORTEST_EDGE * size;
    }
    return crowded;
}

// Drops corners that have no room or crowd each other, since the direction of a very short edge is mostly rounding.
FUNCTION void tidy(Ring* ring, int room, real size) {
    while (ring->count > room || (ring->count > 3 && isCrowded(ring, size))) dropFlattestCorner(ring);
    if (ring->count < 3 || isCrowded(ring, size)) ring->count = 0;
}

KERNEL cutFloes(
    int items,
    GLOBAL Cut* cuts,
    GLOBAL const int2* bodyParts,
    GLOBAL const real2* heading,
    GLOBAL int2* partSpan,
    GLOBAL const int* partRoom,
    GLOBAL real2* corners,
    GLOBAL double2* position,
    GLOBAL double* spin,
    GLOBAL real* size,
    GLOBAL real* thickness,
    GLOBAL real* radius,
    GLOBAL real2* shift,
    GLOBAL real2* firstArm,
    GLOBAL real2* secondArm) {
    int floe = ITEM;
    if (floe >= items || isNone(cuts[floe])) return;
    Parts parts = {partSpan, corners};
    int2 range = bodyParts[floe];
    Moments moments = {0, ZERO, 0, 0, 0};
    Ring ring;
    for (int part = range.x; part < range.x + range.y; part++) {
        if (cutPart(&ring, parts, part, cuts[floe])) tidy(&ring, partRoom[part], size[floe]);
        moments = addMoments(moments, &ring);
        partSpan[part].y = ring.count;
        for (int index = 0; index < ring.count; index++) corners[partSpan[part].x + index] = ring.corner[index];
    }

    real2 centroid = moments.first * (1 / moments.area);
    real reach = 0;
    for (int part = range.x; part < range.x + range.y; part++) {
        for (int index = partSpan[part].x; index < partSpan[part].x + partSpan[part].y; index++) {
            corners[index] = corners[index] - centroid;
            reach = greatest(reach, length2(corners[index]));
        }
        corners[partSpan[part].x + partSpan[part].y] = corners[partSpan[part].x];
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
    // From here the cut is kept in the floe's first axes, as the ends of its joints are.
    cuts[floe].point = cuts[floe].point + shift[floe];
    shift[floe] = shift[floe] + centroid;
}

// A cut numbers a floe's edges afresh, so until the next listing all of them are measured.
KERNEL widenWindows(
    int items,
    int floes,
    GLOBAL const Cut* cuts,
    GLOBAL const int2* partSpan,
    GLOBAL const int2* partPairs,
    GLOBAL const int2* partPairBodies,
    GLOBAL Window* windows) {
    int index = ITEM;
    if (index >= items) return;
    int2 slots = partPairBodies[index];
    if (!isNone(cuts[slots.x])) windows[2 * index] = wholeWindow(partSpan[partPairs[index].x]);
    if (slots.y < floes && !isNone(cuts[slots.y])) windows[2 * index + 1] = wholeWindow(partSpan[partPairs[index].y]);
}

FUNCTION bool removes(Cut cut, double2 end) {
    return dot2(narrow(end) - cut.point, cut.normal) > 0;
}

// Takes what was cut away out of each contact's plastic depth, which leaves its pressure as it was, and breaks the
// joint ends that went with it.
KERNEL settlePairs(
    int items,
    int floes,
    GLOBAL const Overlap* overlaps,
    GLOBAL const real* size,
    GLOBAL const Cut* cuts,
    GLOBAL const int2* pairs,
    GLOBAL const Record* records,
    GLOBAL History* histories,
    GLOBAL Joint* joints) {
    int pair = ITEM;
    if (pair >= items || records[pair].kind == LINK_NONE) return;
    int2 slots = pairs[pair];
    Cut none = {ZERO, ZERO};
    Cut first = cuts[slots.x];
    Cut second = slots.y < floes ? cuts[slots.y] : none;
    if (isNone(first) && isNone(second)) return;
    if (JOINTS && joints[pair].span > 0) {
        for (int end = 0; end < 2; end++) {
            if (removes(first, joints[pair].firstEnd[end]) || removes(second, joints[pair].secondEnd[end]))
                joints[pair].holding[end] = 0;
        }
    } else if (histories[pair].rest > 0) {
        real smaller = least(size[slots.x], size[slots.y]);
        real depth = overlaps[pair].area / smaller;
        histories[pair].rest = greatest(histories[pair].rest + depth - records[pair].depth, 0);
    }
}
