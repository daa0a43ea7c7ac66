package org.nilas.physics.thermo;

import org.nilas.units.Dimension;

/**
 * The heat fluxes from the air at one surface temperature, by bulk formulas, W/m² downward.
 * Kernel: kernels/physics/thermo/surface_fluxes.cl.
 *
 * @param slope the derivative of their sum by that temperature, W/m²/K
 */
record SurfaceFluxes(double longwave, double sensible, double latent, double slope) {
    static final double STEFAN_BOLTZMANN = 5.670374419e-8;

    /** J/kg/K. */
    private static final double AIR_HEAT_CAPACITY = 1005;

    /** The surface. The saturation vapour density over it is {@code density} × exp(−{@code activationTemperature} / T), kg/m³. */
    enum Kind {
        ICE(11_637_800, 5897.8, 2.835e6),
        WATER(627_572.4, 5107.4, 2.501e6);

        private final double density;
        private final double activationTemperature;
        private final double latentHeat;

        Kind(double density, double activationTemperature, double latentHeat) {
            this.density = density;
            this.activationTemperature = activationTemperature;
            this.latentHeat = latentHeat;
        }

        /** kg/kg. */
        double saturation(double kelvin, double airDensity) {
            return density * Math.exp(-activationTemperature / kelvin) / airDensity;
        }
    }

    /** Longwave: ε (Q − σ T⁴). Sensible: ρ c C V (Tₐ − T). Latent: ρ L C V (qₐ − q(T)). */
    static SurfaceFluxes at(ThermoParameters parameters, Weather weather, Kind kind, double temperature) {
        ThermoParameters.Transfer transfer = parameters.transfer();
        double emissivity = parameters.optics().emissivity();
        double kelvin = temperature + Dimension.ZERO_CELSIUS;
        double emitted = STEFAN_BOLTZMANN * (kelvin * kelvin) * (kelvin * kelvin);
        double sensible = transfer.airDensity() * AIR_HEAT_CAPACITY * transfer.sensible() * weather.wind();
        double latent = transfer.airDensity() * kind.latentHeat * transfer.latent() * weather.wind();
        double saturation = kind.saturation(kelvin, transfer.airDensity());
        return new SurfaceFluxes(
                emissivity * (weather.longwave() - emitted),
                sensible * (weather.temperature() - temperature),
                latent * (weather.humidity() - saturation),
                -4 * emissivity * emitted / kelvin
                        - sensible
                        - latent * saturation * kind.activationTemperature / (kelvin * kelvin));
    }

    double sum() {
        return longwave + sensible + latent;
    }
}
