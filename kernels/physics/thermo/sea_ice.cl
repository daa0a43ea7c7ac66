// The thermal properties of saline ice. Reference, with units and equations: SeaIce.java.

#include "physics/thermo/surface_fluxes.cl"

#define FRESH_CONDUCTIVITY 2.03
#define HEAT_CAPACITY 2093.0
#define LEAST_CONDUCTIVITY 0.1

// A row of the field columns: the enthalpy of each layer, that of the snow, and the surface temperature.
// Reference: ColumnState.java.
#define SNOW_COMPONENT LAYERS
#define SURFACE_COMPONENT (LAYERS + 1)
#define COLUMN_WIDTH (LAYERS + 2)

FUNCTION double enthalpyOf(double salinity, double temperature) {
    double melting = LIQUIDUS_SLOPE * salinity;
    return -HEAT_CAPACITY * (melting - temperature) - LATENT_HEAT * (1 - (melting < 0 ? melting / temperature : 0));
}

// A temperature, and its derivative by the enthalpy.
typedef struct {
    double value;
    double slope;
} Temperature;

FUNCTION Temperature temperatureOf(double salinity, double enthalpy) {
    double melting = LIQUIDUS_SLOPE * salinity;
    double linear = HEAT_CAPACITY * melting + LATENT_HEAT + enthalpy;
    double root = sqrt(linear * linear - 4 * HEAT_CAPACITY * LATENT_HEAT * melting);
    double temperature =
        linear > 0 ? 2 * LATENT_HEAT * melting / (linear + root) : (linear - root) / (2 * HEAT_CAPACITY);
    Temperature result = {temperature, root > 0 ? -temperature / root : 1 / HEAT_CAPACITY};
    return result;
}

FUNCTION double conductivityOf(double salinity, double temperature) {
    return salinity > 0 ? maxDouble(FRESH_CONDUCTIVITY + 0.13 * salinity / temperature, LEAST_CONDUCTIVITY)
                        : FRESH_CONDUCTIVITY;
}

// The net heat flux into open water of some temperature, W/m². Reference: Thermodynamics.openWaterFlux.
FUNCTION double openWaterFlux(Weather weather, double temperature) {
    if (SURFACE_IS_HELD)
        return weather.oceanHeat + FRESH_CONDUCTIVITY / NEW_THICKNESS * (weather.temperature - temperature);
    return weather.oceanHeat + (1 - WATER_ALBEDO) * weather.shortwave + surfaceFluxes(weather, true, temperature).sum;
}

// The energy of a column's ice and snow, per kg of ice. Reference: ColumnState.specificEnergy.
FUNCTION double specificEnergy(GLOBAL const double* row) {
    double sum = 0;
    for (int layer = 0; layer < LAYERS; layer++) sum += row[layer];
    return sum / LAYERS + row[SNOW_COMPONENT];
}

// Mixes some mass of ice that has just frozen into a column of another. Reference: ColumnState.addNewIce.
FUNCTION void addNewIce(GLOBAL double* row, double mass, double added, GLOBAL const double* salinity) {
    for (int component = 0; component < COLUMN_WIDTH; component++) {
        double ofNewIce = component < LAYERS            ? enthalpyOf(salinity[component], FREEZING_POINT)
                          : component == SNOW_COMPONENT ? 0
                                                        : FREEZING_POINT;
        row[component] = (mass * row[component] + added * ofNewIce) / (mass + added);
    }
}
