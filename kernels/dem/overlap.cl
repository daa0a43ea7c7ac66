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

// One convex polygon a lane. Those with fewer corners than the most go round again, which adds no new edge.
typedef struct {
    Points corner[MOST_CORNERS + 1];
    Reals enter[MOST_CORNERS];  // the share of each edge at which it enters the other polygon
    Reals leave[MOST_CORNERS];
    Reals count;
    int most;
} Polygons;

FUNCTION void loadPolygons(Polygons* polygons, GLOBAL const real2* corners, const int2* spans) {
    int most = 0;
    for (int lane = 0; lane < LANES; lane++) most = max(most, spans[lane].y);
    for (int lane = 0; lane < LANES; lane++) {
        int2 span = spans[lane];
        int at = 0;
        for (int index = 0; index <= most; index++) {
            setLane(&polygons->corner[index], lane, corners[span.x + at]);
            at = at + 1 < span.y ? at + 1 : 0;
        }
        LANE(polygons->count, lane) = span.y;
    }
    for (int index = 0; index < most; index++) {
        polygons->enter[index] = ALL(0);
        polygons->leave[index] = ALL(1);
    }
    polygons->most = most;
}

// Narrows every edge of both polygons to its stretch inside the other.
FUNCTION void clipEdges(Polygons* own, Polygons* other) {
    for (int side = 0; side < other->most; side++) {
        Points start = other->corner[side];
        Points along = minus(other->corner[side + 1], start);
        Points perLength = times(along, 1 / dotEach(along, along));
        Reals enter = ALL(0);
        Reals leave = ALL(1);
        Reals fromLeft = crossEach(along, minus(own->corner[0], start));
        Reals fromShare = dotEach(perLength, minus(own->corner[0], start));
        for (int edge = 0; edge < own->most; edge++) {
            Reals toLeft = crossEach(along, minus(own->corner[edge + 1], start));
            Reals toShare = dotEach(perLength, minus(own->corner[edge + 1], start));
            Reals fall = fromLeft == toLeft ? ALL(PARALLEL_FALL) : fromLeft - toLeft;
            Reals ownShare = fromLeft / fall;
            Reals otherShare = fromShare + (toShare - fromShare) * ownShare;
            own->leave[edge] = (fall > 0) & (ownShare < own->leave[edge]) ? ownShare : own->leave[edge];
            own->enter[edge] = (fall < 0) & (ownShare > own->enter[edge]) ? ownShare : own->enter[edge];
            enter = (fall > 0) & (otherShare > enter) ? otherShare : enter;
            leave = (fall < 0) & (otherShare < leave) ? otherShare : leave;
            fromLeft = toLeft;
            fromShare = toShare;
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

FUNCTION Stretches sumStretches(const Polygons* polygons, Points centre) {
    Stretches sum = {ZEROS, ALL(0), ALL(0), ALL(0), ZEROS};
    for (int edge = 0; edge < polygons->most; edge++) {
        Reals enter = polygons->enter[edge];
        Reals leave = polygons->leave[edge];
        Reals share = (leave > enter) & (polygons->count > ALL(edge)) ? leave - enter : ALL(0);
        Points along = minus(polygons->corner[edge + 1], polygons->corner[edge]);
        Points stretch = times(along, share);
        Points middle = plus(polygons->corner[edge], times(along, share > 0 ? (enter + leave) / 2 : ALL(0)));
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
KERNEL measureOverlaps(int items, int floes, real gap, BODY_PARAMETERS, GLOBAL const int2* partPairs, GLOBAL const int2* partPairBodies, GLOBAL Overlap* overlaps, GLOBAL const int* status) {
    int first = ITEM * LANES;
    if (first >= items || status[STATUS_STALE]) return;
    Bodies bodies = BODIES;
    int2 ownSpans[LANES];
    int2 otherSpans[LANES];
    Points offset;
    Points ownHeading;
    Points otherHeading;
    for (int lane = 0; lane < LANES; lane++) {
        int index = min(first + lane, items - 1);
        Body a = bodyAt(bodies, partPairBodies[index].x);
        Body b = bodyAt(bodies, partPairBodies[index].y);
        ownSpans[lane] = partSpan[partPairs[index].x];
        otherSpans[lane] = partSpan[partPairs[index].y];
        if (ownSpans[lane].y == 0 || otherSpans[lane].y == 0) ownSpans[lane].y = otherSpans[lane].y = 0;
        setLane(&offset, lane, offsetOf(a, b));
        setLane(&ownHeading, lane, JOINTS && gap > 0 ? a.heading * (1 + gap / a.radius) : a.heading);
        setLane(&otherHeading, lane, b.heading);
    }
    Polygons own;
    Polygons other;
    loadPolygons(&own, corners, ownSpans);
    loadPolygons(&other, corners, otherSpans);

    Points centre = unrotateEach(offset, otherHeading);
    Points turn = unrotateEach(ownHeading, otherHeading);
    for (int index = 0; index <= own.most; index++) own.corner[index] = plus(rotateEach(own.corner[index], turn), centre);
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
        Overlap overlap = {getLane(&face, lane), getLane(&moment, lane), LANE(girth, lane), LANE(area, lane), -LANE(inner.outward, lane), 0};
        overlaps[first + lane] = overlap;
    }
}

#define OVERLAP_PARAMETERS GLOBAL const int* partPairStart, GLOBAL const Overlap* overlaps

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
    sum.area = sum.area > LEAST_OVERLAP * size * size ? sum.area : 0;
    return sum;
}

// The middle of the overlap, from the first body's centroid.
FUNCTION real2 pointOf(Overlap overlap) {
    return overlap.moment * (1 / overlap.girth);
}
