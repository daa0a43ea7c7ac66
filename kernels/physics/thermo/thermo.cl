// Steps the columns of floes, particles or cells. Reference: Thermodynamics.java and ColumnState.java.

#include "physics/thermo/column.cl"

#define WEATHER_PARAMETERS \
    GLOBAL const double2 *icePosition, GLOBAL const double *weather, GLOBAL const double *salinity

FUNCTION Column loadColumn(GLOBAL const double* row, double thickness, Weather weather, GLOBAL const double* salinity) {
    Column column;
    for (int layer = 0; layer < LAYERS; layer++) column.enthalpy[layer] = row[layer];
    column.thickness = thickness;
    column.snow = -row[SNOW_COMPONENT] / LATENT_HEAT * ICE_DENSITY * thickness;
    column.surface = row[SURFACE_COMPONENT];
    column.heat = column.grown = column.melted = 0;
    column.weather = weather;
    column.salinity = salinity;
    return column;
}

FUNCTION void storeColumn(GLOBAL double* row, const Column* column) {
    for (int layer = 0; layer < LAYERS; layer++) row[layer] = column->enthalpy[layer];
    row[SNOW_COMPONENT] = column->snow > 0 ? -column->snow * LATENT_HEAT / (ICE_DENSITY * column->thickness) : 0;
    row[SURFACE_COMPONENT] = column->surface;
}

KERNEL settleColumns(int items, WEATHER_PARAMETERS, GLOBAL const real* iceThickness, GLOBAL double* columns) {
    int slot = ITEM;
    if (slot >= items || !(iceThickness[slot] > 0)) return;
    GLOBAL double* row = columns + slot * COLUMN_WIDTH;
    Column column = loadColumn(row, iceThickness[slot], weatherAt(weather, icePosition[slot]), salinity);
    settle(&column);
    storeColumn(row, &column);
}

KERNEL growIce(
    int items,
    int firstItem,
    double growthTime,
    WEATHER_PARAMETERS,
    GLOBAL const double* baseFlux,
    GLOBAL double* iceMass,
    GLOBAL real* iceThickness,
    GLOBAL int* icePresent,
    GLOBAL double* columns,
    GLOBAL double2* growth,
    GLOBAL double* heat) {
    int slot = firstItem + ITEM;
    if (slot >= items || !(ALONE || icePresent[slot])) return;

    double area = ALONE ? 1 : iceMass[slot] / (ICE_DENSITY * iceThickness[slot]);
    Column column = loadColumn(
        columns + slot * COLUMN_WIDTH, ALONE ? iceMass[slot] / ICE_DENSITY : iceThickness[slot],
        weatherAt(weather, icePosition[slot]), salinity);
    column.weather.oceanHeat += baseFlux[slot];
    if (ALONE && column.thickness == 0 && openWaterFlux(column.weather, FREEZING_POINT) < 0) {
        column.thickness = THINNEST;
        settle(&column);
        column.grown = ICE_DENSITY * THINNEST;
        column.heat = energy(&column);
    }
    advance(&column, growthTime);
    storeColumn(columns + slot * COLUMN_WIDTH, &column);
    iceMass[slot] = ICE_DENSITY * column.thickness * area;
    iceThickness[slot] = (real)column.thickness;
    icePresent[slot] = column.thickness > 0;
    growth[slot] = growth[slot] + makeDouble2(column.grown, column.melted) * area;
    heat[slot] += column.heat * area;
}
