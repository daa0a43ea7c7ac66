// The domain's boundary, and interpolation on the forcing grid. Reference: Domain.java and Environment.java.

#include "geometry/vectors.cl"

#define WIDTH (MAX_X - MIN_X)
#define HEIGHT (MAX_Y - MIN_Y)

FUNCTION bool insideExtent(double2 point) {
    return point.x >= MIN_X && point.x <= MAX_X && point.y >= MIN_Y && point.y <= MAX_Y;
}

FUNCTION double2 nearestImage(double2 difference) {
    if (BOUNDARY != BOUNDARY_PERIODIC || (fabs(difference.x) < WIDTH / 2 && fabs(difference.y) < HEIGHT / 2))
        return difference;
    return difference - makeDouble2(WIDTH * rint(difference.x / WIDTH), HEIGHT * rint(difference.y / HEIGHT));
}

FUNCTION double2 wrap(double2 point) {
    if (BOUNDARY != BOUNDARY_PERIODIC || insideExtent(point)) return point;
    return point - makeDouble2(WIDTH * floor((point.x - MIN_X) / WIDTH), HEIGHT * floor((point.y - MIN_Y) / HEIGHT));
}

// A vector field near a point: its value, and its derivatives along x and y.
typedef struct {
    real2 value;
    real2 alongX;
    real2 alongY;
} Sample;

// A point's cell on the forcing grid, given by its lower left node, and the point's position in it, from 0 to 1.
typedef struct {
    int node;
    real rightward;
    real upward;
} GridPosition;

FUNCTION GridPosition gridPositionOf(double2 point) {
    double x = (point.x - FORCING_MIN_X) * FORCING_PER_X;
    double y = (point.y - FORCING_MIN_Y) * FORCING_PER_Y;
    int column = max(0, min((int)x, FORCING_COLUMNS - 1));
    int row = max(0, min((int)y, FORCING_ROWS - 1));
    GridPosition place = {row * (FORCING_COLUMNS + 1) + column, (real)(x - column), (real)(y - row)};
    return place;
}

FUNCTION Sample sample(GLOBAL const real2* field, GridPosition place) {
    int node = place.node;
    real2 lowerLeft = field[node];
    real2 lowerRight = field[node + 1];
    real2 upperLeft = field[node + FORCING_COLUMNS + 1];
    real2 upperRight = field[node + FORCING_COLUMNS + 2];
    real2 lower = toward(lowerLeft, lowerRight, place.rightward);
    real2 upper = toward(upperLeft, upperRight, place.rightward);
    Sample result = {
        toward(lower, upper, place.upward),
        toward(lowerRight - lowerLeft, upperRight - upperLeft, place.upward) * (real)FORCING_PER_X,
        (upper - lower) * (real)FORCING_PER_Y};
    return result;
}

// Interpolates a flow between two time slices. A steady flow needs only the first.
FUNCTION Sample
sampleFlow(GLOBAL const real2* before, GLOBAL const real2* after, bool steady, real fraction, GridPosition place) {
    Sample early = sample(before, place);
    if (steady) return early;
    Sample late = sample(after, place);
    Sample result = {
        toward(early.value, late.value, fraction), toward(early.alongX, late.alongX, fraction),
        toward(early.alongY, late.alongY, fraction)};
    return result;
}
