// The sea that each particle stands for. Twin, which says why: Territories.java.

#include "common/basin.cl"

FUNCTION double territoryOf(
    int particle, int cell, GLOBAL const double* cellScale, GLOBAL const int* across, GLOBAL const double* territory) {
    return territory[particle] > 0 ? territory[particle]
                                   : CELL_AREA / (cellScale[cell] * cellScale[cell] * (across[cell] * across[cell]));
}

// Where the territory would be smaller than the ice, the ice ridges; unless the cell still has room for it.
FUNCTION void stretch(
    int particle,
    int cell,
    double factor,
    GLOBAL const double* cellScale,
    GLOBAL const int* across,
    GLOBAL const double2* packing,
    GLOBAL const double* mass,
    GLOBAL real* thickness,
    GLOBAL double* territory) {
    double iceArea = mass[particle] / (DENSITY * thickness[particle]);
    double stretched = greater(territoryOf(particle, cell, cellScale, across, territory), iceArea) * factor;
    bool ridges = stretched < iceArea && packing[cell].x * packing[cell].y >= CLOSED;
    if (ridges) thickness[particle] = (real)(mass[particle] / (DENSITY * stretched));
    territory[particle] = ridges ? stretched : greater(stretched, iceArea);
}

// From the shares of a cell that ice and territories cover, the concentration for its strength, and its fullness.
FUNCTION double2 pack(int side, double covered, double claimed) {
    double full = 1 / (1 + COUNTING_NOISE / max(side, 1));
    return claimed > 0 ? makeDouble2(lesser(covered * greater(1 / claimed, full), 1), lesser(claimed / full, 1))
                       : makeDouble2(0, 0);
}
