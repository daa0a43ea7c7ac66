// Dual information preserving advection, in double in every precision. Reference: Tracer.java.
// The cell list's items are the CELLS cell points, and then the particle points in the order of their slots.

#include "continuum/tracer/flow.cl"

FUNCTION double2 centreOf(int cell) {
    return makeDouble2(cell % COLUMNS + 0.5, cell / COLUMNS + 0.5);
}

KERNEL movePoints(
    int items,
    FLOW_PARAMETERS,
    GLOBAL const int* tracerSea,
    GLOBAL const double2* cellPoint,
    GLOBAL const double* tracer,
    GLOBAL double2* movedCellPoint,
    GLOBAL double* previousTracer,
    GLOBAL double2* pointPosition,
    GLOBAL int* pointPresent,
    GLOBAL int* pointKey) {
    int item = ITEM;
    if (item >= items) return;
    int slot = item - CELLS;
    if (slot >= 0 && !pointPresent[slot]) {
        pointKey[item] = -1;
        return;
    }
    TracerFlow flow = FLOW;
    double2 from = slot < 0 ? cellPoint[item] : pointPosition[slot];
    double2 to = moved(tracerSea, from, displacement(flow, from, 1));
    to = makeDouble2(applyBoundary(to.x, 0), applyBoundary(to.y, 1));
    bool inside = to.x >= 0 && to.x <= COLUMNS && to.y >= 0 && to.y <= ROWS;
    pointKey[item] = inside ? cellOf(to) : -1;
    if (slot < 0) {
        movedCellPoint[item] = to;
        previousTracer[item] = tracer[item];
    } else {
        pointPosition[slot] = to;
        if (!inside) pointPresent[slot] = 0;
    }
}

// The index in inflowValues of what flows into a cell, or -1 if nothing does.
FUNCTION int inflowIndex(TracerFlow flow, int column, int row) {
    double2 move = centreDisplacement(flow, column, row);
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
    FLOW_PARAMETERS,
    GLOBAL const int* pointStart,
    GLOBAL const int* pointMembers,
    GLOBAL const double2* movedCellPoint,
    GLOBAL const double* previousTracer,
    GLOBAL const double2* pointPosition,
    GLOBAL const double* pointValue,
    GLOBAL const double* inflowValues,
    GLOBAL double2* cellPoint,
    GLOBAL double* tracer,
    GLOBAL int* occupied,
    GLOBAL int* newPointStarts) {
    int cell = ITEM;
    if (cell >= items) return;
    TracerFlow flow = FLOW;
    int first = pointStart[cell];
    int end = pointStart[cell + 1];
    bool hasParticle = end > first && pointMembers[end - 1] >= CELLS;
    int source = hasParticle ? -1 : inflowIndex(flow, cell % COLUMNS, cell / COLUMNS);
    newPointStarts[cell] = source >= 0;
    occupied[cell] = source >= 0 || end > first;
    double2 position = source >= 0 ? centreOf(cell) : makeDouble2(0, 0);
    double value = source >= 0 ? inflowValues[source] : 0;
    GLOBAL const double2* positions = hasParticle ? pointPosition : movedCellPoint;
    GLOBAL const double* values = hasParticle ? pointValue : previousTracer;
    int merged = 0;
    for (int entry = first; entry < end && source < 0; entry++) {
        int point = pointMembers[entry] - (hasParticle ? CELLS : 0);
        if (point < 0) continue;
        if (merged++ == 0 || (SHARP && values[point] < value)) {
            position = positions[point];
            value = values[point];
        } else if (!SHARP) {
            position = between(position, positions[point], 1.0 / merged);
            value += (values[point] - value) / merged;
        }
    }
    cellPoint[cell] = position;
    tracer[cell] = value;
}

// An empty cell takes the inverse-distance mean of the neighbours that it can reach, or else the value upstream of its
// centre.
KERNEL fillGaps(
    int items,
    FLOW_PARAMETERS,
    GLOBAL const int* tracerSea,
    GLOBAL const int* occupied,
    GLOBAL const double* previousTracer,
    GLOBAL double2* cellPoint,
    GLOBAL double* tracer) {
    int cell = ITEM;
    if (cell >= items || occupied[cell]) return;
    double sum = 0;
    double weights = 0;
    for (int near = 0; near < 9 && !SHARP; near++) {
        int other = cellAt(cell % COLUMNS + near % 3 - 1, cell / COLUMNS + near / 3 - 1);
        if (occupied[other] &&
            cellOf(moved(tracerSea, centreOf(cell), makeDouble2(near % 3 - 1, near / 3 - 1))) == other) {
            double2 offset = cellPoint[other] - centreOf(other) + makeDouble2(near % 3 - 1, near / 3 - 1);
            double weight = 1 / (sqrt(offset.x * offset.x + offset.y * offset.y) + NEAREST);
            sum += weight * tracer[other];
            weights += weight;
        }
    }
    TracerFlow flow = FLOW;
    double2 centre = centreOf(cell);
    tracer[cell] =
        weights > 0 ? sum / weights : previousTracer[cellOf(moved(tracerSea, centre, displacement(flow, centre, -1)))];
    cellPoint[cell] = centre;
}

KERNEL admitPoints(
    int items,
    int firstNewSlot,
    int firstNewId,
    int queuedSteps,
    GLOBAL const int* newPointStarts,
    GLOBAL const double2* cellPoint,
    GLOBAL const double* tracer,
    GLOBAL int* admitted,
    GLOBAL int* pointId,
    GLOBAL int* pointPresent,
    GLOBAL double2* pointPosition,
    GLOBAL double* pointValue) {
    int cell = ITEM;
    if (cell >= items) return;
    int before = admitted[queuedSteps];
    if (cell == 0) admitted[queuedSteps + 1] = before + newPointStarts[CELLS];
    if (newPointStarts[cell + 1] == newPointStarts[cell]) return;
    int point = firstNewSlot + newPointStarts[cell];
    pointId[point] = firstNewId + before + newPointStarts[cell];
    pointPresent[point] = 1;
    pointPosition[point] = cellPoint[cell];
    pointValue[point] = tracer[cell];
}
