// The overlap of two convex parts, and how it changes as the first one moves. Twin: Overlap.java, which explains it.

#include "common/lanes.cl"
#include "dem/bodies.cl"

typedef struct {
    real2 face;    // ∂area/∂position, m: the contact's normal times its length
    real2 moment;  // of the overlap's edge about the first body's centroid, m²
    real girth;    // of the overlap's edge, m
    real area;     // m²
    real turning;  // ∂area/∂angle, m²
    real unused;
} Overlap;

// Edges of one convex polygon a lane. Lanes with fewer than the most go round again, which adds no new edge.
typedef struct {
    Points from[MOST_CORNERS];
    Points to[MOST_CORNERS];
    Reals enter[MOST_CORNERS];  // the share of each edge at which it enters the other polygon
    Reals leave[MOST_CORNERS];
    Reals count;
    int most;
} Edges;

// Loads the edges whose bits are set in each lane's window, in their order round the outline.
FUNCTION void loadEdges(Edges* edges, GLOBAL const real2* corners, Ints first, Ints count, Ints window) {
    Ints chosen = countBits(window);
    int most = 0;
    EACH_LANE (lane) {
        most = max(most, INT_LANE(chosen, lane));
        LANE(edges->count, lane) = INT_LANE(chosen, lane);
    }
    Ints waiting = (Ints)0;
    for (int index = 0; index < most; index++) {
        waiting = waiting == 0 ? max(window, (Ints)1) : waiting;
        Ints edge = lowestBit(waiting);
        waiting &= waiting - 1;
        edges->from[index] = gatherPoints(corners, first + edge);
        edges->to[index] = gatherPoints(corners, edge + 1 < count ? first + edge + 1 : first);
        edges->enter[index] = ALL(0);
        edges->leave[index] = ALL(1);
    }
    edges->most = most;
}

// Narrows every edge of both polygons to its stretch inside the other.
FUNCTION void clipEdges(Edges* own, Edges* other) {
    for (int side = 0; side < other->most; side++) {
        Points start = other->from[side];
        Points along = minus(other->to[side], start);
        Points perLength = times(along, 1 / dotEach(along, along));
        Reals enter = ALL(0);
        Reals leave = ALL(1);
        for (int edge = 0; edge < own->most; edge++) {
            Reals fromLeft = crossEach(along, minus(own->from[edge], start));
            Reals fromShare = dotEach(perLength, minus(own->from[edge], start));
            Reals toLeft = crossEach(along, minus(own->to[edge], start));
            Reals toShare = dotEach(perLength, minus(own->to[edge], start));
            Reals fall = fromLeft == toLeft ? ALL(PARALLEL_FALL) : fromLeft - toLeft;
            Reals ownShare = fromLeft / fall;
            Reals otherShare = fromShare + (toShare - fromShare) * ownShare;
            own->leave[edge] = (fall > 0) & (ownShare < own->leave[edge]) ? ownShare : own->leave[edge];
            own->enter[edge] = (fall < 0) & (ownShare > own->enter[edge]) ? ownShare : own->enter[edge];
            enter = (fall > 0) & (otherShare > enter) ? otherShare : enter;
            leave = (fall < 0) & (otherShare < leave) ? otherShare : leave;
        }
        other->enter[side] = enter;
        other->leave[side] = leave;
    }
}

// Sums over a polygon's stretches, each with its vector s and middle m: s, m × s, (m − centre)·s, weight, weight × m.
typedef struct {
    Points chord;
    Reals swept;
    Reals outward;
    Reals girth;
    Points moment;
} Stretches;

FUNCTION Stretches sumStretches(const Edges* edges, Points centre) {
    Stretches sum = {ZEROS, ALL(0), ALL(0), ALL(0), ZEROS};
    for (int edge = 0; edge < edges->most; edge++) {
        Reals enter = edges->enter[edge];
        Reals leave = edges->leave[edge];
        Reals share = (leave > enter) & (edges->count > ALL(edge)) ? leave - enter : ALL(0);
        Points along = minus(edges->to[edge], edges->from[edge]);
        Points stretch = times(along, share);
        Points middle = plus(edges->from[edge], times(along, share > 0 ? (enter + leave) / 2 : ALL(0)));
        Reals weight = fabs(stretch.x) + fabs(stretch.y);
        sum.chord = plus(sum.chord, stretch);
        sum.swept += crossEach(middle, stretch);
        sum.outward += dotEach(minus(middle, centre), stretch);
        sum.girth += weight;
        sum.moment = plus(sum.moment, times(middle, weight));
    }
    return sum;
}

