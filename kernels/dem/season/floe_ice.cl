// The old and the young ice of a floe. Reference: FloeIce.java and SeasonState.java.

#include "physics/thermo/water_cells.cl"

FUNCTION double heatToMelt(double oldMass, double youngMass, GLOBAL const double* column) {
    return -(oldMass * specificEnergy(column) + youngMass * NEW_ICE_ENTHALPY);
}

#define FROZEN_PARAMETERS CURRENT_PARAMETERS, GLOBAL const real2 *surface, GLOBAL double2 *velocity, GLOBAL double *mass
#define FROZEN_ARGUMENTS currentFraction, currentBefore, currentAfter, surface, velocity, mass

// Adds frozen sea to a floe's mass. It brings the current's momentum, and no spin.
FUNCTION void addFrozenMass(int floe, double added, double2 place, GLOBAL double* spin, FROZEN_PARAMETERS) {
    double2 current = currentAt(place) * (double)sample(surface, gridPositionOf(place)).value.y;
    double share = added / (mass[floe] + added);
    velocity[floe] = velocity[floe] + (current - velocity[floe]) * share;
    spin[floe] *= 1 - share;
    mass[floe] += added;
}
