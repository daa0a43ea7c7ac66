// The overlap of two convex parts, and how it changes as the first one moves. Reference: Overlap.java, which explains
// it.

#include "dem/contact/kinematics.cl"
#include "dem/neighbor/edge_masks.cl"

typedef struct {
    real2 face;          // ∂area/∂position, m: the contact's normal times its length
    real2 moment;        // of the overlap's boundary about the first body's centroid, m²
    real perimeter;      // of the overlap's boundary, m
    real area;           // m²
    real angleGradient;  // ∂area/∂angle, m²
    real padding;
} Overlap;

// The same in lanes.
typedef struct {
    Points face;
    Points moment;
    Reals perimeter;
    Reals area;
    Reals angleGradient;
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

// Loads the edges whose bits are set in each lane's mask, in their order round the outline.
FUNCTION void loadEdges(Edges* edges, GLOBAL const real2* corners, Ints first, Ints mask) {
    Ints count = (Ints)0;
    Ints edge = (Ints)0;
    for (edges->most = 0; anyLane(mask != 0); edges->most++) {
        edge = mask != 0 ? lowestBit(mask) : edge;
        count = mask != 0 ? count + 1 : count;
        mask &= mask - 1;
        Quads ends = gatherQuads(corners, first + edge);
        edges->from[edges->most] = ends.first;
        edges->to[edges->most] = ends.second;
        edges->enter[edges->most] = ALL(0);
        edges->leave[edges->most] = ALL(1);
    }
    edges->count = toReals(count);
}

// Narrows every edge of both polygons to its segment inside the other.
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

// Sums over a polygon's segments, each with its vector s and middle m: s, m × s, (m − centre)·s, weight, weight × m.
typedef struct {
    Points chord;
    Reals swept;
    Reals outward;
    Reals perimeter;
    Points moment;
} Segments;

FUNCTION Segments sumSegments(const Edges* edges, Points centre) {
    Segments sum = {ZEROS, ALL(0), ALL(0), ALL(0), ZEROS};
    for (int edge = 0; edge < edges->most; edge++) {
        Reals enter = edges->enter[edge];
        Reals leave = edges->leave[edge];
        Reals share = (leave > enter) & (edges->count > ALL(edge)) ? leave - enter : ALL(0);
        Points along = minus(edges->to[edge], edges->from[edge]);
        Points segment = times(along, share);
        Points middle = plus(edges->from[edge], times(along, share > 0 ? (enter + leave) / 2 : ALL(0)));
        Reals weight = fabs(segment.x) + fabs(segment.y);
        sum.chord = plus(sum.chord, segment);
        sum.swept += crossEach(middle, segment);
        sum.outward += dotEach(minus(middle, centre), segment);
        sum.perimeter += weight;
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
            nearest = maxEach(nearest, maxEach(crossEach(along, edges->from[edge]), crossEach(along, edges->to[edge])));
        widest = maxEach((crossEach(along, lines->from[side]) - nearest) / lengthEach(along), widest);
    }
    return widest;
}

// Of one pair of parts a lane, or none where a mask is empty. It works in the second body's axes.
FUNCTION Overlaps
measureParts(GLOBAL const real2* corners, IntQuads edgeMasks, Points offset, Points ownHeading, Points otherHeading) {
    // Ridging may have left a part with no corners.
    Ints both = (edgeMasks.first.y != 0) & (edgeMasks.second.y != 0) ? (Ints)(-1) : (Ints)0;
    Edges own;
    Edges other;
    loadEdges(&own, corners, edgeMasks.first.x, edgeMasks.first.y & both);
    loadEdges(&other, corners, edgeMasks.second.x, edgeMasks.second.y & both);

    Points centre = unrotateEach(offset, otherHeading);
    Points turn = unrotateEach(ownHeading, otherHeading);
    for (int index = 0; index < own.most; index++) {
        own.from[index] = plus(rotateEach(own.from[index], turn), centre);
        own.to[index] = plus(rotateEach(own.to[index], turn), centre);
    }
    clipEdges(&own, &other);
    Segments inner = sumSegments(&own, centre);
    Segments outer = sumSegments(&other, centre);
    Reals perimeter = inner.perimeter + outer.perimeter;
    Points moment = plus(inner.moment, outer.moment);
    Reals closing = perimeter > 0 ? crossEach(moment, plus(inner.chord, outer.chord)) / perimeter : ALL(0);
    Reals clearance = ALL(0);
    if (anyLane(perimeter == 0))
        clearance = perimeter == 0 ? maxEach(clearanceOf(&own, &other), clearanceOf(&other, &own)) : clearance;
    Overlaps overlap = {
        rotateEach(pointsOf(inner.chord.y, -inner.chord.x), otherHeading),
        rotateEach(minus(moment, times(centre, perimeter)), otherHeading),
        perimeter,
        (inner.swept + outer.swept - closing) / 2,
        -inner.outward,
        own.count > 0 ? clearance : ALL(SKIN)};
    return overlap;
}

#define PART_PARAMETERS                                                                                  \
    GLOBAL const int *partPairStart, GLOBAL const PartPair *partPairs, GLOBAL const EdgeMask *edgeMasks, \
        GLOBAL const real2 *corners
#define PART_ARGUMENTS partPairStart, partPairs, edgeMasks, corners

// Adds one lane of some overlaps to a lane of their sums.
FUNCTION void addLane(Overlaps* sum, int to, Overlaps* part, int from) {
    LANE(sum->face.x, to) += LANE(part->face.x, from);
    LANE(sum->face.y, to) += LANE(part->face.y, from);
    LANE(sum->moment.x, to) += LANE(part->moment.x, from);
    LANE(sum->moment.y, to) += LANE(part->moment.y, from);
    LANE(sum->perimeter, to) += LANE(part->perimeter, from);
    LANE(sum->area, to) += LANE(part->area, from);
    LANE(sum->angleGradient, to) += LANE(part->angleGradient, from);
    LANE(sum->clearance, to) = minReal(LANE(sum->clearance, to), LANE(part->clearance, from));
}

// The bit that stands for one of a pair's pairs of parts. The last stands for all the rest.
FUNCTION int bitOfPart(int index) {
    return 1 << min(index, 30);
}

// The overlaps of some pairs, summed over their parts. One that is within rounding counts as none. `touching` gets the
// bits of the parts that meet.
//
// Each lane first takes its own pair's first parts. Most pairs have no more, so the further parts of all are then
// shared out among the lanes.
FUNCTION Overlaps overlapsOf(
    Ints rows,
    const PairKinematics* pair,
    Points ownHeading,
    Ints* touching,
    GLOBAL const double2* position,
    PART_PARAMETERS) {
    Ints start = fetchInts(partPairStart, rows);
    Ints end = fetchInts(partPairStart + 1, rows);
    Ints next = start + 1;
    Ints entries = start < end ? start : (Ints)(-1);
    Ints owners = (Ints)0;
    Points otherHeading = pair->second.heading;
    Quads headings = {ownHeading, otherHeading};
    Overlaps sum;
    for (int shared = 0;;) {
        Ints index = entries < 0 ? (Ints)0 : entries;
        IntQuads both = fetchIntQuads((GLOBAL const int2*)edgeMasks, index);
        both.first.y = entries < 0 ? (Ints)0 : both.first.y;
        Points offset = pair->offset;
        // Each piece of a still body has a centre of its own.
        if (shared > 0 || anyLane(pair->still)) {
            IntPairs slots = gatherIntPairs(&partPairs->bodies, 2 * index);
            offset = narrowEach(nearestImageEach(
                minusDoubles(gatherDoublePoints(position, slots.x), gatherDoublePoints(position, slots.y))));
        }
        Overlaps part = measureParts(corners, both, offset, headings.first, headings.second);
        if (shared == 0) {
            sum = part;
            sum.clearance = minEach(part.clearance, ALL(SKIN));
            *touching = toInts(part.perimeter > 0 ? ALL(1) : ALL(0));
        }
        for (int lane = 0; lane < shared; lane++) {
            int owner = INT_LANE(owners, lane);
            addLane(&sum, owner, &part, lane);
            if (LANE(part.perimeter, lane) > 0)
                INT_LANE(*touching, owner) |= bitOfPart(INT_LANE(entries, lane) - INT_LANE(start, owner));
        }
        if (!anyLane(next < end)) break;
        shared = 0;
        entries = (Ints)(-1);
        for (int owner = 0; owner < LANES; owner++) {
            for (; INT_LANE(next, owner) < INT_LANE(end, owner) && shared < LANES; shared++) {
                INT_LANE(entries, shared) = INT_LANE(next, owner)++;
                INT_LANE(owners, shared) = owner;
                LANE(headings.first.x, shared) = LANE(ownHeading.x, owner);
                LANE(headings.first.y, shared) = LANE(ownHeading.y, owner);
                LANE(headings.second.x, shared) = LANE(otherHeading.x, owner);
                LANE(headings.second.y, shared) = LANE(otherHeading.y, owner);
            }
        }
    }
    sum.area = (pair->size > 0) & (sum.area > LEAST_OVERLAP * pair->size * pair->size) ? sum.area : ALL(0);
    return sum;
}

FUNCTION void storeOverlaps(GLOBAL Overlap* overlaps, Ints rows, Overlaps overlap) {
    putOctets(
        (GLOBAL real*)overlaps, rows,
        octetsOf(
            overlap.face, overlap.moment, pointsOf(overlap.perimeter, overlap.area),
            pointsOf(overlap.angleGradient, ALL(0))));
}

FUNCTION Overlap overlapIn(Overlaps overlaps, int lane) {
    Overlap overlap = {getLane(&overlaps.face, lane),      getLane(&overlaps.moment, lane),
                       LANE(overlaps.perimeter, lane),     LANE(overlaps.area, lane),
                       LANE(overlaps.angleGradient, lane), 0};
    return overlap;
}
