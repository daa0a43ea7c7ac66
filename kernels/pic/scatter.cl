// Particles give their mass and area back to the cells, and come in through open sides.
// Twins: Scatter.java and Inflow.java.

#include "pic/cargo.cl"
#include "pic/grid.cl"

KERNEL sumParticles(
    int items,
    GLOBAL const int* cellStart,
    GLOBAL const int* cellMembers,
    GLOBAL const double2* position,
    GLOBAL const double* mass,
    GLOBAL const real* thickness,
    GLOBAL const double* cellScale,
    GLOBAL const int* across,
    GLOBAL const double* territory,
    GLOBAL double2* shares,
    GLOBAL double* territoryShares) {
    int cell = ITEM;
    if (cell >= items) return;
    double2 sums[9];
    double claims[9] = {0};
    for (int share = 0; share < 9; share++) sums[share] = makeDouble2(0, 0);
    for (int entry = cellStart[cell]; entry < cellStart[cell + 1]; entry++) {
        int particle = cellMembers[entry];
        double2 ice = makeDouble2(mass[particle], mass[particle] / thickness[particle]);
        double claim = territoryOf(particle, cell, cellScale, across, territory);
        Spot spot = spotOf(position[particle]);
        for (int corner = 0; corner < (BILINEAR ? 4 : 1); corner++) {
            int share = 4 + stepTo(spot, corner, 0) + 3 * stepTo(spot, corner, 1);
            double weight = BILINEAR ? weightOf(spot, corner) : 1;
            sums[share] = sums[share] + ice * weight;
            claims[share] += claim * weight;
        }
    }
    for (int share = 0; share < 9; share++) {
        shares[9 * cell + share] = sums[share];
        territoryShares[9 * cell + share] = claims[share];
    }
}

// A share that would fall on land or outside the domain stays in its own cell.
KERNEL depositCells(
    int items,
    GLOBAL const int* sea,
    GLOBAL const double* cellScale,
    GLOBAL const int* across,
    GLOBAL const double2* shares,
    GLOBAL const double* territoryShares,
    GLOBAL double2* cellIce,
    GLOBAL double2* packing) {
    int cell = ITEM;
    if (cell >= items) return;
    double2 sum = makeDouble2(0, 0);
    double claimed = 0;
    for (int share = 0; share < 9 && sea[cell]; share++) {
        int column = cell % COLUMNS + share % 3 - 1;
        int row = cell / COLUMNS + share / 3 - 1;
        int source =
            isInside(column, row) && isSea(sea, column, row) ? 9 * cellAt(column, row) + 8 - share : 9 * cell + share;
        sum = sum + shares[source];
        claimed += territoryShares[source];
    }
    double perArea = cellScale[cell] * cellScale[cell] / CELL_AREA;
    cellIce[cell] = sum * (perArea / DENSITY);
    packing[cell] = pack(across[cell], cellIce[cell].y, claimed * perArea);
}

// The step back to the last cell along an axis, if that was left inward.
FUNCTION int backward(int from, int to, int count) {
    return (from == 0 && to == 1) || (from == count - 1 && to == count - 2) ? from - to : 0;
}

// From a particle that was in an old cell to its follower; zero if it has none.
FUNCTION double2 behind(GLOBAL const int* sea, double2 point, int old) {
    int column = columnOf(point.x);
    int row = rowOf(point.y);
    int alongX = backward(old % COLUMNS, column, COLUMNS);
    int alongY = backward(old / COLUMNS, row, ROWS);
    return isSea(sea, column + alongX, row + alongY) ? makeDouble2(alongX * STEP_X, alongY * STEP_Y)
                                                     : makeDouble2(0, 0);
}

KERNEL findInflow(
    int items,
    GLOBAL const int* sea,
    GLOBAL const double2* position,
    GLOBAL const int* present,
    GLOBAL const int* cellKey,
    GLOBAL int* followers) {
    int particle = ITEM;
    if (particle >= items) return;
    double2 step = behind(sea, position[particle], cellKey[particle]);
    followers[particle] = present[particle] && (step.x != 0 || step.y != 0);
}

KERNEL admitParticles(
    int items,
    int firstBorn,
    GLOBAL const int* sea,
    GLOBAL const int* cellKey,
    GLOBAL const int* followers,
    GLOBAL double2* position,
    GLOBAL double* mass,
    GLOBAL real* thickness,
    GLOBAL double* territory,
    GLOBAL int* present,
    GLOBAL double* columns,
    GLOBAL double* heat) {
    int particle = ITEM;
    if (particle >= items || followers[particle + 1] == followers[particle]) return;
    int copy = firstBorn + followers[particle];
    position[copy] = position[particle] + behind(sea, position[particle], cellKey[particle]);
    mass[copy] = mass[particle];
    thickness[copy] = thickness[particle];
    territory[copy] = territory[particle];
    present[copy] = 1;
    for (int part = 0; part < CARGO_SIZE; part++)
        columns[copy * CARGO_SIZE + part] = columns[particle * CARGO_SIZE + part];
    if (CARGO_SIZE > 0) heat[copy] = mass[copy] * specificEnergy(columns, copy);
}
