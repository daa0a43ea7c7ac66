// One square metre of ice under snow. It is double in every precision, because it runs seldom and must close a budget.
// Reference, with units and equations: Column.java.

#include "physics/thermo/sea_ice.cl"

#define SNOW_DENSITY 330.0
#define THINNEST 1e-3
#define SNOW_CONDUCTIVITY 0.3
#define PATCHY_SNOW 0.02
#define MOST_GROWTH 0.01
#define MOST_SUBSTEPS 256
#define MOST_ITERATIONS 50
#define TOLERANCE 1e-7

typedef struct {
    double enthalpy[LAYERS];
    double thickness;
    double snow;
    double surface;
    double heat;
    double grown;
    double melted;
    Weather weather;
    // Volatile, or a compiler keeps all that follows from it in registers, and spills the rest.
    GLOBAL const volatile double* salinity;
} Column;

// The heat flux that conduction leaves over to melt the top and the base.
typedef struct {
    double top;
    double base;
} ExcessHeat;

FUNCTION double energy(const Column* column) {
    double sum = 0;
    for (int layer = 0; layer < LAYERS; layer++) sum += column->enthalpy[layer];
    return ICE_DENSITY * column->thickness * sum / LAYERS - LATENT_HEAT * column->snow;
}

FUNCTION double snowCover(const Column* column) {
    return column->snow / (column->snow + PATCHY_SNOW * SNOW_DENSITY);
}

FUNCTION double absorbedShortwave(const Column* column) {
    return column->weather.shortwave * (1 - ICE_ALBEDO - (SNOW_ALBEDO - ICE_ALBEDO) * snowCover(column));
}

FUNCTION double penetratingShortwave(const Column* column) {
    return absorbedShortwave(column) * TRANSMITTANCE * (1 - snowCover(column));
}

FUNCTION double surfaceMeltingPoint(const Column* column) {
    return column->snow > 0 ? 0 : LIQUIDUS_SLOPE * column->salinity[0];
}

FUNCTION double frozenAtBase(const Column* column) {
    return enthalpyOf(column->salinity[LAYERS - 1], FREEZING_POINT);
}

FUNCTION Temperature layerTemperature(const Column* column, int layer) {
    return temperatureOf(column->salinity[layer], column->enthalpy[layer]);
}

// Sets the linear temperature profile that is in balance with the weather.
FUNCTION void settle(Column* column) {
    double insulation = column->snow / SNOW_DENSITY / SNOW_CONDUCTIVITY;
    double conductance = 1 / (insulation + column->thickness / FRESH_CONDUCTIVITY);
    double surface = column->weather.temperature;
    for (int iteration = 0; iteration < MOST_ITERATIONS && !SURFACE_IS_HELD; iteration++) {
        SurfaceFluxes air = surfaceFluxes(column->weather, false, surface);
        surface -= (air.sum + absorbedShortwave(column) + conductance * (FREEZING_POINT - surface)) /
                   (air.slope - conductance);
    }
    column->surface = minDouble(surface, surfaceMeltingPoint(column));
    double top = column->surface + (FREEZING_POINT - column->surface) * conductance * insulation;
    for (int layer = 0; layer < LAYERS; layer++) {
        column->enthalpy[layer] = enthalpyOf(
            column->salinity[layer], minDouble(top + (FREEZING_POINT - top) * (layer + 0.5) / LAYERS, FREEZING_POINT));
    }
}

// One step of Newton's method, by the Thomas algorithm. Returns the largest error of its linearised temperatures.
FUNCTION double solveLayers(
    Column* column, const double* conductance, const double* source, double inertia, double outside, double* solved) {
    double slope[LAYERS];
    for (int layer = 0; layer < LAYERS; layer++) {
        Temperature state = layerTemperature(column, layer);
        solved[layer] = state.value;
        slope[layer] = state.slope;
    }
    double upper[LAYERS];
    double change[LAYERS];
    for (int layer = 0; layer < LAYERS; layer++) {
        bool first = layer == 0;
        bool last = layer == LAYERS - 1;
        double imbalance = source[layer] - inertia * column->enthalpy[layer] +
                           conductance[layer] * ((first ? outside : solved[layer - 1]) - solved[layer]) +
                           conductance[layer + 1] * ((last ? FREEZING_POINT : solved[layer + 1]) - solved[layer]);
        double lower = first ? 0 : conductance[layer] * slope[layer - 1];
        double pivot = inertia + (conductance[layer] + conductance[layer + 1]) * slope[layer] -
                       (first ? 0 : lower * upper[layer - 1]);
        upper[layer] = last ? 0 : conductance[layer + 1] * slope[layer + 1] / pivot;
        change[layer] = (imbalance + (first ? 0 : lower * change[layer - 1])) / pivot;
    }
    double error = 0;
    double below = 0;
    for (int layer = LAYERS - 1; layer >= 0; layer--) {
        below = change[layer] + upper[layer] * below;
        column->enthalpy[layer] += below;
        solved[layer] += slope[layer] * below;
        error = maxDouble(error, fabs(layerTemperature(column, layer).value - solved[layer]));
    }
    return error;
}

