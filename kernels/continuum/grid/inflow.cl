// Particles enter through open sides. Reference: Inflow.java.

#include "continuum/grid/advected_columns.cl"
#include "forcing/sea_grid.cl"

// Along one axis, the step back to the boundary cell if a particle has just left it inward, and otherwise 0.
FUNCTION int stepToBoundary(int from, int to, int count) {
    return (from == 0 && to == 1) || (from == count - 1 && to == count - 2) ? from - to : 0;
}

// From a particle that was in the cell `old` to its copy; zero if it has none.
FUNCTION double2 offsetOfCopy(GLOBAL const int* sea, double2 point, int old) {
    int column = columnOf(point.x);
    int row = rowOf(point.y);
    int alongX = stepToBoundary(old % COLUMNS, column, COLUMNS);
    int alongY = stepToBoundary(old / COLUMNS, row, ROWS);
    return canReach(sea, column, row, alongX, alongY) ? makeDouble2(alongX * STEP_X, alongY * STEP_Y)
                                                      : makeDouble2(0, 0);
}

KERNEL findInflow(
    int items,
    GLOBAL const int* sea,
    GLOBAL const double2* position,
    GLOBAL const int* present,
    GLOBAL const int* ghost,
    GLOBAL const int* cellKey,
    GLOBAL int* copyStarts) {
    int particle = ITEM;
    if (particle >= items) return;
    double2 step = offsetOfCopy(sea, position[particle], cellKey[particle]);
    copyStarts[particle] = present[particle] && !ghost[particle] && (step.x != 0 || step.y != 0);
}

KERNEL admitParticles(
    int items,
    int firstNewSlot,

    GLOBAL const int* sea,
    GLOBAL const int* cellKey,
    GLOBAL const int* copyStarts,
    GLOBAL double2* position,
    GLOBAL double* mass,
    GLOBAL real* thickness,
    GLOBAL double* particleArea,

    GLOBAL double* columns,
    GLOBAL double* heat) {
    int particle = ITEM;
    if (particle >= items || copyStarts[particle + 1] == copyStarts[particle]) return;
    int copy = firstNewSlot + copyStarts[particle];

    position[copy] = position[particle] + offsetOfCopy(sea, position[particle], cellKey[particle]);
    mass[copy] = mass[particle];
    thickness[copy] = thickness[particle];
    particleArea[copy] = particleArea[particle];
    for (int part = 0; part < COLUMN_WIDTH; part++)
        columns[copy * COLUMN_WIDTH + part] = columns[particle * COLUMN_WIDTH + part];
    if (COLUMN_WIDTH > 0) heat[copy] = mass[copy] * specificEnergy(columns, copy);
}
