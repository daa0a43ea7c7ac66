package org.nilas.io.input;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import org.nilas.geo.Projection;
import org.nilas.units.Times;

/**
 * What a case may say about a file that the file does not say itself.
 *
 * @param level the value along a further dimension, in the file's units
 * @param valid accepts the values, in the file's units, that are not flags
 */
public record Hints(
        Optional<String> variable,
        Optional<String> units,
        Optional<Projection> projection,
        OptionalDouble level,
        Optional<DoublePredicate> valid,
        Optional<Times.Order> dates) {
    public static final Hints NONE = new Hints(
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            OptionalDouble.empty(),
            Optional.empty(),
            Optional.empty());
}
