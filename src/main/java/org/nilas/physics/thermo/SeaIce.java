package org.nilas.physics.thermo;

/**
 * The thermal properties of ice with brine pockets. Its enthalpy is −c₀ (Tₘ − T) − L (1 − Tₘ / T), J/kg, which is zero once it has all melted at
 * Tₘ = −μ S. Kernel: kernels/physics/thermo/sea_ice.cl.
 */
final class SeaIce {
    /** W/m/K. */
    static final double FRESH_CONDUCTIVITY = 2.03;

    /** c₀, J/kg/K. */
    private static final double HEAT_CAPACITY = 2093;

    /** k = k₀ + 0.13 S / T would pass through zero just short of the melting point. */
    private static final double LEAST_CONDUCTIVITY = 0.1;

    private final ThermoParameters parameters;
    private final double latentHeat;

    /** A temperature, °C, and its derivative by the enthalpy, K kg/J. */
    record Temperature(double value, double slope) {}

    SeaIce(ThermoParameters parameters) {
        this.parameters = parameters;
        latentHeat = parameters.latentHeat();
    }

    double enthalpy(int layer, double temperature) {
        double melting = parameters.meltingPoint(layer);
        return -HEAT_CAPACITY * (melting - temperature) - latentHeat * (1 - (melting < 0 ? melting / temperature : 0));
    }

    /** The enthalpy of a layer that has just frozen out of the sea. */
    double frozen(int layer) {
        return enthalpy(layer, parameters.freezingPoint());
    }

    /** The negative root of c₀ T² − b T + L Tₘ, with b = c₀ Tₘ + L + the enthalpy. */
    Temperature temperature(int layer, double enthalpy) {
        double melting = parameters.meltingPoint(layer);
        double linear = HEAT_CAPACITY * melting + latentHeat + enthalpy;
        double root = Math.sqrt(linear * linear - 4 * HEAT_CAPACITY * latentHeat * melting);
        double temperature =
                linear > 0 ? 2 * latentHeat * melting / (linear + root) : (linear - root) / (2 * HEAT_CAPACITY);
        return new Temperature(temperature, root > 0 ? -temperature / root : 1 / HEAT_CAPACITY);
    }

    double conductivity(int layer, double temperature) {
        double salinity = parameters.salinities()[layer];
        return salinity > 0
                ? Math.max(FRESH_CONDUCTIVITY + 0.13 * salinity / temperature, LEAST_CONDUCTIVITY)
                : FRESH_CONDUCTIVITY;
    }
}