// Works in the second body's axes. The first is enlarged until its farthest corner has moved by the gap.
KERNEL measureOverlaps(
    int items,
    int floes,
    real gap,
    BODY_PARAMETERS,
    GLOBAL const int2* partPairs,
    GLOBAL const int2* partPairBodies,
    GLOBAL const int2* windows,
    GLOBAL Overlap* overlaps,
    GLOBAL const int* status) {
    int first = ITEM * LANES;
    if (first >= items || status[STATUS_STALE]) return;
    Bodies bodies = BODIES;
    Ints ownFirst, ownCount, ownWindow;
    Ints otherFirst, otherCount, otherWindow;
    Points offset, ownHeading, otherHeading;
    EACH_LANE (lane) {
        int index = min(first + lane, items - 1);
        Body a = bodyAt(bodies, partPairBodies[index].x);
        Body b = bodyAt(bodies, partPairBodies[index].y);
        INT_LANE(ownFirst, lane) = partSpan[partPairs[index].x].x;
        INT_LANE(ownCount, lane) = partSpan[partPairs[index].x].y;
        INT_LANE(ownWindow, lane) = windows[index].x;
        INT_LANE(otherFirst, lane) = partSpan[partPairs[index].y].x;
        INT_LANE(otherCount, lane) = partSpan[partPairs[index].y].y;
        INT_LANE(otherWindow, lane) = windows[index].y;
        setLane(&offset, lane, offsetOf(a, b));
        setLane(&ownHeading, lane, JOINTS && gap > 0 ? a.heading * (1 + gap / a.radius) : a.heading);
        setLane(&otherHeading, lane, b.heading);
    }
    // Ridging may have left a part with no corners.
    Ints one = min(ownCount, otherCount) > 0 ? (Ints)1 : (Ints)0;
    Edges own;
    Edges other;
    loadEdges(&own, corners, ownFirst, ownCount, ownWindow & ((one << ownCount) - one));
    loadEdges(&other, corners, otherFirst, otherCount, otherWindow & ((one << otherCount) - one));

    Points centre = unrotateEach(offset, otherHeading);
    Points turn = unrotateEach(ownHeading, otherHeading);
    for (int index = 0; index < own.most; index++) {
        own.from[index] = plus(rotateEach(own.from[index], turn), centre);
        own.to[index] = plus(rotateEach(own.to[index], turn), centre);
    }
    clipEdges(&own, &other);
    Stretches inner = sumStretches(&own, centre);
    Stretches outer = sumStretches(&other, centre);
    Reals girth = inner.girth + outer.girth;
    Points moment = plus(inner.moment, outer.moment);
    Reals closing = girth > 0 ? crossEach(moment, plus(inner.chord, outer.chord)) / girth : ALL(0);
    Reals area = (inner.swept + outer.swept - closing) / 2;
    Points face = rotateEach(pointsOf(inner.chord.y, -inner.chord.x), otherHeading);
    moment = rotateEach(minus(moment, times(centre, girth)), otherHeading);

    for (int lane = 0; lane < LANES && first + lane < items; lane++) {
        Overlap overlap = {getLane(&face, lane), getLane(&moment, lane),     LANE(girth, lane),
                           LANE(area, lane),     -LANE(inner.outward, lane), 0};
        overlaps[first + lane] = overlap;
    }
}

#define OVERLAP_PARAMETERS GLOBAL const int *partPairStart, GLOBAL const Overlap *overlaps

// The overlap of a pair of bodies, summed over their parts. One that is within rounding counts as none.
FUNCTION Overlap overlapOf(int pair, real size, OVERLAP_PARAMETERS) {
    Overlap sum = {ZERO, ZERO, 0, 0, 0, 0};
    for (int index = partPairStart[pair]; index < partPairStart[pair + 1]; index++) {
        sum.face = sum.face + overlaps[index].face;
        sum.moment = sum.moment + overlaps[index].moment;
        sum.girth += overlaps[index].girth;
        sum.area += overlaps[index].area;
        sum.turning += overlaps[index].turning;
    }
    sum.area = sum.area <= LEAST_OVERLAP * size * size ? 0 : sum.area;
    return sum;
}

// The middle of the overlap, from the first body's centroid.
FUNCTION real2 pointOf(Overlap overlap) {
    return overlap.moment * (1 / overlap.girth);
}