// Conducts heat for some seconds.
FUNCTION ExcessHeat conduct(Column* column, double time) {
    Weather weather = column->weather;
    double depth = column->thickness / LAYERS;
    double inertia = ICE_DENSITY * depth / time;
    double conductance[LAYERS + 1];
    double source[LAYERS];
    double above = column->snow / SNOW_DENSITY / SNOW_CONDUCTIVITY;
    double light = penetratingShortwave(column);
    double transmission = exp(-EXTINCTION * depth);
    for (int layer = 0; layer < LAYERS; layer++) {
        double resistance = depth / 2 / conductivityOf(column->salinity[layer], layerTemperature(column, layer).value);
        conductance[layer] = 1 / (above + resistance);
        above = resistance;
        source[layer] = inertia * column->enthalpy[layer] + light * (1 - transmission);
        light *= transmission;
    }
    conductance[LAYERS] = 1 / above;
    double topConductance = conductance[0];
    double surfaceLight = absorbedShortwave(column) - penetratingShortwave(column);
    double meltingPoint = surfaceMeltingPoint(column);
    double solved[LAYERS];
    double topFlux = 0;
    double error = 1;
    for (int iteration = 0; iteration < MOST_ITERATIONS && error > TOLERANCE; iteration++) {
        SurfaceFluxes air = surfaceFluxes(weather, false, column->surface);
        double neutral = column->surface - (air.sum + surfaceLight) / air.slope;
        double first = layerTemperature(column, 0).value;
        bool fixedSurface =
            SURFACE_IS_HELD ||
            (topConductance * first - air.slope * neutral) / (topConductance - air.slope) >= meltingPoint;
        double outside = SURFACE_IS_HELD ? minDouble(weather.temperature, meltingPoint)
                         : fixedSurface  ? meltingPoint
                                         : neutral;
        conductance[0] = fixedSurface ? topConductance : topConductance * air.slope / (air.slope - topConductance);
        error = solveLayers(column, conductance, source, inertia, outside, solved);
        topFlux = conductance[0] * (outside - solved[0]);
        double next = fixedSurface ? outside : solved[0] + topFlux / topConductance;
        error = maxDouble(error, fabs(next - column->surface));
        column->surface = next;
    }
    double fromAir = SURFACE_IS_HELD ? topFlux : surfaceFluxes(weather, false, column->surface).sum + surfaceLight;
    column->heat += (fromAir + penetratingShortwave(column) - light + weather.oceanHeat) * time;
    ExcessHeat excess = {
        column->surface < meltingPoint ? 0 : fromAir - topFlux,
        weather.oceanHeat - conductance[LAYERS] * (FREEZING_POINT - solved[LAYERS - 1])};
    return excess;
}

// Melts part of a layer with some heat, or all of it if its enthalpy is not negative. Returns the heat that is left.
FUNCTION double melt(Column* column, double* mass, int layer, double given) {
    double enthalpy = column->enthalpy[layer];
    double meltedMass = enthalpy >= 0 ? mass[layer] : minDouble(mass[layer], maxDouble(given, 0) / -enthalpy);
    mass[layer] -= meltedMass;
    column->melted += meltedMass;
    return given + meltedMass * enthalpy;
}

// Remaps the enthalpy of unequal layers, and of the new ice below them, onto equal layers.
FUNCTION void remap(Column* column, double* mass) {
    double whole = 0;
    for (int part = 0; part <= LAYERS; part++) whole += mass[part];
    column->thickness = whole / ICE_DENSITY;
    double old[LAYERS + 1];
    for (int layer = 0; layer < LAYERS; layer++) old[layer] = column->enthalpy[layer];
    old[LAYERS] = frozenAtBase(column);
    int from = 0;
    for (int layer = 0; layer < LAYERS && whole > 0; layer++) {
        double wanted = whole / LAYERS;
        double sum = 0;
        for (; from < LAYERS && mass[from] <= wanted; from++) {
            sum += mass[from] * old[from];
            wanted -= mass[from];
        }
        mass[from] -= wanted;
        column->enthalpy[layer] = (sum + wanted * old[from]) / (whole / LAYERS);
    }
}

// Melts the top, and melts or grows the base. Heat that is left when all the ice has melted returns to the sea.
FUNCTION void changePhase(Column* column, ExcessHeat excess, double time) {
    double whole = ICE_DENSITY * column->thickness;
    double mass[LAYERS + 1];
    double meltedSnow = minDouble(column->snow, maxDouble(excess.top * time, 0) / LATENT_HEAT);
    column->snow -= meltedSnow;
    double left = excess.top * time - meltedSnow * LATENT_HEAT;
    for (int layer = 0; layer < LAYERS; layer++) {
        mass[layer] = whole / LAYERS;
        left = melt(column, mass, layer, left);
    }
    left += excess.base * time;
    for (int layer = LAYERS - 1; layer >= 0; layer--) left = melt(column, mass, layer, left);
    mass[LAYERS] = minDouble(left, 0) / frozenAtBase(column);
    column->heat -= maxDouble(left, 0);
    column->grown += mass[LAYERS];
    remap(column, mass);
    if (column->thickness < THINNEST && ICE_DENSITY * column->thickness < whole) {
        column->melted += ICE_DENSITY * column->thickness;
        column->heat -= energy(column);
        column->thickness = 0;
        column->snow = 0;
    }
}

FUNCTION void advance(Column* column, double seconds) {
    Weather weather = column->weather;
    for (double left = seconds; left > 0 && column->thickness > 0;) {
        double latent = -frozenAtBase(column) * ICE_DENSITY * column->thickness;
        double steady = fabs(FREEZING_POINT - (SURFACE_IS_HELD ? weather.temperature : column->surface)) /
                        (column->snow / SNOW_DENSITY / SNOW_CONDUCTIVITY + column->thickness / FRESH_CONDUCTIVITY);
        double time = steady * left <= MOST_GROWTH * latent
                          ? left
                          : minDouble(left, maxDouble(MOST_GROWTH * latent / steady, seconds / MOST_SUBSTEPS));
        column->snow += weather.snowfall * time;
        column->heat -= LATENT_HEAT * weather.snowfall * time;
        changePhase(column, conduct(column, time), time);
        left -= time;
    }
}
