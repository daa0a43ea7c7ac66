// Grows and ridges the young ice. Reference: YoungIce.java.

#include "dem/contact/state.cl"
#include "dem/neighbor/pairs.cl"
#include "dem/ridging/cut.cl"
#include "dem/season/floe_ice.cl"
#include "physics/thermo/thin_ice.cl"

#define KIND_PARAMETERS                                                                                       \
    GLOBAL const double *salinity, GLOBAL double *columns, GLOBAL double *oldMass, GLOBAL real *oldThickness, \
        GLOBAL double *youngMass, GLOBAL double *youngArea
#define KIND_ARGUMENTS salinity, columns, oldMass, oldThickness, youngMass, youngArea

// Moves some of the young ice's area, with its mass, to the old ice, which then has the rest of a floe's area.
FUNCTION void moveToOld(int floe, double moved, double floeArea, KIND_PARAMETERS) {
    double mass = moved > 0 ? youngMass[floe] * (moved / youngArea[floe]) : 0;
    addNewIce(columns + floe * COLUMN_WIDTH, oldMass[floe], mass, salinity);
    oldMass[floe] += mass;
    youngMass[floe] -= mass;
    youngArea[floe] -= moved;
    oldThickness[floe] = (real)(oldMass[floe] / (ICE_DENSITY * (floeArea - youngArea[floe])));
}

KERNEL growYoungIce(
    int items,
    double growthTime,
    GLOBAL const double2* position,
    GLOBAL const double* weather,
    GLOBAL const double* baseFlux,
    KIND_PARAMETERS,
    FROZEN_PARAMETERS,
    GLOBAL double* spin,
    GLOBAL real* thickness,
    GLOBAL const int* present,
    GLOBAL double* heat,
    GLOBAL double2* growth) {
    int floe = ITEM;
    if (floe >= items || (!present[floe] && oldMass[floe] > 0)) return;
    Weather here = weatherAt(weather, position[floe]);
    here.oceanHeat += baseFlux[floe];
    double area = youngArea[floe];
    // Young ice is the thinner, so what is left of it goes when the old ice has melted away.
    double young = oldMass[floe] > 0 ? youngMass[floe] : 0;
    for (double left = growthTime; left > 0 && young > 0;) {
        double rate = thinIceFlux(here, young / (ICE_DENSITY * area)) * area / NEW_ICE_ENTHALPY;
        double time =
            minDouble(left, maxDouble(MOST_YOUNG_CHANGE * young / fabs(rate), growthTime / MOST_YOUNG_SUBSTEPS));
        young = maxDouble(young + rate * time, 0);
        left -= time;
    }
    double change = young - youngMass[floe];
    heat[floe] += change * NEW_ICE_ENTHALPY;
    growth[floe] = growth[floe] + makeDouble2(maxDouble(change, 0), maxDouble(-change, 0));
    youngMass[floe] = young;
    double floeArea = oldMass[floe] / (ICE_DENSITY * oldThickness[floe]) + area;
    double gained = oldMass[floe] + young - mass[floe];
    if (gained > 0) addFrozenMass(floe, gained, position[floe], spin, FROZEN_ARGUMENTS);
    mass[floe] = oldMass[floe] + young;
    if (mass[floe] == 0) return;
    double depth = young / (ICE_DENSITY * area);
    if (area > 0 && (depth >= minDouble(YOUNG_LIMIT, oldThickness[floe]) || depth < NEW_THICKNESS / 2))
        moveToOld(floe, area, floeArea, KIND_ARGUMENTS);
    thickness[floe] = (real)(mass[floe] / (ICE_DENSITY * floeArea));
}

KERNEL ridgeYoungIce(
    int items,
    int freeBodies,
    PAIR_LIST_PARAMETERS,
    GLOBAL const int2* pairBodies,
    GLOBAL const ContactState* contactStates,
    GLOBAL const Cut* cuts,
    GLOBAL const int* present,
    GLOBAL const double* mass,
    GLOBAL const real* thickness,
    GLOBAL const real* size,
    KIND_PARAMETERS,
    GLOBAL real* ridgingThickness) {
    int floe = ITEM;
    if (floe >= items || !present[floe]) return;
    double area = mass[floe] / (ICE_DENSITY * thickness[floe]);
    if (!isNone(cuts[floe])) {
        double before = oldMass[floe] / (ICE_DENSITY * oldThickness[floe]) + youngArea[floe];
        moveToOld(floe, maxDouble(0, minDouble(before - area, youngArea[floe])), area, KIND_ARGUMENTS);
    }
    // Ridges that have not been cut yet have used young ice too, and two floes share each.
    double used = 0;
    PairList list = pairsOf(floe, PAIR_LIST_ARGUMENTS);
    for (int index = 0; index < list.count; index++) {
        int row = pairAt(list, index);
        used += (double)contactStates[row].restDepth * minReal(size[pairBodies[row].x], size[pairBodies[row].y]) /
                (pairBodies[row].y < freeBodies ? 2 : 1);
    }
    double share = youngArea[floe] / area - used / ((double)size[floe] * size[floe]);
    double young = youngMass[floe] / (ICE_DENSITY * youngArea[floe]);
    ridgingThickness[floe] = share > 0 ? (real)(young + (oldThickness[floe] - young) * exp(-share / PARTICIPATION)) : 0;
}
