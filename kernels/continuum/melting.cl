// Gives the mixed layer's heat to the parcels or cells that hold the ice. Reference: Melting.java.

#include "physics/thermo/water_cells.cl"

KERNEL sumIce(
    int items,
    GLOBAL const int* cellStart,
    GLOBAL const int* cellMembers,
    GLOBAL const double2* cellIce,
    GLOBAL const double2* cellVelocity,
    GLOBAL const int* icePresent,
    GLOBAL const double* iceMass,
    GLOBAL const real* iceThickness,
    GLOBAL const double* columns,
    GLOBAL Cover* cellCover) {
    int cell = ITEM;
    if (cell >= items) return;
    Cover cover = {0, 0, cellVelocity[cell].x, cellVelocity[cell].y, cellIce[cell].y};
    int end = EULERIAN ? cell + 1 : cellStart[cell + 1];
    for (int entry = EULERIAN ? cell : cellStart[cell]; entry < end; entry++) {
        int slot = EULERIAN ? cell : cellMembers[entry];
        if (!icePresent[slot] || !(iceMass[slot] > 0)) continue;
        cover.area += iceMass[slot] / (ICE_DENSITY * iceThickness[slot]);
        cover.energy += -iceMass[slot] * specificEnergy(columns + slot * COLUMN_WIDTH);
    }
    cellCover[cell] = cover;
}

KERNEL meltElements(
    int items,
    double growthTime,
    GLOBAL const int* cellKey,
    GLOBAL const double2* cellMelt,
    GLOBAL const int* icePresent,
    GLOBAL const real* iceThickness,
    GLOBAL const double* columns,
    GLOBAL double* iceMass,
    GLOBAL double* baseFlux,
    GLOBAL double* heatFromWater,
    GLOBAL double* heat,
    GLOBAL double2* growth) {
    int slot = ITEM;
    if (slot >= items) return;
    int cell = EULERIAN ? slot : cellKey[slot];
    double mass = iceMass[slot];
    if (cell < 0 || !icePresent[slot] || !(mass > 0)) {
        baseFlux[slot] = 0;
        return;
    }
    double base = cellMelt[cell].x;
    double share = cellMelt[cell].y;
    double edgeHeat = share * (-mass * specificEnergy(columns + slot * COLUMN_WIDTH));
    baseFlux[slot] = base / ((1 - share) * growthTime);
    heatFromWater[slot] += base * (mass / (ICE_DENSITY * iceThickness[slot])) + edgeHeat;
    heat[slot] += edgeHeat;
    growth[slot].y += share * mass;
    iceMass[slot] = mass - share * mass;
}
