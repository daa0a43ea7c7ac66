package org.nilas.io.input.table;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.io.input.FilePattern;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.ReadOptions;
import org.nilas.units.Dimension;

/** One station's time series, from one or more text tables. */
public final class StationTable {
    private static final List<String> COMPASS =
            List.of("N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split(" ", -1));
    private static final List<String> CHINESE_COMPASS =
            List.of("北 北东北 东北 东东北 东 东东南 东南 南东南 南 南西南 西南 西西南 西 西西北 西北 北西北".split(" ", -1));

    private final List<DelimitedText> tables;

    /** A quantity's values in SI units, in time order, with a description of their source. */
    public record Series(Optional<String> column, String description, List<Instant> times, double[] values) {}

    /** Extracts a quantity from a row. */
    private record Source(Optional<String> column, String description, ToDoubleFunction<DelimitedText.Row> value) {}

    /** Column name patterns for a speed and a compass direction. A wind's direction is where it comes from. */
    private record Bearing(String speed, String direction, boolean from, boolean eastward) {
        static Optional<Bearing> of(InputQuantity quantity) {
            boolean eastward = quantity == InputQuantity.WIND_U || quantity == InputQuantity.CURRENT_U;
            return switch (quantity) {
                case WIND_U, WIND_V ->
                    Optional.of(new Bearing(
                            "wind_?speed(_10m)?|wspd|ws|ff|风速",
                            "wind_?((from|to)_)?dir(ection)?(_10m)?|wdir|wd|dd|风向",
                            true,
                            eastward));
                case CURRENT_U, CURRENT_V ->
                    Optional.of(new Bearing(
                            "(current|sea_water)_?speed|流速",
                            "(current|sea_water(_velocity)?)_?((from|to)_)?dir(ection)?|流向",
                            false,
                            eastward));
                default -> Optional.empty();
            };
        }
    }

    public StationTable(List<Path> paths) {
        tables = paths.stream().map(DelimitedText::read).toList();
    }

    /** Whether a file has the extension of a text table. */
    public static boolean isTable(Path path) {
        return path.toString().matches("(?is).*\\.(csv|tsv|tab|txt|dat)");
    }

    public String label() {
        return FilePattern.label(tables.stream().map(DelimitedText::path).toList());
    }

    /** The assumptions made in reading, for display to the user. */
    public List<String> notes() {
        return tables.stream().flatMap(table -> table.note().stream()).toList();
    }

    /** Whether a column has one of the quantity's recognised names. */
    public boolean contains(InputQuantity quantity) {
        return !named(tables.get(0), quantity).isEmpty();
    }

    private static List<Integer> named(DelimitedText table, InputQuantity quantity) {
        Function<Integer, String> key = column -> table.headings().get(column).key();
        return quantity.bestMatches(
                IntStream.range(0, table.headings().size()).boxed().toList(), key, key);
    }

    public Series series(InputQuantity quantity, ReadOptions options) {
        TreeMap<Instant, Double> values = new TreeMap<>();
        for (DelimitedText table : tables) {
            Source source = source(table, quantity, options);
            List<Instant> times = TimeColumns.read(table, options.dates());
            for (int row = 0; row < times.size(); row++) {
                double value = source.value().applyAsDouble(table.rows().get(row));
                Double earlier = Double.isNaN(value) ? null : values.put(times.get(row), value);
                if (earlier != null && earlier != value) {
                    throw table.problem(
                            table.rows().get(row),
                            "repeats a time with another " + quantity.label() + ". Remove one of the two rows.");
                }
            }
        }
        Source first = source(tables.get(0), quantity, options);
        if (values.isEmpty()) {
            throw new InputException(
                    tables.get(0).path() + ": the column " + first.description() + " is empty. Fill or remove it.");
        }
        return new Series(
                first.column(),
                first.description() + " from " + label(),
                List.copyOf(values.keySet()),
                values.values().stream().mapToDouble(Double::doubleValue).toArray());
    }

    private static Source source(DelimitedText table, InputQuantity quantity, ReadOptions options) {
        List<Integer> found = options.variable()
                .map(name -> Arrays.stream(table.columns(
                                Pattern.quote(DelimitedText.Heading.of(name).key())))
                        .boxed()
                        .toList())
                .orElseGet(() -> named(table, quantity));
        if (found.size() == 1) {
            return column(table, found.get(0), quantity.dimension(), options);
        }
        return Bearing.of(quantity)
                .filter(bearing -> found.isEmpty() && options.variable().isEmpty())
                .flatMap(bearing -> component(table, bearing, options))
                .orElseThrow(() -> new InputException(
                        "%s does not have just one column for the %s. Name one of %s with { file = \"...\", variable = \"...\" }."
                                .formatted(
                                        table.path(),
                                        options.variable().orElse(quantity.label()),
                                        table.headings().stream()
                                                .map(DelimitedText.Heading::name)
                                                .toList())));
    }

    private static Source column(DelimitedText table, int column, Dimension dimension, ReadOptions options) {
        DelimitedText.Heading heading = table.headings().get(column);
        String unit = options.units()
                .or(heading::unit)
                .or(() -> Optional.of("1").filter(one -> dimension == Dimension.NUMBER))
                .orElseThrow(() -> new InputException(
                        "%s: the column %s has no unit. Write it in the row of names, as in \"%s (%s)\", or give units beside file."
                                .formatted(table.path(), heading.name(), heading.name(), dimension.unit())));
        DoubleUnaryOperator converter =
                InputException.at(table.path() + ", column " + heading.name(), () -> dimension.converterFrom(unit));
        DoublePredicate valid = options.valid().orElse(value -> true);
        return new Source(Optional.of(heading.name()), heading.name() + " in " + unit, row -> {
            double value = table.number(row, column);
            return valid.test(value) ? converter.applyAsDouble(value) : Double.NaN;
        });
    }

    /** Converts each row to a vector component before interpolation, which avoids the jump from 360° to 0°. */
    private static Optional<Source> component(DelimitedText table, Bearing bearing, ReadOptions options) {
        int[] speeds = table.columns(table.columns(bearing.speed()).length > 0 ? bearing.speed() : "speed");
        int[] directions = table.columns(
                table.columns(bearing.direction()).length > 0
                        ? bearing.direction()
                        : "((from|to)_)?dir(ection)?(_(from|to))?");
        if (speeds.length != 1 || directions.length != 1) {
            return Optional.empty();
        }
        Source speed = column(table, speeds[0], Dimension.SPEED, options);
        DelimitedText.Heading heading = table.headings().get(directions[0]);
        List<String> words = List.of(heading.key().split("_", -1));
        boolean from = words.contains("from") || (bearing.from() && !words.contains("to"));
        double degrees = heading.unit().orElse("").startsWith("rad") ? 180 / Math.PI : 1;
        return Optional.of(new Source(
                Optional.empty(),
                speed.description() + " and " + heading.name() + (from ? ", where it comes from," : ", where it goes,"),
                row -> {
                    double size = speed.value().applyAsDouble(row) * (from ? -1 : 1);
                    double angle = size == 0 ? 0 : Math.toRadians(direction(table, row, directions[0], degrees));
                    return size * (bearing.eastward() ? Math.sin(angle) : Math.cos(angle));
                }));
    }

    /** Degrees clockwise from north. */
    private static double direction(DelimitedText table, DelimitedText.Row row, int column, double degrees) {
        int point = Math.max(
                COMPASS.indexOf(row.cell(column).toUpperCase(Locale.ROOT)),
                CHINESE_COMPASS.indexOf(row.cell(column).replace("风", "")));
        double direction = point >= 0 ? 22.5 * point : degrees * table.number(row, column);
        if (Math.abs(direction) > 360) {
            throw table.problem(
                    row,
                    "has a direction of " + row.cell(column)
                            + ". Give it from 0 to 360 degrees, or leave the cell empty.");
        }
        return direction;
    }
}
