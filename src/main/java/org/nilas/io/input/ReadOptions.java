package org.nilas.io.input;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import org.nilas.geo.Projection;
import org.nilas.units.Times;

/**
 * User settings that complete or override a data file's metadata.
 *
 * @param level the coordinate along a vertical or other extra dimension, in the file's units
 * @param valid accepts the values, in the file's units, that are not flags
 */
public record ReadOptions(
        Optional<String> variable,
        Optional<String> units,
        Optional<Projection> projection,
        OptionalDouble level,
        Optional<DoublePredicate> valid,
        Optional<Times.Order> dates) {
    public static final ReadOptions NONE = new ReadOptions(
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            OptionalDouble.empty(),
            Optional.empty(),
            Optional.empty());
}
