package org.nilas.physics.thermo;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.nilas.compute.device.Constants;
import org.nilas.forcing.ScalarField;
import org.nilas.geo.LonLat;

/**
 * The parameters of the ice column.
 *
 * @param step the longest time between updates, s
 * @param density of the ice, kg/m³
 * @param salinities of the layers from the top down, g/kg
 * @param freezingPoint of the sea, °C
 * @param latentHeat of fresh ice, J/kg
 * @param snow its depth at the start, m
 * @param oceanHeatFlux into the base of the ice and into open water, W/m²
 */
public record ThermoParameters(
        double step,
        double density,
        double[] salinities,
        double freezingPoint,
        double latentHeat,
        Optics optics,
        Transfer transfer,
        ScalarField snow,
        ScalarField oceanHeatFlux,
        Top top,
        Optional<Water> water,
        Optional<NewIce> newIce) {
    /** L μ, the brine's share of the heat capacity: c = c₀ + L μ S / T², J K / kg per g/kg. */
    private static final double BRINE_HEAT = 18_036;

    /**
     * The optical properties of the ice and snow.
     *
     * @param transmittance the share of the sunlight absorbed by bare ice that passes its surface
     * @param extinction of that light in the ice, 1/m
     */
    public record Optics(
            double albedo, double snowAlbedo, double transmittance, double extinction, double emissivity) {}

    /** The air's density, kg/m³, and the bulk coefficients of sensible and latent heat. */
    public record Transfer(double airDensity, double sensible, double latent) {}

    /** What sets the surface's temperature. */
    public sealed interface Top {}

    /** The surface temperature is prescribed, K. */
    public record Held(ScalarField temperature) implements Top {}

    /**
     * The surface temperature follows from the energy balance under this air.
     *
     * @param temperature K
     * @param humidity in the terms of {@code moisture}
     * @param cloud from 0 to 1
     * @param shortwave downward, W/m²; absent to compute it from the cloud
     * @param longwave the same
     * @param snowfall kg/m²/s
     * @param place the longitude and latitude of a domain that has no projection
     */
    public record Air(
            ScalarField temperature,
            ScalarField humidity,
            Moisture moisture,
            ScalarField cloud,
            Optional<ScalarField> shortwave,
            Optional<ScalarField> longwave,
            ScalarField snowfall,
            Optional<LonLat> place)
            implements Top {}

    /**
     * The parameters of new ice in open water.
     *
     * @param thickness of the ice that it makes, m
     * @param youngLimit the thickness at which a floe's young ice joins its old ice, m
     */
    public record NewIce(double thickness, double youngLimit) {}

    /**
     * The parameters of the mixed layer.
     *
     * @param temperature at the start, and that to which it is restored, K
     * @param heatCapacity J/m²/K
     * @param depth m
     * @param restoringTime s; empty for never
     * @param meltsIce whether it gives the ice any of its heat
     */
    public record Water(
            ScalarField temperature,
            double heatCapacity,
            double depth,
            OptionalDouble restoringTime,
            boolean meltsIce) {
        public static final String FRESH_NOTE =
                "under ice, water that thermodynamics.water_temperature puts below -0.5 degC"
                        + " is taken to be fresher, and at its freezing point";

        /** Whether the temperature is that of a real sea, whose shelves are fresh and so freeze well above the case's freezing point. */
        public boolean mayBeFresh() {
            return meltsIce && temperature instanceof ScalarField.Gridded;
        }
    }

    /** The vertical profile of salinity. */
    public enum Profile {
        UNIFORM,
        /** Fresh at the top: 1 − cos(π z^(0.407 / (z + 0.573))), as in Bitz and Lipscomb's model. */
        MULTI_YEAR;

        /** The layers' salinities, for a given mean. */
        public double[] salinities(int layers, double mean) {
            double[] shape = IntStream.range(0, layers)
                    .mapToDouble(layer -> (layer + 0.5) / layers)
                    .map(depth ->
                            this == UNIFORM ? 1 : 1 - Math.cos(Math.PI * Math.pow(depth, 0.407 / (depth + 0.573))))
                    .toArray();
            double factor = mean / Arrays.stream(shape).average().orElseThrow();
            return Arrays.stream(shape).map(share -> share * factor).toArray();
        }
    }

    public int layers() {
        return salinities.length;
    }

    /** The liquidus: −μ S, °C. */
    public double meltingPoint(int layer) {
        return -BRINE_HEAT / latentHeat * salinities[layer];
    }

    /** The size of one column with its budgets, in bytes. */
    public int columnBytes() {
        return Double.BYTES * (layers() + 7);
    }

    boolean isHeld() {
        return top instanceof Held;
    }

    /** Adds the constants that the files in kernels/physics/thermo need. */
    public Constants define(Constants constants) {
        return constants
                .integer("LAYERS", layers())
                .flag("SURFACE_IS_HELD", isHeld())
                .exact("ICE_DENSITY", density)
                .exact("FREEZING_POINT", freezingPoint)
                .exact("LATENT_HEAT", latentHeat)
                .exact("LIQUIDUS_SLOPE", -BRINE_HEAT / latentHeat)
                .exact("ICE_ALBEDO", optics.albedo())
                .exact("SNOW_ALBEDO", optics.snowAlbedo())
                .exact("TRANSMITTANCE", optics.transmittance())
                .exact("EXTINCTION", optics.extinction())
                .exact("EMISSIVITY", optics.emissivity())
                .exact("AIR_DENSITY", transfer.airDensity())
                .exact("SENSIBLE_TRANSFER", transfer.sensible())
                .exact("LATENT_TRANSFER", transfer.latent());
    }

    /** How the air's humidity is given: as a share of saturation, in kg/kg, or as the temperature that would saturate it. */
    public enum Moisture {
        RELATIVE,
        SPECIFIC,
        DEW_POINT
    }
}
