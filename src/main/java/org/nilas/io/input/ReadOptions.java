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
 * @param valid accepts the values, in the file's units, that are not flags; it replaces the file's valid range
 * @param region where values are needed, so that only part of a large grid is read
 * @param over the area over which a thickness is a mean
 */
public record ReadOptions(
        Optional<String> variable,
        Optional<String> units,
        Optional<Projection> projection,
        OptionalDouble level,
        Optional<DoublePredicate> valid,
        Optional<Times.Order> dates,
        Optional<AreaBasis> over,
        Optional<SumPeriod> sumPeriod,
        Optional<Region> region) {
    public static final ReadOptions NONE = new ReadOptions(
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            OptionalDouble.empty(),
            Optional.empty(),
            Optional.empty());

    /** Reads the whole grid, and leaves it to the file to say what its values are means or sums over. */
    public ReadOptions(
            Optional<String> variable,
            Optional<String> units,
            Optional<Projection> projection,
            OptionalDouble level,
            Optional<DoublePredicate> valid,
            Optional<Times.Order> dates) {
        this(variable, units, projection, level, valid, dates, Optional.empty(), Optional.empty(), Optional.empty());
    }

    /** Reads a region, and leaves it to the file to say what its values are means or sums over. */
    public ReadOptions(
            Optional<String> variable,
            Optional<String> units,
            Optional<Projection> projection,
            OptionalDouble level,
            Optional<DoublePredicate> valid,
            Optional<Times.Order> dates,
            Optional<Region> region) {
        this(variable, units, projection, level, valid, dates, Optional.empty(), Optional.empty(), region);
    }

    /** The settings that also hold for another variable of the same files. */
    public ReadOptions ofSameGrid() {
        return new ReadOptions(
                Optional.empty(),
                Optional.empty(),
                projection,
                level,
                Optional.empty(),
                dates,
                Optional.empty(),
                Optional.empty(),
                region);
    }
}
