// The overlap of two convex parts, and how it changes as the first one moves. Twin: Overlap.java, which explains it.

#include "dem/couples.cl"
#include "dem/windows.cl"

typedef struct {
    real2 face;    // ∂area/∂position, m: the contact's normal times its length
    real2 moment;  // of the overlap's edge about the first body's centroid, m²
    real girth;    // of the overlap's edge, m
    real area;     // m²
    real turning;  // ∂area/∂angle, m²
    real unused;
} Overlap;

// The same in lanes.
typedef struct {
    Points face;
    Points moment;
    Reals girth;
    Reals area;
    Reals turning;
    Reals clearance;  // how far the bodies must still travel, together, before they can touch, m
} Overlaps;

// Edges of one convex polygon a lane. Lanes with fewer than the most repeat their last, which changes nothing.
typedef struct {
    Points from[MOST_CORNERS];
    Points to[MOST_CORNERS];
    Reals enter[MOST_CORNERS];  // the share of each edge at which it enters the other polygon
    Reals leave[MOST_CORNERS];
    Reals count;
    int most;
} Edges;

// Loads the edges whose bits are set in each lane's window, in their order round the outline.
FUNCTION void loadEdges(Edges* edges, GLOBAL const real2* corners, Ints first, Ints window) {
    Ints count = (Ints)0;
    Ints edge = (Ints)0;
    for (edges->most = 0; anyLane(window != 0); edges->most++) {
        edge = window != 0 ? lowestBit(window) : edge;
        count = window != 0 ? count + 1 : count;
        window &= window - 1;
        Quads ends = gatherQuads(corners, first + edge);
        edges->from[edges->most] = ends.first;
        edges->to[edges->most] = ends.second;
        edges->enter[edges->most] = ALL(0);
        edges->leave[edges->most] = ALL(1);
    }
    edges->count = toReals(count);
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

// How far all of one polygon's edges lie beyond the line of one of the other's; 0 if no line parts them.
FUNCTION Reals clearanceOf(const Edges* edges, const Edges* lines) {
    Reals widest = ALL(0);
    for (int side = 0; side < lines->most; side++) {
        Points along = minus(lines->to[side], lines->from[side]);
        Reals nearest = ALL(-INFINITY);
        for (int edge = 0; edge < edges->most; edge++)
            nearest = greatestEach(
                nearest, greatestEach(crossEach(along, edges->from[edge]), crossEach(along, edges->to[edge])));
        widest = greatestEach((crossEach(along, lines->from[side]) - nearest) / lengthEach(along), widest);
    }
    return widest;
}

// Of one pair of parts a lane, or none where a window is empty. It works in the second body's axes.
FUNCTION Overlaps
measureParts(GLOBAL const real2* corners, IntQuads windows, Points offset, Points ownHeading, Points otherHeading) {
    // Ridging may have left a part with no corners.
    Ints both = (windows.first.y != 0) & (windows.second.y != 0) ? (Ints)(-1) : (Ints)0;
    Edges own;
    Edges other;
    loadEdges(&own, corners, windows.first.x, windows.first.y & both);
    loadEdges(&other, corners, windows.second.x, windows.second.y & both);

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
    Reals clearance = ALL(0);
    if (anyLane(girth == 0))
        clearance = girth == 0 ? greatestEach(clearanceOf(&own, &other), clearanceOf(&other, &own)) : clearance;
    Overlaps overlap = {
        rotateEach(pointsOf(inner.chord.y, -inner.chord.x), otherHeading),
        rotateEach(minus(moment, times(centre, girth)), otherHeading),
        girth,
        (inner.swept + outer.swept - closing) / 2,
        -inner.outward,
        own.count > 0 ? clearance : ALL(SKIN)};
    return overlap;
}

#define PART_PARAMETERS                                                                               \
    GLOBAL const int *partPairStart, GLOBAL const int2 *partPairBodies, GLOBAL const Window *windows, \
        GLOBAL const real2 *corners
#define PART_ARGUMENTS partPairStart, partPairBodies, windows, corners

// The overlaps of some pairs, summed over their parts. One that is within rounding counts as none.
FUNCTION Overlaps
overlapsOf(Ints pairs, const Couples* couples, Points ownHeading, GLOBAL const double2* position, PART_PARAMETERS) {
    Overlaps sum = {ZEROS, ZEROS, ALL(0), ALL(0), ALL(0), ALL(SKIN)};
    Ints end = fetchInts(partPairStart + 1, pairs);
    for (Ints next = fetchInts(partPairStart, pairs); anyLane(next < end); next += 1) {
        Ints index = next < end ? next : (Ints)0;
        IntQuads both = fetchIntQuads((GLOBAL const int2*)windows, index);
        both.first.y = next < end ? both.first.y : (Ints)0;
        Points offset = couples->offset;
        // Each piece of a fixed body has a centre of its own.
        if (anyLane(couples->fixed))
            offset =
                offsetsFrom(gatherDoublePoints(position, gatherIntPairs(partPairBodies, index).y), couples, position);
        Overlaps part = measureParts(corners, both, offset, ownHeading, couples->second.heading);
        sum.face = plus(sum.face, part.face);
        sum.moment = plus(sum.moment, part.moment);
        sum.girth += part.girth;
        sum.area += part.area;
        sum.turning += part.turning;
        sum.clearance = leastEach(sum.clearance, part.clearance);
    }
    sum.area = (couples->size > 0) & (sum.area > LEAST_OVERLAP * couples->size * couples->size) ? sum.area : ALL(0);
    return sum;
}

FUNCTION Overlap overlapIn(Overlaps overlaps, int lane) {
    Overlap overlap = {getLane(&overlaps.face, lane), getLane(&overlaps.moment, lane), LANE(overlaps.girth, lane),
                       LANE(overlaps.area, lane),     LANE(overlaps.turning, lane),    0};
    return overlap;
}
