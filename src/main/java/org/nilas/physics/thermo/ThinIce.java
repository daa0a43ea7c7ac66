package org.nilas.physics.thermo;

/** Bare ice that is too thin to store heat, so its temperature profile is straight (Semtner 1976). Kernel: kernels/physics/thermo/thin_ice.cl. */
final class ThinIce {
    /** Of Newton's method for the surface temperature. */
    static final int ITERATIONS = 3;

    private ThinIce() {}

    /** The net heat flux into it through the top and the base, W/m². */
    static double flux(ThermoParameters parameters, Weather weather, double thickness) {
        double conductance = SeaIce.FRESH_CONDUCTIVITY / thickness;
        double freezing = parameters.freezingPoint();
        if (parameters.isHeld()) {
            return weather.oceanHeat() + conductance * (Math.min(weather.temperature(), 0) - freezing);
        }
        double light = (1 - parameters.optics().albedo()) * weather.shortwave();
        double surface = freezing;
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            SurfaceFluxes air = SurfaceFluxes.at(parameters, weather, SurfaceFluxes.Kind.ICE, surface);
            surface = Math.min(
                    surface - (air.sum() + light + conductance * (freezing - surface)) / (air.slope() - conductance),
                    0);
        }
        return weather.oceanHeat()
                + light
                + SurfaceFluxes.at(parameters, weather, SurfaceFluxes.Kind.ICE, surface)
                        .sum();
    }
}
