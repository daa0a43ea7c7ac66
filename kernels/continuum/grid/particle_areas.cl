// The area of sea that each particle stands for. Reference, with the equation: ParticleAreas.java.

#include "forcing/sea_grid_lanes.cl"

// The concentration that sets a cell's strength, and the share of the cell that its particles' areas fill.
typedef struct {
    double concentration;
    double filledShare;
} Packing;

// Multiplies the particles' areas by a factor. Ice that no longer fits ridges, but only if the cell is closed.
FUNCTION void stretch(
    DoubleMask here,
    Doubles before,
    Doubles factor,
    DoubleMask closed,
    GLOBAL const double* mass,
    GLOBAL real* thickness,
    GLOBAL double* particleArea) {
    Doubles height = toDoubles(loadReals(thickness));
    Doubles iceArea = loadDoubles(mass) / (DENSITY * height);
    Doubles stretched = (before > iceArea ? before : iceArea) * factor;
    DoubleMask ridges = here & (stretched < iceArea) & closed;
    if (anyLane(ridges)) storeReals(thickness, toReals(ridges ? loadDoubles(mass) / (DENSITY * stretched) : height));
    storeDoubles(particleArea, here ? (ridges | (stretched > iceArea) ? stretched : iceArea) : before);
}

// A cell's packing, from the shares of it that the ice and the particles' areas cover.
FUNCTION Packing packingOf(int perSide, double iceShare, double areaShare) {
    double full = 1 / (1 + COUNTING_NOISE / max(perSide, 1));
    Packing packing = {
        areaShare > 0 ? minDouble(iceShare * maxDouble(1 / areaShare, full), 1) : 0,
        areaShare > 0 ? minDouble(areaShare / full, 1) : 0};
    return packing;
}
