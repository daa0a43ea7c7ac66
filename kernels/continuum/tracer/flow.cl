// The velocity that advects a tracer's points. Positions are counted in cells from the lower left corner.
// Reference: TracerFlow.java.

#define CELLS (COLUMNS * ROWS)

#define FLOW_PARAMETERS \
    double tracerStep, double flowFraction, GLOBAL const double2 *flowBefore, GLOBAL const double2 *flowAfter

typedef struct {
    double step;
    double fraction;
    GLOBAL const double2* before;
    GLOBAL const double2* after;
} TracerFlow;

#define FLOW \
    { tracerStep, flowFraction, flowBefore, flowAfter }

FUNCTION int countAlong(int axis) {
    return axis == 0 ? COLUMNS : ROWS;
}

FUNCTION int edgeAt(int axis, bool high) {
    return axis == 0 ? (high ? EAST : WEST) : (high ? NORTH : SOUTH);
}

FUNCTION bool isPeriodic(int axis) {
    return edgeAt(axis, false) == EDGE_PERIODIC;
}

FUNCTION int wrapOrClamp(int index, int axis) {
    int count = countAlong(axis);
    return isPeriodic(axis) ? (index % count + count) % count : max(0, min(index, count - 1));
}

FUNCTION int cellAt(int column, int row) {
    return wrapOrClamp(row, 1) * COLUMNS + wrapOrClamp(column, 0);
}

FUNCTION int cellOf(double2 position) {
    return cellAt((int)floor(position.x), (int)floor(position.y));
}

FUNCTION double2 between(double2 from, double2 to, double fraction) {
    return from + (to - from) * fraction;
}

// How far a cell's centre would move in a step.
FUNCTION double2 centreDisplacement(TracerFlow flow, int column, int row) {
    int cell = cellAt(column, row);
    double2 velocity = between(flow.before[cell], flow.after[cell], flow.fraction);
    return makeDouble2(velocity.x * (flow.step / STEP_X), velocity.y * (flow.step / STEP_Y));
}

// The lower of the two centres to interpolate between. Beyond the last centre, the velocity is extrapolated.
FUNCTION int lowerCentre(double position, int axis) {
    int lower = (int)floor(position - 0.5);
    return isPeriodic(axis) ? lower : max(0, min(lower, countAlong(axis) - 2));
}

FUNCTION double2 bilinearDisplacement(TracerFlow flow, double2 position) {
    int column = lowerCentre(position.x, 0);
    int row = lowerCentre(position.y, 1);
    double rightward = position.x - 0.5 - column;
    return between(
        between(centreDisplacement(flow, column, row), centreDisplacement(flow, column + 1, row), rightward),
        between(centreDisplacement(flow, column, row + 1), centreDisplacement(flow, column + 1, row + 1), rightward),
        position.y - 0.5 - row);
}

// How far a point moves in a step, forward (1) or back (-1).
FUNCTION double2 displacement(TracerFlow flow, double2 position, double direction) {
    if (MIDPOINT)
        return bilinearDisplacement(flow, position + bilinearDisplacement(flow, position) * (direction / 2)) *
               direction;
    int column = (int)floor(position.x);
    int row = (int)floor(position.y);
    double2 offset = position - makeDouble2(column + 0.5, row + 0.5);
    double2 own = centreDisplacement(flow, column, row);
    return makeDouble2(
               between(own, centreDisplacement(flow, column + (offset.x < 0 ? -1 : 1), row), fabs(offset.x)).x,
               between(own, centreDisplacement(flow, column, row + (offset.y < 0 ? -1 : 1)), fabs(offset.y)).y) *
           direction;
}

// Whether a point can go from a sea cell to the one that lies -1 or 1 steps along an axis, as far as the land is
// concerned.
FUNCTION bool canStep(GLOBAL const int* sea, int axis, int column, int row, int step) {
    int own = cellAt(column, row);
    int next = cellAt(column + step * (1 - axis), row + step * axis);
    return sea[own] && sea[next] && (own == next || (sea[step > 0 ? next : own] & (BARRIER_FLAG << axis)) == 0);
}

// Whether no land lies on the way along an axis. The way is followed for at most the domain's length.
FUNCTION bool isClear(GLOBAL const int* sea, int axis, double2 from, double distance) {
    int column = (int)floor(from.x);
    int row = (int)floor(from.y);
    double start = axis == 0 ? from.x : from.y;
    double crossed = fabs(floor(start + distance) - floor(start));
    int steps = crossed < countAlong(axis) ? (int)crossed : countAlong(axis);
    int step = distance > 0 ? 1 : -1;
    bool clear = true;
    for (int done = 0; done < steps && clear; done++)
        clear = canStep(sea, axis, column + done * step * (1 - axis), row + done * step * axis, step);
    return clear;
}

// Tries a move along x and then along y, and drops each component that would meet land. Returns where it ends.
FUNCTION double2 moved(GLOBAL const int* sea, double2 from, double2 move) {
    double2 corner = makeDouble2(isClear(sea, 0, from, move.x) ? from.x + move.x : from.x, from.y);
    return makeDouble2(corner.x, isClear(sea, 1, corner, move.y) ? from.y + move.y : from.y);
}

// Wraps a coordinate at a periodic side, and reflects it at a wall. Beyond any other side it stays outside.
FUNCTION double applyBoundary(double position, int axis) {
    int count = countAlong(axis);
    if (isPeriodic(axis)) return position - count * floor(position / count);
    if (position < 0 && edgeAt(axis, false) == EDGE_WALL) return -position;
    return position > count && edgeAt(axis, true) == EDGE_WALL ? 2 * count - position : position;
}
