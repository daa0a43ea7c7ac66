// Convex polygons, in double whatever the precision. Reference: ConvexPolygon.java and Moments.java.

#include "geometry/vectors.cl"

// A cut adds one corner, or with rounding at worst doubles them.
#define RING_CORNERS (2 * MOST_CORNERS + 4)

typedef struct {
    double2 corner[RING_CORNERS];
    int count;
} Ring;

FUNCTION int following(int index, int count) {
    return index + 1 == count ? 0 : index + 1;
}

FUNCTION void copyRing(Ring* to, const Ring* from) {
    to->count = from->count;
    for (int index = 0; index < from->count; index++) to->corner[index] = from->corner[index];
}

// Cuts off what lies beyond a line along its normal, and returns whether there was any.
FUNCTION bool cutRing(Ring* ring, double2 point, double2 normal) {
    bool whole = true;
    for (int index = 0; index < ring->count; index++) whole &= dotDouble(ring->corner[index] - point, normal) <= 0;
    if (whole) return false;
    Ring old;
    copyRing(&old, ring);
    ring->count = 0;
    for (int index = 0; index < old.count && ring->count + 2 <= RING_CORNERS; index++) {
        double2 from = old.corner[index];
        double2 to = old.corner[following(index, old.count)];
        double fromHeight = dotDouble(from - point, normal);
        double toHeight = dotDouble(to - point, normal);
        if (fromHeight <= 0) ring->corner[ring->count++] = from;
        if (fromHeight * toHeight < 0)
            ring->corner[ring->count++] = from + (to - from) * (fromHeight / (fromHeight - toHeight));
    }
    return true;
}

FUNCTION double areaOf(const Ring* ring) {
    double twiceArea = 0;
    for (int index = 1; index + 1 < ring->count; index++)
        twiceArea += crossDouble(ring->corner[index] - ring->corner[0], ring->corner[index + 1] - ring->corner[0]);
    return twiceArea / 2;
}

// How far a ring reaches along a direction.
FUNCTION double supportOf(const Ring* ring, double2 direction) {
    double support = -INFINITY;
    for (int index = 0; index < ring->count; index++)
        support = maxDouble(support, dotDouble(ring->corner[index], direction));
    return support;
}

// Integrals of 1, r, x², xy and y² over an outline.
typedef struct {
    double area;
    double2 first;
    double xx;
    double xy;
    double yy;
} Moments;

#define NO_MOMENTS \
    { 0, makeDouble2(0, 0), 0, 0, 0 }

FUNCTION Moments addMoments(Moments sum, const Ring* ring) {
    for (int index = 0; index < ring->count; index++) {
        double2 from = ring->corner[index];
        double2 to = ring->corner[following(index, ring->count)];
        double2 both = from + to;
        double weight = crossDouble(from, to);
        sum.area += weight / 2;
        sum.first = sum.first + both * (weight / 6);
        sum.xx += weight / 24 * (from.x * from.x + to.x * to.x + both.x * both.x);
        sum.xy += weight / 24 * (from.x * from.y + to.x * to.y + both.x * both.y);
        sum.yy += weight / 24 * (from.y * from.y + to.y * to.y + both.y * both.y);
    }
    return sum;
}

// The squared radius of gyration over the area: 1/6 for a square, and more for a sliver.
FUNCTION double slenderness(Moments moments) {
    return (moments.xx + moments.yy - dotDouble(moments.first, moments.first) / moments.area) /
           (moments.area * moments.area);
}
