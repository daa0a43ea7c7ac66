// A slab of water under each cell. Reference, with the equations: MixedLayer.java.

#include "physics/thermo/water_cells.cl"

// Under ice, a real sea that reads well below 0 °C is fresh and at its own freezing point.
FUNCTION double heatAt(double temperature, double concentration, double mayBeFresh) {
    double fresh =
        mayBeFresh * minDouble(concentration, 1) * maxDouble(0, minDouble(temperature / FRESH_FREEZING_POINT, 1));
    return MIXED_LAYER_CAPACITY * maxDouble(0, temperature - FREEZING_POINT) * (1 - fresh);
}

KERNEL exchangeHeat(
    int items,
    double growthTime,
    double restoredShare,
    double mayBeFresh,
    CURRENT_PARAMETERS,
    GLOBAL const double* weather,
    GLOBAL const double2* cellAreas,
    GLOBAL const Cover* cellCover,
    GLOBAL const double* referenceTemperature,
    GLOBAL double* mixedLayerHeat,
    GLOBAL double* waterInput,
    GLOBAL double2* cellMelt) {
    int cell = ITEM;
    if (cell >= items || cellAreas[cell].y == 0) return;
    Cover cover = cellCover[cell];
    double before = mixedLayerHeat[cell];
    double warmth = maxDouble(before, 0) / MIXED_LAYER_CAPACITY;
    double open = maxDouble(1 - cover.concentration, 0);
    double2 centre = waterPoint(cell % WATER_COLUMNS + 0.5, cell / WATER_COLUMNS + 0.5);
    double gain =
        openWaterFlux(weatherAt(weather, centre), FREEZING_POINT + warmth) * growthTime * open +
        (heatAt(referenceTemperature[cell], cover.concentration, mayBeFresh) - maxDouble(before, 0)) * restoredShare;
    double after = maxDouble(before + gain, minDouble(before, -MOST_FRAZIL * open));
    waterInput[cell] += after - before;

    double slip = lengthDouble(makeDouble2(cover.u, cover.v) - currentAt(centre));
    double base = BASE_TRANSFER * maxDouble(ROOT_WATER_DRAG * slip, LEAST_FRICTION_VELOCITY) * warmth * growthTime;
    double edges = minDouble(EDGE_RATE * pow(warmth, EDGE_EXPONENT) * growthTime, MOST_EDGE_MELT);
    double wanted = (base * cover.area + edges * cover.energy) / cellAreas[cell].y;
    double share = MELTS_ICE && wanted > 0 ? minDouble(maxDouble(after, 0) / wanted, 1) : 0;
    cellMelt[cell] = makeDouble2(base, edges) * share;
    mixedLayerHeat[cell] = after - wanted * share;
}
