// The sea that each particle stands for. Twin, which says why: ParticleAreas.java.

#include "forcing/sea_grid_lanes.cl"

// Where the territory would be smaller than the ice, the ice ridges; unless the cell still has room for it.
FUNCTION void stretch(
    DoubleMask here,
    Doubles before,
    Doubles factor,
    DoubleMask closed,
    GLOBAL const double* mass,
    GLOBAL real* thickness,
    GLOBAL double* territory) {
    Doubles height = toDoubles(loadReals(thickness));
    Doubles iceArea = loadDoubles(mass) / (DENSITY * height);
    Doubles stretched = (before > iceArea ? before : iceArea) * factor;
    DoubleMask ridges = here & (stretched < iceArea) & closed;
    if (anyLane(ridges)) storeReals(thickness, toReals(ridges ? loadDoubles(mass) / (DENSITY * stretched) : height));
    storeDoubles(territory, here ? (ridges | (stretched > iceArea) ? stretched : iceArea) : before);
}

// From the shares of a cell that ice and territories cover, the concentration for its strength, and its fullness.
FUNCTION double2 pack(int side, double covered, double claimed) {
    double full = 1 / (1 + COUNTING_NOISE / max(side, 1));
    return claimed > 0 ? makeDouble2(lesser(covered * greater(1 / claimed, full), 1), lesser(claimed / full, 1))
                       : makeDouble2(0, 0);
}
