package org.nilas.io.input.table;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.io.input.ReadOptions;
import org.nilas.units.Dimension;
import org.nilas.units.Words;

/**
 * One column of a table, in SI units.
 *
 * @param unit as the table or the case gives it
 * @param values one for each row; NaN where it is missing or was dropped, each with a note
 */
record NumberColumn(String name, String unit, double[] values) {
    /** A speed of 99 is a marker if it is this many times any other in its column. */
    private static final double MARKER_RATIO = 1.5;

    /** The case's {@code valid} takes the place of what is plausible. */
    static NumberColumn read(
            DelimitedText table, int column, Dimension dimension, Plausible plausible, ReadOptions options) {
        String name = table.headings().get(column).name();
        String unit = unit(table, column, dimension, options);
        DoubleUnaryOperator toSi =
                InputException.at(table.path() + ", column " + name, () -> converter(dimension, unit));
        double[] given = table.rows().stream()
                .mapToDouble(row -> table.number(row, column))
                .toArray();
        double[] measured = Arrays.stream(given)
                .filter(value -> !Double.isNaN(value) && !isNines(value))
                .toArray();
        DoublePredicate possible = value -> plausible.contains(toSi.applyAsDouble(value));
        double largest =
                Arrays.stream(measured).filter(possible).map(Math::abs).max().orElse(Double.NaN);
        DoublePredicate marker =
                value -> dimension == Dimension.SPEED && isNines(value) && Math.abs(value) > MARKER_RATIO * largest;
        if (options.valid().isEmpty()
                && 2 * Arrays.stream(measured).filter(possible).count() < measured.length) {
            throw new InputException(
                    "%s: most of the column %s is impossible in %s: it runs from %s. Correct its unit, or accept it with valid = [least, most] beside file."
                            .formatted(
                                    table.path(),
                                    name,
                                    unit.equals("1") ? "fractions of 1" : unit,
                                    Words.range(Arrays.stream(measured).summaryStatistics(), "1")));
        }
        DoublePredicate valid = options.valid().orElse(possible.and(marker.negate()));
        String fault = options.valid().isPresent() ? "is outside valid" : "is not a possible value";
        double[] values = IntStream.range(0, given.length)
                .mapToDouble(index -> {
                    DelimitedText.Row row = table.rows().get(index);
                    if (Double.isNaN(given[index])) {
                        table.notes().add(row, "the", name + " is missing, and is interpolated");
                    } else if (valid.test(given[index])) {
                        return toSi.applyAsDouble(given[index]);
                    } else {
                        table.notes().add(row, row.cell(column), "for " + name + " " + fault + ", and is dropped");
                    }
                    return Double.NaN;
                })
                .toArray();
        return new NumberColumn(name, unit, values);
    }

    String description() {
        return name + " in " + unit;
    }

    private static boolean isNines(double value) {
        return Math.abs(value) == 99 || Math.abs(value) == 99.9 || Math.abs(value) == 99.99;
    }

    private static String unit(DelimitedText table, int column, Dimension dimension, ReadOptions options) {
        DelimitedText.Heading heading = table.headings().get(column);
        return options.units()
                .or(heading::unit)
                .or(() -> Optional.of("1").filter(one -> dimension == Dimension.NUMBER))
                .orElseThrow(() -> new InputException(
                        "%s: the column %s has no unit. Write it in the row of names, as in \"%s (%s)\", or give units beside file."
                                .formatted(table.path(), heading.name(), heading.name(), dimension.unit())));
    }

    /** A row of names is often all in capitals, units included. */
    private static DoubleUnaryOperator converter(Dimension dimension, String unit) {
        try {
            return dimension.converterFrom(unit);
        } catch (InputException asWritten) {
            try {
                return dimension.converterFrom(unit.toLowerCase(Locale.ROOT));
            } catch (InputException inLowerCase) {
                asWritten.addSuppressed(inLowerCase);
                throw asWritten;
            }
        }
    }
}
