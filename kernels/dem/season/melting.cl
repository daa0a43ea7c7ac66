// Gives the mixed layer's heat to the floes. Reference: FloeMelting.java.

#include "dem/season/cover.cl"

KERNEL meltFloes(
    int items,
    double growthTime,
    GLOBAL const int* present,
    GLOBAL const double2* position,
    GLOBAL const real2* heading,
    GLOBAL const int2* bodyParts,
    GLOBAL const int2* partCorners,
    GLOBAL const int* cornerCount,
    GLOBAL const real* thickness,
    GLOBAL const real* minimumArea,
    GLOBAL const double* columns,
    GLOBAL const double2* cellAreas,
    GLOBAL const double2* cellMelt,
    GLOBAL real2* corners,
    GLOBAL real* size,
    GLOBAL real* radius,
    GLOBAL real2* firstArm,
    GLOBAL real2* secondArm,
    GLOBAL double* travel,
    GLOBAL double* mass,
    GLOBAL double* oldMass,
    GLOBAL double* youngMass,
    GLOBAL double* youngArea,
    GLOBAL double* baseFlux,
    GLOBAL double* heatFromWater,
    GLOBAL double* heat,
    GLOBAL double2* growth,
    GLOBAL int* status) {
    int floe = ITEM;
    if (floe >= items || !present[floe]) return;
    Parts parts = {partCorners, cornerCount, corners};
    int2 range = bodyParts[floe];
    double area = mass[floe] / (ICE_DENSITY * thickness[floe]);
    double wholeHeat = heatToMelt(oldMass[floe], youngMass[floe], columns + floe * COLUMN_WIDTH);
    double baseHeat = 0;
    double edgeHeat = 0;
    Patch patch = patchOf(position[floe], radius[floe]);
    for (int index = 0; index < patch.count; index++) {
        int cell = patchCell(patch, index);
        if (cell < 0 || cellMelt[cell].x == 0) continue;
        int units = unitsIn(patch, index, parts, range, position[floe], heading[floe]);
        baseHeat += cellMelt[cell].x * trueAreaOf(cellAreas[cell], units);
        edgeHeat += cellMelt[cell].y * (trueAreaOf(cellAreas[cell], heatUnits(units, wholeHeat / area)) * HEAT_UNIT);
    }
    heatFromWater[floe] += baseHeat + edgeHeat;
    double left = edgeHeat > 0 ? 1 - edgeHeat / wholeHeat : 1;
    if (left == 1 || (double)size[floe] * size[floe] * left < LEAST_MELTED_AREA * minimumArea[floe]) {
        baseFlux[floe] = (baseHeat + edgeHeat) / (area * growthTime);
        return;
    }
    baseFlux[floe] = baseHeat / (area * left * growthTime);
    heat[floe] += edgeHeat;
    growth[floe].y += (1 - left) * mass[floe];
    mass[floe] *= left;
    oldMass[floe] *= left;
    youngMass[floe] *= left;
    youngArea[floe] *= left;

    double factor = sqrt(left);
    for (int part = range.x; part < range.x + range.y; part++) {
        for (int index = 0; index <= cornerCount[part] && cornerCount[part] > 0; index++)
            corners[partCorners[part].x + index] = narrow(widen(corners[partCorners[part].x + index]) * factor);
    }
    travel[floe] += radius[floe] * (1 - factor);
    size[floe] = (real)(size[floe] * factor);
    radius[floe] = (real)(radius[floe] * factor);
    firstArm[floe] = narrow(widen(firstArm[floe]) * factor);
    secondArm[floe] = narrow(widen(secondArm[floe]) * factor);
    if (travel[floe] > LONGEST_TRAVEL) atomicMaxInt(&status[STATUS_STALE], 1);
}
