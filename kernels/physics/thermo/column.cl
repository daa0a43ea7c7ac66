// A square metre of ice under snow. It is double in every precision, as it runs seldom and keeps a budget.
// Twin, with units and equations: Column.java.

#include "physics/thermo/sea_ice.cl"

#define SNOW_DENSITY 330.0
#define THINNEST 1e-3
#define SNOW_CONDUCTIVITY 0.3
#define PATCHY_SNOW 0.02
#define MOST_GROWTH 0.01
#define MOST_DIVISIONS 256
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
    GLOBAL const double* salinity;
} Column;

FUNCTION double energy(const Column* column) {
    double sum = 0;
    for (int layer = 0; layer < LAYERS; layer++) sum += column->enthalpy[layer];
    return ICE_DENSITY * column->thickness * sum / LAYERS - LATENT_HEAT * column->snow;
}

FUNCTION double snowCover(const Column* column) {
    return column->snow / (column->snow + PATCHY_SNOW * SNOW_DENSITY);
}

FUNCTION double sunlight(const Column* column) {
    return column->weather.shortwave * (1 - ICE_ALBEDO - (SNOW_ALBEDO - ICE_ALBEDO) * snowCover(column));
}

FUNCTION double penetrating(const Column* column) {
    return sunlight(column) * TRANSMITTANCE * (1 - snowCover(column));
}

FUNCTION double warmestSurface(const Column* column) {
    return column->snow > 0 ? 0 : LIQUIDUS_SLOPE * column->salinity[0];
}

FUNCTION double frozenAtBase(const Column* column) {
    return enthalpyOf(column->salinity[LAYERS - 1], FREEZING_POINT);
}

FUNCTION double2 layerTemperature(const Column* column, int layer) {
    return temperatureOf(column->salinity[layer], column->enthalpy[layer]);
}

// Gives the ice the straight profile that balances the weather.
FUNCTION void settle(Column* column) {
    double insulation = column->snow / SNOW_DENSITY / SNOW_CONDUCTIVITY;
    double conductance = 1 / (insulation + column->thickness / FRESH_CONDUCTIVITY);
    double surface = column->weather.temperature;
    for (int iteration = 0; iteration < MOST_ITERATIONS && !SURFACE_IS_HELD; iteration++) {
        Surface air = exchange(column->weather, false, surface);
        surface -= (air.sum + sunlight(column) + conductance * (FREEZING_POINT - surface)) / (air.slope - conductance);
    }
    column->surface = lesser(surface, warmestSurface(column));
    double top = column->surface + (FREEZING_POINT - column->surface) * conductance * insulation;
    for (int layer = 0; layer < LAYERS; layer++) {
        column->enthalpy[layer] = enthalpyOf(
            column->salinity[layer], lesser(top + (FREEZING_POINT - top) * (layer + 0.5) / LAYERS, FREEZING_POINT));
    }
}

// One step of Newton's method, by Thomas's algorithm. Returns how far the temperatures that it assumed are off.
FUNCTION double solveLayers(
    Column* column, const double* conductance, const double* source, double inertia, double outside, double* solved) {
    double slope[LAYERS];
    for (int layer = 0; layer < LAYERS; layer++) {
        double2 state = layerTemperature(column, layer);
        solved[layer] = state.x;
        slope[layer] = state.y;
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
        error = greater(error, fabs(layerTemperature(column, layer).x - solved[layer]));
    }
    return error;
}

// Returns the heat that is left over to melt the top and the base.
FUNCTION double2 conduct(Column* column, double time) {
    Weather weather = column->weather;
    double depth = column->thickness / LAYERS;
    double inertia = ICE_DENSITY * depth / time;
    double conductance[LAYERS + 1];
    double source[LAYERS];
    double above = column->snow / SNOW_DENSITY / SNOW_CONDUCTIVITY;
    double light = penetrating(column);
    double fading = exp(-EXTINCTION * depth);
    for (int layer = 0; layer < LAYERS; layer++) {
        double resistance = depth / 2 / conductivityOf(column->salinity[layer], layerTemperature(column, layer).x);
        conductance[layer] = 1 / (above + resistance);
        above = resistance;
        source[layer] = inertia * column->enthalpy[layer] + light * (1 - fading);
        light *= fading;
    }
    conductance[LAYERS] = 1 / above;
    double skin = conductance[0];
    double skinLight = sunlight(column) - penetrating(column);
    double warmest = warmestSurface(column);
    double solved[LAYERS];
    double topFlux = 0;
    double error = 1;
    for (int iteration = 0; iteration < MOST_ITERATIONS && error > TOLERANCE; iteration++) {
        Surface air = exchange(weather, false, column->surface);
        double neutral = column->surface - (air.sum + skinLight) / air.slope;
        double first = layerTemperature(column, 0).x;
        bool pinned = SURFACE_IS_HELD || (skin * first - air.slope * neutral) / (skin - air.slope) >= warmest;
        double outside = SURFACE_IS_HELD ? lesser(weather.temperature, warmest) : pinned ? warmest : neutral;
        conductance[0] = pinned ? skin : skin * air.slope / (air.slope - skin);
        error = solveLayers(column, conductance, source, inertia, outside, solved);
        topFlux = conductance[0] * (outside - solved[0]);
        double next = pinned ? outside : solved[0] + topFlux / skin;
        error = greater(error, fabs(next - column->surface));
        column->surface = next;
    }
    double fromAir = SURFACE_IS_HELD ? topFlux : exchange(weather, false, column->surface).sum + skinLight;
    column->heat += (fromAir + penetrating(column) - light + weather.oceanHeat) * time;
    return makeDouble2(
        column->surface < warmest ? 0 : fromAir - topFlux,
        weather.oceanHeat - conductance[LAYERS] * (FREEZING_POINT - solved[LAYERS - 1]));
}

// Melts as much of a layer as some heat can, and all of one that its own heat has melted. Returns what is left.
FUNCTION double melt(Column* column, double* mass, int layer, double given) {
    double enthalpy = column->enthalpy[layer];
    double gone = enthalpy >= 0 ? mass[layer] : lesser(mass[layer], greater(given, 0) / -enthalpy);
    mass[layer] -= gone;
    column->melted += gone;
    return given + gone * enthalpy;
}

// Shares unequal layers, and the new ice below them, out over equal ones.
FUNCTION void regrid(Column* column, double* mass) {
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

// Spends heat at the top and at the base. What is left when all the ice has gone returns to the sea.
FUNCTION void changePhase(Column* column, double2 spare) {
    double whole = ICE_DENSITY * column->thickness;
    double mass[LAYERS + 1];
    double thawed = lesser(column->snow, greater(spare.x, 0) / LATENT_HEAT);
    column->snow -= thawed;
    double left = spare.x - thawed * LATENT_HEAT;
    for (int layer = 0; layer < LAYERS; layer++) {
        mass[layer] = whole / LAYERS;
        left = melt(column, mass, layer, left);
    }
    left += spare.y;
    for (int layer = LAYERS - 1; layer >= 0; layer--) left = melt(column, mass, layer, left);
    mass[LAYERS] = lesser(left, 0) / frozenAtBase(column);
    column->heat -= greater(left, 0);
    column->grown += mass[LAYERS];
    regrid(column, mass);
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
                          : lesser(left, greater(MOST_GROWTH * latent / steady, seconds / MOST_DIVISIONS));
        column->snow += weather.snowfall * time;
        column->heat -= LATENT_HEAT * weather.snowfall * time;
        changePhase(column, conduct(column, time) * time);
        left -= time;
    }
}
