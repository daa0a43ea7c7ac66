package org.nilas.io.input.grid;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.nilas.fault.InputException;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.ReadOptions;
import org.nilas.units.Dimension;

/**
 * Converts a variable's values to SI units.
 *
 * @param isAmount whether the result is a flux summed over time, such as J/m2, which has yet to be divided by its period
 */
public record UnitConversion(DoubleUnaryOperator toSi, boolean isAmount) {
    private static final String WATER_EQUIVALENT = "(?i)\\s+(of\\s+)?(water([ _]equivalent)?|w\\.?e\\.?)(?=$|[ /])";

    /** Gives a depth of water its mass. */
    private static final String WATER_DENSITY = " (1000 kg/m3)";

    public static UnitConversion of(
            InputQuantity quantity, ReadOptions options, Optional<String> fileUnits, String standardName) {
        Dimension dimension = quantity.dimension();
        Optional<String> given = options.units().or(() -> fileUnits);
        if (given.isEmpty() && dimension != Dimension.NUMBER) {
            throw new InputException(
                    "it has no units. Say what they are with units = \"" + dimension.unit() + "\" beside file.");
        }
        String units = given.orElse("1");
        try {
            return new UnitConversion(dimension.converterFrom(units), false);
        } catch (InputException exception) {
            return ofFlux(dimension, units, standardName)
                    .orElseThrow(() -> options.units().isPresent()
                            ? exception
                            : new InputException(
                                    exception.getMessage() + " The key units, beside file, overrides the file's.",
                                    exception));
        }
    }

    /** A flux may be given as an amount, and snowfall as the depth of its water. */
    private static Optional<UnitConversion> ofFlux(Dimension dimension, String units, String standardName) {
        if (dimension != Dimension.HEAT_FLUX && dimension != Dimension.MASS_FLUX) {
            return Optional.empty();
        }
        String bare = units.replaceFirst(WATER_EQUIVALENT, "");
        boolean water = dimension == Dimension.MASS_FLUX && (!bare.equals(units) || standardName.startsWith("lwe_"));
        return attempt(dimension, "(" + bare + ")/s", true)
                .or(() -> water ? attempt(dimension, "(" + bare + ")" + WATER_DENSITY, false) : Optional.empty())
                .or(() -> water ? attempt(dimension, "(" + bare + ")" + WATER_DENSITY + "/s", true) : Optional.empty());
    }

    private static Optional<UnitConversion> attempt(Dimension dimension, String units, boolean isAmount) {
        try {
            return Optional.of(new UnitConversion(dimension.converterFrom(units), isAmount));
        } catch (InputException exception) {
            return Optional.empty();
        }
    }
}
