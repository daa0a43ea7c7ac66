// The columns of a method's floes, particles or cells. Twins: Thermodynamics.java and ColumnStore.java.

#include "physics/thermo/column.cl"

#define WEATHER_PARAMETERS \
    GLOBAL const double2 *icePosition, GLOBAL const double *weather, GLOBAL const double *salinity

FUNCTION Column
loadColumn(GLOBAL const double* kept, double thickness, Weather weather, GLOBAL const double* salinity) {
    Column column;
    for (int layer = 0; layer < LAYERS; layer++) column.enthalpy[layer] = kept[layer];
    column.thickness = thickness;
    column.snow = -kept[SNOW_SLOT] / LATENT_HEAT * ICE_DENSITY * thickness;
    column.surface = kept[SURFACE_SLOT];
    column.heat = column.grown = column.melted = 0;
    column.weather = weather;
    column.salinity = salinity;
    return column;
}

FUNCTION void storeColumn(GLOBAL double* kept, const Column* column) {
    for (int layer = 0; layer < LAYERS; layer++) kept[layer] = column->enthalpy[layer];
    kept[SNOW_SLOT] = column->snow > 0 ? -column->snow * LATENT_HEAT / (ICE_DENSITY * column->thickness) : 0;
    kept[SURFACE_SLOT] = column->surface;
}

KERNEL settleColumns(int items, WEATHER_PARAMETERS, GLOBAL const real* iceThickness, GLOBAL double* columns) {
    int slot = ITEM;
    if (slot >= items || !(iceThickness[slot] > 0)) return;
    GLOBAL double* kept = columns + slot * COLUMN_SIZE;
    Column column = loadColumn(kept, iceThickness[slot], weatherAt(weather, icePosition[slot]), salinity);
    settle(&column);
    storeColumn(kept, &column);
}

KERNEL growIce(
    int items,
    double growthTime,
    WEATHER_PARAMETERS,
    GLOBAL double* iceMass,
    GLOBAL real* iceThickness,
    GLOBAL int* icePresent,
    GLOBAL double* columns,
    GLOBAL double2* growth,
    GLOBAL double* heat) {
    int slot = ITEM;
    if (slot >= items || !(ALONE || icePresent[slot])) return;

    double area = ALONE ? 1 : iceMass[slot] / (ICE_DENSITY * iceThickness[slot]);
    Column column = loadColumn(
        columns + slot * COLUMN_SIZE, ALONE ? iceMass[slot] / ICE_DENSITY : iceThickness[slot],
        weatherAt(weather, icePosition[slot]), salinity);
    if (ALONE && column.thickness == 0 && openWaterFlux(column.weather, FREEZING_POINT) < 0) {
        column.thickness = THINNEST;
        settle(&column);
        column.grown = ICE_DENSITY * THINNEST;
        column.heat = energy(&column);
    }
    advance(&column, growthTime);
    storeColumn(columns + slot * COLUMN_SIZE, &column);
    iceMass[slot] = ICE_DENSITY * column.thickness * area;
    iceThickness[slot] = (real)column.thickness;
    icePresent[slot] = column.thickness > 0;
    growth[slot] = growth[slot] + makeDouble2(column.grown, column.melted) * area;
    heat[slot] += column.heat * area;
}
