// Makes land of any width hold a floe, by the depth to which they penetrate each other. Reference: Penetration.java,
// which explains it.
#include "dem/contact/overlap.cl"

typedef struct {
    real power;          // Σ (d / ℓ)⁸ over the corners' depths d
    real2 gradient;      // Σ (d / ℓ)⁷ ∂d/∂position
    real angleGradient;  // Σ (d / ℓ)⁷ ∂d/∂angle, m
    real2 moment;        // Σ (d / ℓ)⁸ × the middle of the corner's penetration, m
} Penetration;

// A convex part about the floe's centroid, in the map's axes.
typedef struct {
    GLOBAL const real2* corners;
    int count;
    real2 heading;
    real2 offset;
} PlacedPart;

FUNCTION PlacedPart placePart(Parts parts, int part, real2 heading, real2 offset) {
    int2 span = cornersOf(parts, part);
    PlacedPart placed = {parts.corners + span.x, span.y, heading, offset};
    return placed;
}

FUNCTION real2 placedCorner(PlacedPart part, int index) {
    return rotate2(part.corners[index], part.heading) - part.offset;
}

// Of one polygon's corners behind each edge of another. The sign is 1 if the edges are the floe's, and −1 if the
// corners are.
FUNCTION Penetration shallowest(PlacedPart edges, PlacedPart corners, real sign, real size) {
    Penetration least = {0, ZERO, 0, ZERO};
    for (int edge = 0; edge < edges.count && (edge == 0 || least.power > 0); edge++) {
        real2 start = placedCorner(edges, edge);
        real2 along = placedCorner(edges, edge + 1) - start;
        real2 normal = perpendicular(along) * (-1 / length2(along));
        real power = 0;
        real weight = 0;
        real2 weighted = ZERO;
        real2 moment = ZERO;
        for (int index = 0; index < corners.count; index++) {
            real2 corner = placedCorner(corners, index);
            real depth = dot2(start - corner, normal) * (1 / size);
            if (depth > 0) {
                real cube = depth * depth * depth;
                real seventh = cube * cube * depth;
                power += seventh * depth;
                weight += seventh;
                weighted = weighted + corner * seventh;
                moment = moment + (corner + normal * (depth * size / 2)) * (seventh * depth);
            }
        }
        Penetration found = {power, normal * (sign * weight), sign * cross2(weighted, normal), moment};
        if (edge == 0 || power < least.power) least = found;
    }
    return least;
}

FUNCTION Penetration penetrationOfParts(Bodies bodies, PartPair both, real size) {
    Body floe = bodyAt(bodies, both.bodies.x);
    real2 offset = offsetOf(floe, bodyAt(bodies, both.bodies.y));
    PlacedPart ice = placePart(bodies.parts, both.parts.x, floe.heading, ZERO);
    PlacedPart land = placePart(bodies.parts, both.parts.y, makeReal2(1, 0), offset);
    Penetration ofLand = shallowest(ice, land, 1, size);
    if (ofLand.power == 0) return ofLand;
    Penetration ofIce = shallowest(land, ice, -1, size);
    return ofIce.power < ofLand.power ? ofIce : ofLand;
}

// The overlap that the contact law acts on, for a floe that overlaps land in some pairs of parts.
FUNCTION Overlap
deepen(Overlap overlap, real size, Bodies bodies, GLOBAL const PartPair* partPairs, int first, int end, int touching) {
    Penetration sum = {0, ZERO, 0, ZERO};
    for (int entry = first; entry < end; entry++) {
        if (!(touching & bitOfPart(entry - first))) continue;
        Penetration part = penetrationOfParts(bodies, partPairs[entry], size);
        sum.power += part.power;
        sum.gradient = sum.gradient + part.gradient;
        sum.angleGradient += part.angleGradient;
        sum.moment = sum.moment + part.moment;
    }
    real depth = sqrt(sqrt(sqrt(sum.power)));
    real excess = FACE_SHARE * (depth - FREE_DEPTH) - overlap.area / (size * size);
    if (excess <= 0) return overlap;
    real share = minReal(excess / BLEND_AREA, 1);
    real length = FACE_SHARE * size * depth / sum.power;
    overlap.face = toward(overlap.face, sum.gradient * length, share);
    overlap.moment = toward(overlap.moment, sum.moment * (overlap.perimeter / sum.power), share);
    overlap.area += size * size * share * (excess - share * BLEND_AREA / 2);
    overlap.angleGradient += (sum.angleGradient * length - overlap.angleGradient) * share;
    return overlap;
}

// The same for each lane in which a floe overlaps land.
FUNCTION Overlaps deepenOnLand(
    Overlaps overlaps,
    Ints rows,
    Ints touching,
    Reals size,
    Bodies bodies,
    GLOBAL const int* partner,
    GLOBAL const int* partPairStart,
    GLOBAL const PartPair* partPairs) {
    for (int lane = 0; lane < LANES; lane++) {
        int row = INT_LANE(rows, lane);
        if (partner[row] > FIRST_LAND || LANE(overlaps.area, lane) == 0) continue;
        Overlap deep = deepen(
            overlapIn(overlaps, lane), LANE(size, lane), bodies, partPairs, partPairStart[row], partPairStart[row + 1],
            INT_LANE(touching, lane));
        LANE(overlaps.face.x, lane) = deep.face.x;
        LANE(overlaps.face.y, lane) = deep.face.y;
        LANE(overlaps.moment.x, lane) = deep.moment.x;
        LANE(overlaps.moment.y, lane) = deep.moment.y;
        LANE(overlaps.area, lane) = deep.area;
        LANE(overlaps.angleGradient, lane) = deep.angleGradient;
    }
    return overlaps;
}
