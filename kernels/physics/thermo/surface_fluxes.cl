// The weather, and the heat fluxes between the air and the surface.
// Reference, with units and equations: Weather.java and SurfaceFluxes.java.

#include "forcing/environment.cl"

#define ZERO_CELSIUS 273.15
#define STEFAN_BOLTZMANN 5.670374419e-8
#define AIR_HEAT_CAPACITY 1005.0
#define WEATHER_SIZE 7

typedef struct {
    double temperature;
    double humidity;
    double wind;
    double shortwave;
    double longwave;
    double snowfall;
    double oceanHeat;
} Weather;

FUNCTION double blendWeather(GLOBAL const double* nodes, GridPosition place, int part) {
    int index = WEATHER_SIZE * place.node + part;
    int above = WEATHER_SIZE * (FORCING_COLUMNS + 1);
    double2 left = makeDouble2(nodes[index], nodes[index + above]);
    double2 right = makeDouble2(nodes[index + WEATHER_SIZE], nodes[index + above + WEATHER_SIZE]);
    double2 across = left + (right - left) * (double)place.rightward;
    return across.x + (across.y - across.x) * place.upward;
}

FUNCTION Weather weatherAt(GLOBAL const double* nodes, double2 point) {
    GridPosition place = gridPositionOf(point);
    Weather weather = {blendWeather(nodes, place, 0), blendWeather(nodes, place, 1), blendWeather(nodes, place, 2),
                       blendWeather(nodes, place, 3), blendWeather(nodes, place, 4), blendWeather(nodes, place, 5),
                       blendWeather(nodes, place, 6)};
    return weather;
}

// The sum of the long-wave, sensible and latent heat, and its derivative by the surface's temperature.
typedef struct {
    double sum;
    double slope;
} SurfaceFluxes;

FUNCTION SurfaceFluxes surfaceFluxes(Weather weather, bool water, double temperature) {
    double activationTemperature = water ? 5107.4 : 5897.8;
    double kelvin = temperature + ZERO_CELSIUS;
    double emitted = STEFAN_BOLTZMANN * (kelvin * kelvin) * (kelvin * kelvin);
    double sensible = AIR_DENSITY * AIR_HEAT_CAPACITY * SENSIBLE_TRANSFER * weather.wind;
    double latent = AIR_DENSITY * (water ? 2.501e6 : 2.835e6) * LATENT_TRANSFER * weather.wind;
    double saturation = (water ? 627572.4 : 11637800.0) * exp(-activationTemperature / kelvin) / AIR_DENSITY;
    SurfaceFluxes fluxes = {
        EMISSIVITY * (weather.longwave - emitted) + sensible * (weather.temperature - temperature) +
            latent * (weather.humidity - saturation),
        -4 * EMISSIVITY * emitted / kelvin - sensible -
            latent * saturation * activationTemperature / (kelvin * kelvin)};
    return fluxes;
}
