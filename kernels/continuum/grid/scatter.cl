// Particles deposit their mass and area on the cells. Reference: Scatter.java.

#include "continuum/grid/grid.cl"
#include "continuum/grid/inflow.cl"

// How many particles ahead memory is prefetched.
#define AHEAD 64

// What the particles of a cell deposit on it, or on one of its eight neighbours.
typedef struct {
    double mass;
    double massOverThickness;
    double area;
} Share;

// The weight along one axis of the cell that lies -1, 0 or 1 steps from a particle's own.
FUNCTION double weightOf(double offset, int step) {
    if (!BILINEAR) return step == 0 ? 1 : 0;
    return step == 0 ? 1 - fabs(offset) : maxDouble(offset * step, 0);
}

// A work-item takes a cell, and adds its particles one by one, so that the sums do not depend on the lanes. A CPU adds
// the three members of a share at once.
KERNEL sumParticles(
    int items,
    int firstItem,
    GLOBAL const int* cellStart,
    GLOBAL const int* cellMembers,
    GLOBAL const double2* position,
    GLOBAL const double* mass,
    GLOBAL const real* thickness,
    GLOBAL const double* initialParticleArea,
    GLOBAL const double* particleArea,
    GLOBAL Share* shares) {
    int cell = firstItem + ITEM;
    if (cell >= items) return;
    double4 sums[9];
    UNROLLED for (int share = 0; share < 9; share++) sums[share] = makeDouble4(0, 0, 0, 0);
    int last = cellStart[CELLS] - 1;
    double first = initialParticleArea[cell];
    double2 centre = makeDouble2(MIN_X + (cell % COLUMNS + 0.5) * STEP_X, MIN_Y + (cell / COLUMNS + 0.5) * STEP_Y);
    bool onSide = cell % COLUMNS == 0 || cell < COLUMNS;
    for (int entry = cellStart[cell]; entry < cellStart[cell + 1]; entry++) {
        // A cell's particles lie in short runs, which a CPU's prefetcher misses.
        if (LANES > 1 && entry % 4 == 0) {
            int upcoming = cellMembers[min(entry + AHEAD, last)];
            PREFETCH(position + upcoming);
            PREFETCH(mass + upcoming);
            PREFETCH(thickness + upcoming);
            PREFETCH(particleArea + upcoming);
        }
        int particle = cellMembers[entry];
        double2 offset = position[particle] - centre;
        if (onSide) offset = nearestImage(offset);
        double area = particleArea[particle] > 0 ? particleArea[particle] : first;
        double4 deposited = makeDouble4(mass[particle], mass[particle] / thickness[particle], area, 0);
        UNROLLED for (int column = 0; column < 3; column++) {
            double4 inColumn = deposited * weightOf(offset.x * (1 / STEP_X), column - 1);
            UNROLLED for (int row = 0; row < 3; row++) sums[3 * row + column] =
                sums[3 * row + column] + inColumn * weightOf(offset.y * (1 / STEP_Y), row - 1);
        }
    }
    UNROLLED for (int share = 0; share < 9; share++) {
        Share sum = {sums[share].x, sums[share].y, sums[share].z};
        shares[9 * cell + share] = sum;
    }
}

// A share that would fall on land, behind it or outside the domain stays in its own cell.
KERNEL depositCells(
    int items,
    int firstItem,
    GLOBAL const int* sea,
    GLOBAL const double* cellScale,
    GLOBAL const int* parcelsPerSide,
    GLOBAL const Share* shares,
    GLOBAL double2* cellIce,
    GLOBAL Packing* packing) {
    int cell = firstItem + ITEM;
    if (cell >= items) return;
    double mass = 0;
    double massOverThickness = 0;
    double area = 0;
    for (int share = 0; share < 9 && sea[cell]; share++) {
        int column = cell % COLUMNS + share % 3 - 1;
        int row = cell / COLUMNS + share / 3 - 1;
        int source =
            isInside(column, row) && canReach(sea, cell % COLUMNS, cell / COLUMNS, share % 3 - 1, share / 3 - 1)
                ? 9 * cellAt(column, row) + 8 - share
                : 9 * cell + share;
        mass += shares[source].mass;
        massOverThickness += shares[source].massOverThickness;
        area += shares[source].area;
    }
    double perArea = cellScale[cell] * cellScale[cell] / CELL_AREA;
    cellIce[cell] = makeDouble2(mass, massOverThickness) * (perArea / DENSITY);
    packing[cell] = packingOf(parcelsPerSide[cell], cellIce[cell].y, area * perArea);
}
