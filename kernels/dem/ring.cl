// A convex polygon that is cut down by half-planes. Twin: Ring.java.

#include "dem/bodies.cl"

typedef struct {
    real2 corner[RING_CAPACITY];
    bool original[RING_CAPACITY];  // whether the edge from this corner is a stretch of the uncut outline
    int count;
} Ring;

// Loads a part, turned and then moved.
FUNCTION void loadRing(Ring* ring, Parts parts, int part, real2 turn, real2 move) {
    int2 span = parts.span[part];
    ring->count = span.y;
    for (int index = 0; index < span.y; index++) {
        ring->corner[index] = rotate2(parts.corners[span.x + index], turn) + move;
        ring->original[index] = true;
    }
}

FUNCTION int following(int index, int count) {
    return index + 1 == count ? 0 : index + 1;
}

FUNCTION int preceding(int index, int count) {
    return index == 0 ? count - 1 : index - 1;
}

// Keeps what lies left of a directed line, and returns the ring that holds it: the same one if nothing is cut, and
// otherwise the spare. Only the run of corners around the farthest one goes, so that a cut adds one corner at most,
// however rounding falls on edges that lie along the line.
FUNCTION Ring* keepLeft(Ring* ring, Ring* spare, real2 from, real2 along) {
    int count = ring->count;
    real left[RING_CAPACITY];
    real farthest = 0;
    int worst = 0;
    for (int index = 0; index < count; index++) {
        left[index] = cross2(along, ring->corner[index] - from);
        worst = left[index] < farthest ? index : worst;
        farthest = least(left[index], farthest);
    }
    if (farthest == 0) return ring;

    spare->count = 0;
    int first = following(worst, count);
    while (left[first] < 0 && first != worst) first = following(first, count);
    if (first == worst) return spare;
    int last = preceding(worst, count);
    while (left[last] < 0) last = preceding(last, count);

    int before = preceding(first, count);
    int after = following(last, count);
    int kept = 0;
    spare->corner[kept] = toward(ring->corner[first], ring->corner[before], left[first] / (left[first] - left[before]));
    spare->original[kept++] = ring->original[before];
    for (int index = first; index != after; index = following(index, count)) {
        spare->corner[kept] = ring->corner[index];
        spare->original[kept++] = ring->original[index];
    }
    spare->corner[kept] = toward(ring->corner[last], ring->corner[after], left[last] / (left[last] - left[after]));
    spare->original[kept++] = false;
    spare->count = kept;
    return spare;
}
