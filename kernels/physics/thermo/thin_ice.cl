// Bare ice that is too thin to store heat. Reference: ThinIce.java.

#include "physics/thermo/sea_ice.cl"

// The net heat flux into it through the top and the base, W/m².
FUNCTION double thinIceFlux(Weather weather, double thickness) {
    double conductance = FRESH_CONDUCTIVITY / thickness;
    if (SURFACE_IS_HELD) return weather.oceanHeat + conductance * (minDouble(weather.temperature, 0) - FREEZING_POINT);
    double light = (1 - ICE_ALBEDO) * weather.shortwave;
    double surface = FREEZING_POINT;
    for (int iteration = 0; iteration < THIN_ICE_ITERATIONS; iteration++) {
        SurfaceFluxes air = surfaceFluxes(weather, false, surface);
        surface = minDouble(
            surface - (air.sum + light + conductance * (FREEZING_POINT - surface)) / (air.slope - conductance), 0);
    }
    return weather.oceanHeat + light + surfaceFluxes(weather, false, surface).sum;
}
