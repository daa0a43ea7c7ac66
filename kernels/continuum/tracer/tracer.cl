// The cell points and then the particle points of a tracer, in double in every precision. Twin: Tracer.java.

#include "continuum/tracer/current.cl"

FUNCTION double2 centreOf(int cell) {
    return makeDouble2(cell % COLUMNS + 0.5, cell / COLUMNS + 0.5);
}

KERNEL movePoints(
    int items,
    CURRENT_PARAMETERS,
    GLOBAL const double2* cellPlace,
    GLOBAL const double* tracer,
    GLOBAL double2* pointPlace,
    GLOBAL double* pointValue,
    GLOBAL int* pointKey) {
    int point = ITEM;
    if (point >= items) return;
    if (point < CELLS) {
        pointValue[point] = tracer[point];
    } else if (pointKey[point] < 0) {
        return;
    }
    Current current = CURRENT;
    double2 from = point < CELLS ? cellPlace[point] : pointPlace[point];
    double2 to = from + moveOf(current, from, 1);
    to = makeDouble2(returned(to.x, 0), returned(to.y, 1));
    pointPlace[point] = to;
    pointKey[point] = to.x >= 0 && to.x <= COLUMNS && to.y >= 0 && to.y <= ROWS ? cellOf(to) : -1;
}

// Where a cell finds the value that flows into it, or -1 if none does.
FUNCTION int inflowIndex(Current current, int column, int row) {
    double2 move = centreMove(current, column, row);
    for (int side = 0; side < 4; side++) {
        int axis = side / 2;
        bool high = side % 2 == 1;
        int edge = edgeAt(axis, high);
        bool enters = edge == EDGE_INFLOW || (edge == EDGE_OPEN && (axis == 0 ? move.x : move.y) * (high ? -1 : 1) > 0);
        if (enters && (axis == 0 ? column : row) == (high ? countAlong(axis) - 1 : 0))
            return axis == 0 ? side * ROWS + row : 2 * ROWS + side % 2 * COLUMNS + column;
    }
    return -1;
}

KERNEL mergePoints(
    int items,
    CURRENT_PARAMETERS,
    GLOBAL const int* pointStart,
    GLOBAL const int* pointMembers,
    GLOBAL const double2* pointPlace,
    GLOBAL const double* pointValue,
    GLOBAL const double* inflowValues,
    GLOBAL double2* cellPlace,
    GLOBAL double* tracer,
    GLOBAL int* held,
    GLOBAL int* entrants) {
    int cell = ITEM;
    if (cell >= items) return;
    Current current = CURRENT;
    int first = pointStart[cell];
    int end = pointStart[cell + 1];
    bool visited = end > first && pointMembers[end - 1] >= CELLS;
    int source = visited ? -1 : inflowIndex(current, cell % COLUMNS, cell / COLUMNS);
    entrants[cell] = source >= 0;
    held[cell] = source >= 0 || end > first;
    double2 place = source >= 0 ? centreOf(cell) : makeDouble2(0, 0);
    double value = source >= 0 ? inflowValues[source] : 0;
    int merged = 0;
    for (int entry = first; entry < end && source < 0; entry++) {
        int point = pointMembers[entry];
        if (visited && point < CELLS) continue;
        if (merged++ == 0 || (SHARP && pointValue[point] < value)) {
            place = pointPlace[point];
            value = pointValue[point];
        } else if (!SHARP) {
            place = between(place, pointPlace[point], 1.0 / merged);
            value += (pointValue[point] - value) / merged;
        }
    }
    cellPlace[cell] = place;
    tracer[cell] = value;
}

// The cell points still hold the last step's values, which tracing back needs.
KERNEL fillGaps(
    int items,
    CURRENT_PARAMETERS,
    GLOBAL const int* held,
    GLOBAL const double* pointValue,
    GLOBAL double2* cellPlace,
    GLOBAL double* tracer) {
    int cell = ITEM;
    if (cell >= items || held[cell]) return;
    double sum = 0;
    double weights = 0;
    for (int near = 0; near < 9 && !SHARP; near++) {
        int other = cellAt(cell % COLUMNS + near % 3 - 1, cell / COLUMNS + near / 3 - 1);
        if (held[other]) {
            double2 offset = cellPlace[other] - centreOf(other) + makeDouble2(near % 3 - 1, near / 3 - 1);
            double weight = 1 / (sqrt(offset.x * offset.x + offset.y * offset.y) + NEAREST);
            sum += weight * tracer[other];
            weights += weight;
        }
    }
    Current current = CURRENT;
    double2 centre = centreOf(cell);
    tracer[cell] = weights > 0 ? sum / weights : pointValue[cellOf(centre + moveOf(current, centre, -1))];
    cellPlace[cell] = centre;
}

KERNEL admitPoints(
    int items,
    int firstBorn,
    GLOBAL const int* entrants,
    GLOBAL const double2* cellPlace,
    GLOBAL const double* tracer,
    GLOBAL double2* pointPlace,
    GLOBAL double* pointValue) {
    int cell = ITEM;
    if (cell >= items || entrants[cell + 1] == entrants[cell]) return;
    int point = firstBorn + entrants[cell];
    pointPlace[point] = cellPlace[cell];
    pointValue[point] = tracer[cell];
}
