// The overlap of two bodies, and how it changes as the first one moves. Twin: Overlap.java.

#include "dem/ring.cl"

typedef struct {
    real area;     // m²
    real2 moment;  // of the area about the first body's centroid, m³
    real2 face;    // ∂area/∂position, m: the contact's normal times its length
    real turning;  // ∂area/∂angle, m²
} Overlap;

FUNCTION Overlap noOverlap() {
    Overlap overlap = {0, ZERO, ZERO, 0};
    return overlap;
}

// Cuts the ring down to what lies in a part. The edge that faces the ring goes first, as it removes the most.
FUNCTION Ring* clip(Ring* ring, Ring* spare, Parts parts, int part, real2 ringCentre) {
    int2 span = parts.span[part];
    GLOBAL const real2* corner = parts.corners + span.x;
    int edge = 0;
    real farthest = INFINITY;
    for (int index = 0; index < span.y; index++) {
        real left = cross2(corner[following(index, span.y)] - corner[index], ringCentre - corner[index]);
        edge = left < farthest ? index : edge;
        farthest = least(left, farthest);
    }
    if (span.y == 0) ring->count = 0;
    for (int done = 0; done < span.y && ring->count > 0; done++) {
        int next = following(edge, span.y);
        Ring* kept = keepLeft(ring, spare, corner[edge], corner[next] - corner[edge]);
        spare = kept == ring ? spare : ring;
        ring = kept;
        edge = next;
    }
    return ring;
}

// Adds a clipped ring, which is in axes that have the given heading and hold the first body's centroid at centre.
// A stretch P→Q of the outline adds (Qy − Py, Px − Qx) to the face and −(|Q − c|² − |P − c|²)/2 to the turning.
FUNCTION Overlap addRing(Overlap sum, const Ring* ring, real2 centre, real2 heading) {
    if (ring->count == 0) return sum;
    real2 origin = ring->corner[0];
    real2 arm = origin - centre;
    real twiceArea = 0;
    real2 moment = ZERO;
    real2 chord = ZERO;
    real turning = 0;
    for (int index = 0; index < ring->count; index++) {
        real2 from = ring->corner[index] - origin;
        real2 to = ring->corner[following(index, ring->count)] - origin;
        real2 stretch = (to - from) * (real)ring->original[index];
        twiceArea += cross2(from, to);
        moment = moment + (from + to) * cross2(from, to);
        chord = chord + stretch;
        turning -= dot2(stretch, (from + to) * (real)0.5 + arm);
    }
    sum.area += twiceArea / 2;
    sum.moment = sum.moment + rotate2(moment * (real)(1.0 / 6) + arm * (twiceArea / 2), heading);
    sum.face = sum.face - rotate2(perpendicular(chord), heading);
    sum.turning += turning;
    return sum;
}

// Adds the overlap of every part of a, enlarged by growth, with every part of b. The work is done in b's axes.
FUNCTION Overlap addOverlap(Overlap sum, Parts parts, Body a, Body b, real growth) {
    real2 centre = unrotate2(offsetOf(a, b), b.heading);
    real2 turn = unrotate2(a.heading, b.heading) * growth;
    Ring rings[2];
    for (int own = a.parts.x; own < a.parts.x + (CONCAVE ? a.parts.y : 1); own++) {
        real2 ownCentre = CONCAVE ? rotate2(parts.centre[own], turn) + centre : centre;
        for (int other = b.parts.x; other < b.parts.x + (CONCAVE ? b.parts.y : 1); other++) {
            if (CONCAVE) {
                real2 apart = ownCentre - parts.centre[other];
                real reach = parts.radius[own] * growth + parts.radius[other];
                if (dot2(apart, apart) > reach * reach) continue;
            }
            loadRing(&rings[0], parts, own, turn, centre);
            sum = addRing(sum, clip(&rings[0], &rings[1], parts, other, ownCentre), centre, b.heading);
        }
    }
    return sum;
}

// A floe's pairs with the pieces of one land mass follow each other, and the first of them acts for all.
FUNCTION bool continuesRun(GLOBAL const int2* pairs, GLOBAL const int* partner, int pair) {
    return pair > 0 && pairs[pair].x == pairs[pair - 1].x && partner[pair] == partner[pair - 1];
}

// The overlap of a with the second body of a pair, summed over its pieces. One that is within rounding counts as none.
FUNCTION Overlap
overlapOf(Bodies bodies, GLOBAL const int2* pairs, GLOBAL const int* partner, int pair, int pairCount, real growth) {
    Body a = bodyAt(bodies, pairs[pair].x);
    Body b;
    Overlap sum = noOverlap();
    do {
        b = bodyAt(bodies, pairs[pair].y);
        sum = addOverlap(sum, bodies.parts, a, b, growth);
    } while (b.fixed && ++pair < pairCount && continuesRun(pairs, partner, pair));
    real smaller = least(a.size, b.size);
    return sum.area > LEAST_OVERLAP * smaller * smaller ? sum : noOverlap();
}
