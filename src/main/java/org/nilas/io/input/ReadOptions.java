package org.nilas.io.input;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import org.nilas.geo.Projection;
import org.nilas.geo.Region;
import org.nilas.units.Times;

/**
 * User settings that complete or override a data file's metadata.
 *
 * @param level the coordinate along a vertical or other extra dimension, in the file's units
 * @param valid accepts the values, in the file's units, that are not flags
 * @param region where values are needed, so that only part of a large grid is read
 */
public record ReadOptions(
        Optional<String> variable,
        Optional<String> units,
        Optional<Projection> projection,
        OptionalDouble level,
        Optional<DoublePredicate> valid,
        Optional<Times.Order> dates,
        Optional<Region> region) {
    /** Options that read the whole of a grid. */
    public ReadOptions(
            Optional<String> variable,
            Optional<String> units,
            Optional<Projection> projection,
            OptionalDouble level,
            Optional<DoublePredicate> valid,
            Optional<Times.Order> dates) {
        this(variable, units, projection, level, valid, dates, Optional.empty());
    }

    public static final ReadOptions NONE = new ReadOptions(
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            OptionalDouble.empty(),
            Optional.empty(),
            Optional.empty());
}
