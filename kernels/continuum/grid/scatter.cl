// Particles deposit their mass and area on the cells. Reference: Scatter.java.

#include "continuum/grid/grid.cl"
#include "continuum/grid/inflow.cl"

// What the particles of a cell deposit on it, or on one of its eight neighbours.
typedef struct {
    double mass;
    double massOverThickness;
    double area;
} Share;

// Sums over the particles in one quadrant of a cell: of what they deposit times x, y and x y, which are their offsets
// from its centre.
typedef struct {
    double4 x;
    double4 y;
    double4 xy;
} Quadrant;

FUNCTION Quadrant plusQuadrant(Quadrant a, Quadrant b) {
    Quadrant sum = {a.x + b.x, a.y + b.y, a.xy + b.xy};
    return sum;
}

// A GPU keeps an array in registers only if every index is a constant.
FUNCTION void addToQuadrant(Quadrant* sums, int quadrant, Quadrant amount) {
    if (LANES > 1) sums[quadrant] = plusQuadrant(sums[quadrant], amount);
    UNROLLED for (int other = 0; LANES == 1 && other < 4; other++) {
        if (other == quadrant) sums[other] = plusQuadrant(sums[other], amount);
    }
}

// A work-item takes a cell, and adds its particles one by one, so that the sums do not depend on the lanes. A CPU adds
// the three members of a share at once. The bilinear weights are multiplied out, and so are formed once for the cell.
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
    double4 total = makeDouble4(0, 0, 0, 0);
    Quadrant none = {total, total, total};
    Quadrant sums[4] = {none, none, none, none};
    double first = initialParticleArea[cell];
    double2 centre = makeDouble2(MIN_X + (cell % COLUMNS + 0.5) * STEP_X, MIN_Y + (cell / COLUMNS + 0.5) * STEP_Y);
    bool onSide = cell % COLUMNS == 0 || cell < COLUMNS;
    for (int entry = cellStart[cell]; entry < cellStart[cell + 1]; entry++) {
        int particle = cellMembers[entry];
        double2 offset = position[particle] - centre;
        if (onSide) offset = nearestImage(offset);
        double area = particleArea[particle] > 0 ? particleArea[particle] : first;
        double4 deposited = makeDouble4(mass[particle], mass[particle] / thickness[particle], area, 0);
        Quadrant moments = {deposited * offset.x, deposited * offset.y, deposited * offset.x * offset.y};
        total = total + deposited;
        if (BILINEAR) addToQuadrant(sums, (offset.x >= 0) + 2 * (offset.y >= 0), moments);
    }
    // From here on the offsets are distances, in cells.
    UNROLLED for (int quadrant = 0; quadrant < 4; quadrant++) {
        double perX = (quadrant & 1 ? 1 : -1) / STEP_X;
        double perY = (quadrant & 2 ? 1 : -1) / STEP_Y;
        Quadrant scaled = {sums[quadrant].x * perX, sums[quadrant].y * perY, sums[quadrant].xy * (perX * perY)};
        sums[quadrant] = scaled;
    }
    Quadrant west = plusQuadrant(sums[0], sums[2]);
    Quadrant east = plusQuadrant(sums[1], sums[3]);
    Quadrant south = plusQuadrant(sums[0], sums[1]);
    Quadrant north = plusQuadrant(sums[2], sums[3]);
    Quadrant all = plusQuadrant(south, north);
    double4 byCell[9] = {
        sums[0].xy,       south.y - south.xy, sums[1].xy,         west.x - west.xy, total - all.x - all.y + all.xy,
        east.x - east.xy, sums[2].xy,         north.y - north.xy, sums[3].xy};
    UNROLLED for (int share = 0; share < 9; share++) {
        Share sum = {byCell[share].x, byCell[share].y, byCell[share].z};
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
