// Ice with brine in it, by its salinity. Twin, with units and equations: SeaIce.java.

#include "physics/thermo/surface.cl"

#define FRESH_CONDUCTIVITY 2.03
#define HEAT_CAPACITY 2093.0
#define LEAST_CONDUCTIVITY 0.1

// What is kept of a column, all per kg of ice so that columns mix by mass: the layers' enthalpy, the snow's, and the
// surface's temperature.
#define SNOW_SLOT LAYERS
#define SURFACE_SLOT (LAYERS + 1)
#define COLUMN_SIZE (LAYERS + 2)

FUNCTION double enthalpyOf(double salinity, double temperature) {
    double melting = LIQUIDUS_SLOPE * salinity;
    return -HEAT_CAPACITY * (melting - temperature) - LATENT_HEAT * (1 - (melting < 0 ? melting / temperature : 0));
}

// The temperature, and its derivative by the enthalpy.
FUNCTION double2 temperatureOf(double salinity, double enthalpy) {
    double melting = LIQUIDUS_SLOPE * salinity;
    double linear = HEAT_CAPACITY * melting + LATENT_HEAT + enthalpy;
    double root = sqrt(linear * linear - 4 * HEAT_CAPACITY * LATENT_HEAT * melting);
    double temperature =
        linear > 0 ? 2 * LATENT_HEAT * melting / (linear + root) : (linear - root) / (2 * HEAT_CAPACITY);
    return makeDouble2(temperature, root > 0 ? -temperature / root : 1 / HEAT_CAPACITY);
}

FUNCTION double conductivityOf(double salinity, double temperature) {
    return salinity > 0 ? greater(FRESH_CONDUCTIVITY + 0.13 * salinity / temperature, LEAST_CONDUCTIVITY)
                        : FRESH_CONDUCTIVITY;
}

// What open water of some temperature gains, W/m². Twin: Thermodynamics.openWaterFlux.
FUNCTION double openWaterFlux(Weather weather, double temperature) {
    if (SURFACE_IS_HELD)
        return weather.oceanHeat + FRESH_CONDUCTIVITY / NEW_THICKNESS * (weather.temperature - temperature);
    return weather.oceanHeat + (1 - WATER_ALBEDO) * weather.shortwave + exchange(weather, true, temperature).sum;
}
