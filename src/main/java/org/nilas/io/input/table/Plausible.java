package org.nilas.io.input.table;

import org.nilas.io.input.InputQuantity;

/**
 * What a station can measure of a quantity, in SI units. The bounds are wide, and catch only markers and faults.
 *
 * @param leastSpike a smaller jump between rows is never suspect, however smooth the record
 */
record Plausible(double min, double max, double leastSpike) {
    static Plausible of(InputQuantity quantity) {
        return switch (quantity) {
            case WIND_U, WIND_V -> new Plausible(-75, 75, 2);
            case CURRENT_U, CURRENT_V, ICE_U, ICE_V -> new Plausible(-15, 15, 0.05);
            case AIR_TEMPERATURE, DEW_POINT, SURFACE_TEMPERATURE -> new Plausible(180, 335, 2);
            case WATER_TEMPERATURE -> new Plausible(268, 315, 0.5);
            case CONCENTRATION, HUMIDITY, CLOUD -> new Plausible(-0.01, 1.1, 0.15);
            case SPECIFIC_HUMIDITY -> new Plausible(-1e-4, 0.05, 5e-4);
            case SHORTWAVE -> new Plausible(-50, 1600, 50);
            case LONGWAVE -> new Plausible(0, 700, 30);
            case OCEAN_HEAT_FLUX -> new Plausible(-2000, 2000, 5);
            case SNOWFALL -> new Plausible(-1e-6, 0.05, 1e-3);
            case THICKNESS, SNOW -> new Plausible(0, 90, 0.1);
            default -> new Plausible(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
        };
    }

    /** The same for the magnitude of a vector. */
    Plausible magnitude() {
        return new Plausible(0, max, leastSpike);
    }

    boolean contains(double value) {
        return value >= min && value <= max;
    }
}
