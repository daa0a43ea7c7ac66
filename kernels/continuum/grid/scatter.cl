// Particles deposit their mass and area on the cells. Reference: Scatter.java.

#include "continuum/grid/grid.cl"
#include "continuum/grid/inflow.cl"

// How many particles ahead memory is prefetched.
#define AHEAD 256

// What the particles of a cell deposit on it, or on one of its eight neighbours.
typedef struct {
    double mass;
    double massOverThickness;
    double area;
} Share;

// The weight along one axis of the cell that lies -1, 0 or 1 steps from a particle's own.
FUNCTION Doubles weightsOf(Doubles offset, int step) {
    if (!BILINEAR) return (Doubles)(step == 0 ? 1.0 : 0.0);
    Doubles toward = offset * (double)step;
    return step == 0 ? 1 - fabs(offset) : (toward > 0 ? toward : (Doubles)0.0);
}

// A work-item takes a cell, and its lanes take the cell's particles.
KERNEL sumParticles(
    int items,
    GLOBAL const int* cellStart,
    GLOBAL const int* cellMembers,
    GLOBAL const double2* position,
    GLOBAL const double* mass,
    GLOBAL const real* thickness,
    GLOBAL const double* initialParticleArea,
    GLOBAL const double* particleArea,
    GLOBAL Share* shares) {
    int cell = ITEM;
    if (cell >= items) return;
    // The three members of each of the nine shares.
    Doubles sums[27];
    UNROLLED for (int part = 0; part < 27; part++) sums[part] = (Doubles)0.0;
    int last = cellStart[CELLS] - 1;
    double first = initialParticleArea[cell];
    DoublePoints centre = centresOf((Ints)(cell % COLUMNS), (Ints)(cell / COLUMNS));
    for (int entry = cellStart[cell]; entry < cellStart[cell + 1]; entry += LANES) {
        // A cell's particles lie in short runs, which a CPU's prefetcher misses.
        PREFETCH(cellMembers + entry + 2 * AHEAD);
        UNROLLED for (int lane = 0; lane < LANES; lane += 4) {
            int upcoming = cellMembers[min(entry + lane + AHEAD, last)];
            PREFETCH(position + upcoming);
            PREFETCH(mass + upcoming);
            PREFETCH(thickness + upcoming);
            PREFETCH(particleArea + upcoming);
        }
        // Lanes past the cell's end take any particle, and give it no weight.
        Ints own = countFrom(entry) < cellStart[cell + 1];
        Ints particles = own ? loadInts(cellMembers + entry) : countFrom(cellMembers[entry]);
        DoublePoints offset = nearestImageEach(minusDoubles(fetchDoublePoints(position, particles), centre));
        Doubles masses = fetchDoubles(mass, particles);
        Doubles area = fetchDoubles(particleArea, particles);
        Doubles deposited[3] = {
            masses, masses / toDoubles(fetchReals(thickness, particles)), area > 0 ? area : (Doubles)first};
        UNROLLED for (int part = 0; part < 9; part++) {
            Doubles column = (toDoubleMask(own) ? deposited[part % 3] : (Doubles)0.0) *
                             weightsOf(offset.x * (1 / STEP_X), part / 3 - 1);
            UNROLLED for (int row = 0; row < 3; row++) sums[9 * row + part] =
                fma(column, weightsOf(offset.y * (1 / STEP_Y), row - 1), sums[9 * row + part]);
        }
    }
    UNROLLED for (int share = 0; share < 9; share++) {
        shares[9 * cell + share].mass = sumLanes(sums[3 * share]);
        shares[9 * cell + share].massOverThickness = sumLanes(sums[3 * share + 1]);
        shares[9 * cell + share].area = sumLanes(sums[3 * share + 2]);
    }
}

// A share that would fall on land, behind it or outside the domain stays in its own cell.
KERNEL depositCells(
    int items,
    GLOBAL const int* sea,
    GLOBAL const double* cellScale,
    GLOBAL const int* parcelsPerSide,
    GLOBAL const Share* shares,
    GLOBAL double2* cellIce,
    GLOBAL Packing* packing) {
    int cell = ITEM;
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
