// The velocity that carries the points, with places counted in cells from the lower left. Twin: Current.java.

#define CELLS (COLUMNS * ROWS)

#define CURRENT_PARAMETERS \
    double rideTime, double flowFraction, GLOBAL const double2 *flowBefore, GLOBAL const double2 *flowAfter

typedef struct {
    double time;
    double fraction;
    GLOBAL const double2* before;
    GLOBAL const double2* after;
} Current;

#define CURRENT \
    { rideTime, flowFraction, flowBefore, flowAfter }

FUNCTION int countAlong(int axis) {
    return axis == 0 ? COLUMNS : ROWS;
}

FUNCTION int edgeAt(int axis, bool high) {
    return axis == 0 ? (high ? EAST : WEST) : (high ? NORTH : SOUTH);
}

FUNCTION bool isPeriodic(int axis) {
    return edgeAt(axis, false) == EDGE_PERIODIC;
}

FUNCTION int fold(int index, int axis) {
    int count = countAlong(axis);
    return isPeriodic(axis) ? (index % count + count) % count : max(0, min(index, count - 1));
}

FUNCTION int cellAt(int column, int row) {
    return fold(row, 1) * COLUMNS + fold(column, 0);
}

FUNCTION int cellOf(double2 place) {
    return cellAt((int)floor(place.x), (int)floor(place.y));
}

FUNCTION double2 between(double2 from, double2 to, double fraction) {
    return from + (to - from) * fraction;
}

// How far a cell's centre would move in a step.
FUNCTION double2 centreMove(Current current, int column, int row) {
    int cell = cellAt(column, row);
    double2 velocity = between(current.before[cell], current.after[cell], current.fraction);
    return makeDouble2(velocity.x * (current.time / STEP_X), velocity.y * (current.time / STEP_Y));
}

// The lower of the two centres to interpolate between. Past the last centre, the line runs on.
FUNCTION int lowerCentre(double place, int axis) {
    int lower = (int)floor(place - 0.5);
    return isPeriodic(axis) ? lower : max(0, min(lower, countAlong(axis) - 2));
}

FUNCTION double2 bilinearMove(Current current, double2 place) {
    int column = lowerCentre(place.x, 0);
    int row = lowerCentre(place.y, 1);
    double rightward = place.x - 0.5 - column;
    return between(
        between(centreMove(current, column, row), centreMove(current, column + 1, row), rightward),
        between(centreMove(current, column, row + 1), centreMove(current, column + 1, row + 1), rightward),
        place.y - 0.5 - row);
}

// How far a point moves in a step, forward (1) or back (-1).
FUNCTION double2 moveOf(Current current, double2 place, double direction) {
    if (MIDPOINT) return bilinearMove(current, place + bilinearMove(current, place) * (direction / 2)) * direction;
    int column = (int)floor(place.x);
    int row = (int)floor(place.y);
    double2 offset = place - makeDouble2(column + 0.5, row + 0.5);
    double2 own = centreMove(current, column, row);
    return makeDouble2(
               between(own, centreMove(current, column + (offset.x < 0 ? -1 : 1), row), fabs(offset.x)).x,
               between(own, centreMove(current, column, row + (offset.y < 0 ? -1 : 1)), fabs(offset.y)).y) *
           direction;
}

// A coordinate brought back in by a periodic side or a wall. Beyond any other it stays outside.
FUNCTION double returned(double place, int axis) {
    int count = countAlong(axis);
    if (isPeriodic(axis)) return place - count * floor(place / count);
    if (place < 0 && edgeAt(axis, false) == EDGE_WALL) return -place;
    return place > count && edgeAt(axis, true) == EDGE_WALL ? 2 * count - place : place;
}
