// Turns the frazil beside convex floes into young ice on them. Reference: LeadFreezing.java.

#include "dem/season/cover.cl"
#include "dem/season/grown_outline.cl"

KERNEL planGrowth(
    int items,
    BODY_PARAMETERS,
    PAIR_LIST_PARAMETERS,
    GLOBAL const int2* pairBodies,
    GLOBAL const int* ghost,
    GLOBAL const double* mass,
    GLOBAL const double2* cellAreas,
    GLOBAL const double* mixedLayerHeat,
    GLOBAL const int* coverSums,
    GLOBAL real2* grownCorners,
    GLOBAL int* grownCount,
    GLOBAL double* floeFrazil,
    GLOBAL int* frazilTaken) {
    int floe = ITEM;
    if (floe >= items) return;
    grownCount[floe] = 0;
    int2 range = bodyParts[floe];
    if (ghost[floe] || range.y > 1) return;
    Bodies bodies = BODIES;
    Patch patch = patchOf(position[floe], radius[floe]);
    Ring old;
    Ring grown;
    loadPart(&old, bodies.parts, range.x);
    double area = areaOf(&old);
    // The first pass sums all the frazil on offer, and the second takes a share of it.
    double share = 1;
    for (int pass = 0; pass < 2; pass++) {
        double frazil = 0;
        for (int index = 0; index < patch.count; index++) {
            int cell = patchCell(patch, index);
            if (cell < 0 || mixedLayerHeat[cell] >= 0) continue;
            int units = (int)(share * unitsIn(patch, index, bodies.parts, range, position[floe], heading[floe]));
            if (units == 0) continue;
            if (pass == 1) atomicAddInt(&frazilTaken[cell], units);
            frazil += mixedLayerHeat[cell] / NEW_ICE_ENTHALPY * cellAreas[cell].y / coverSums[4 * cell] * units;
        }
        if (pass == 1) {
            floeFrazil[floe] = frazil;
            break;
        }
        double mostGain =
            frazil / (ICE_DENSITY * NEW_THICKNESS) * (area / (mass[floe] / (ICE_DENSITY * thickness[floe])));
        if (mostGain < LEAST_GAIN * area) return;
        findGrownOutline(&grown, &old, bodies, floe, pairsOf(floe, PAIR_LIST_ARGUMENTS), pairBodies, mostGain);
        double gain = areaOf(&grown) - area;
        if (gain < LEAST_GAIN * area) return;
        share = minDouble(gain / mostGain, 1);
    }
    grownCount[floe] = grown.count;
    for (int index = 0; index < grown.count; index++)
        grownCorners[partCorners[range.x].x + index] = narrow(grown.corner[index]);
}

KERNEL growOutlines(
    int items,
    GLOBAL const real2* grownCorners,
    GLOBAL const int* grownCount,
    GLOBAL const double* floeFrazil,
    SHAPE_PARAMETERS,
    FROZEN_PARAMETERS,
    GLOBAL double* youngMass,
    GLOBAL double* youngArea,
    GLOBAL double2* gains,
    GLOBAL double* heat,
    GLOBAL double* heatFromWater) {
    int floe = ITEM;
    if (floe >= items || grownCount[floe] == 0) return;
    int part = bodyParts[floe].x;
    cornerCount[part] = grownCount[floe];
    for (int index = partCorners[part].x; index < partCorners[part].x + grownCount[floe]; index++)
        corners[index] = grownCorners[index];
    Parts parts = {partCorners, cornerCount, corners};
    Ring ring;
    loadPart(&ring, parts, part);
    Moments none = NO_MOMENTS;
    Moments moments = addMoments(none, &ring);
    double added = floeFrazil[floe];
    youngArea[floe] +=
        mass[floe] / (ICE_DENSITY * thickness[floe]) * (moments.area / ((double)size[floe] * size[floe]) - 1);
    recentre(floe, moments, SHAPE_ARGUMENTS);
    youngMass[floe] += added;
    gains[floe].x += added;
    heat[floe] += added * NEW_ICE_ENTHALPY;
    heatFromWater[floe] += added * NEW_ICE_ENTHALPY;
    thickness[floe] = (real)(thickness[floe] * (1 + added / mass[floe]));
    addFrozenMass(floe, added, position[floe], spin, FROZEN_ARGUMENTS);
}
