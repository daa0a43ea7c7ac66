package org.nilas.io.input.table;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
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

    /** A direction that is variable, or that of a calm. */
    private static final String NO_DIRECTION = "(?i)vrb|var(iable)?|c|calm|静风?|不定";

    /** NDBC's names for the temperatures. */
    private static final Map<InputQuantity, String> BUOY_NAMES = Map.of(
            InputQuantity.AIR_TEMPERATURE,
            "atmp",
            InputQuantity.DEW_POINT,
            "dewp",
            InputQuantity.WATER_TEMPERATURE,
            "wtmp");

    private final List<DelimitedText> tables;

    /**
     * A quantity's values in SI units, in time order, with a description of their source.
     *
     * @param interval the usual time between them, s
     */
    public record Series(
            Optional<String> column, String description, List<Instant> times, double[] values, double interval) {
        /** The longest time without a value that reaches into a period. */
        public Optional<Gap> longestGap(Instant start, Instant end) {
            return IntStream.range(1, times.size())
                    .filter(index -> times.get(index).isAfter(start)
                            && times.get(index - 1).isBefore(end))
                    .mapToObj(index -> new Gap(times.get(index - 1), times.get(index), interval))
                    .max(Comparator.comparingDouble(Gap::seconds));
        }
    }

    /** A quantity's value in each row of a table; NaN where it has none. */
    private record Source(Optional<String> column, String description, double[] values) {}

    private record Sample(DelimitedText table, DelimitedText.Row row, double value) {}

    /** Column name patterns for a speed and a compass direction. A wind's direction is where it comes from. */
    private record Bearing(String speed, String direction, boolean from, boolean eastward) {
        static Optional<Bearing> of(InputQuantity quantity) {
            boolean eastward = quantity == InputQuantity.WIND_U || quantity == InputQuantity.CURRENT_U;
            return switch (quantity) {
                case WIND_U, WIND_V ->
                    Optional.of(new Bearing(
                            "wind_?speed(_10m)?|wspd|ws|ff|风速",
                            "wind_?((from|to)_)?dir(ection)?(_10m)?|wdir|wd|风向",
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

    /** What was assumed, dropped or suspected in the series read so far, for display to the user. */
    public List<String> notes() {
        return tables.stream().flatMap(table -> table.allNotes().stream()).toList();
    }

    /** Whether a column has one of the quantity's recognised names. */
    public boolean contains(InputQuantity quantity) {
        return !named(tables.get(0), quantity).isEmpty();
    }

    private static List<Integer> named(DelimitedText table, InputQuantity quantity) {
        Function<Integer, String> key = column -> table.headings().get(column).key();
        List<Integer> found = quantity.bestMatches(
                IntStream.range(0, table.headings().size()).boxed().toList(), key, key);
        return found.isEmpty() && BUOY_NAMES.containsKey(quantity)
                ? Arrays.stream(table.columns(BUOY_NAMES.getOrDefault(quantity, "")))
                        .boxed()
                        .toList()
                : found;
    }

    public Series series(InputQuantity quantity, ReadOptions options) {
        TreeMap<Instant, Sample> samples = new TreeMap<>();
        TreeSet<Instant> rowTimes = new TreeSet<>();
        List<Source> sources = new ArrayList<>();
        for (DelimitedText table : tables) {
            Source source = source(table, quantity, options);
            sources.add(source);
            List<Instant> times = TimeColumns.read(table, options.dates());
            rowTimes.addAll(times);
            Sampling.outOfOrder(times)
                    .forEach(index -> table.notes()
                            .add(
                                    table.rows().get(index),
                                    "the row",
                                    "or the one above is out of order, and is placed by its time"));
            for (int index = 0; index < times.size(); index++) {
                Sample sample = new Sample(table, table.rows().get(index), source.values()[index]);
                Sample earlier = Double.isNaN(sample.value()) ? null : samples.put(times.get(index), sample);
                if (earlier != null && earlier.value() != sample.value()) {
                    throw table.problem(
                            sample.row(),
                            "repeats a time with another " + quantity.label() + ". Remove one of the two rows.");
                }
            }
        }
        Source first = sources.get(0);
        if (samples.isEmpty()) {
            throw new InputException(tables.get(0).path() + ": the column " + first.description()
                    + " has no value that can be used. Fill or remove it.");
        }
        noteSpikes(List.copyOf(samples.values()), quantity);
        return new Series(
                first.column(),
                first.description() + " from " + label(),
                List.copyOf(samples.keySet()),
                samples.values().stream().mapToDouble(Sample::value).toArray(),
                Sampling.usualInterval(List.copyOf(samples.size() > 3 ? samples.keySet() : rowTimes)));
    }

    /** A spike lies far to one side of both its neighbours. It could be real, so it is kept. */
    private static void noteSpikes(List<Sample> samples, InputQuantity quantity) {
        double[] steps = IntStream.range(1, samples.size())
                .mapToDouble(index ->
                        samples.get(index).value() - samples.get(index - 1).value())
                .toArray();
        double threshold = Math.max(Plausible.of(quantity).leastSpike(), Sampling.spikeThreshold(steps));
        for (int index = 0; index < samples.size() && steps.length > 0; index++) {
            double rise = index > 0 ? steps[index - 1] : -steps[0];
            double fall = index < steps.length ? -steps[index] : rise;
            if (rise * fall > 0 && Math.min(Math.abs(rise), Math.abs(fall)) > threshold) {
                Sample spike = samples.get(index);
                spike.table()
                        .notes()
                        .add(
                                spike.row(),
                                "the",
                                quantity.label()
                                        + " is far from that of the rows beside it, and is kept; empty the cell if it is wrong");
            }
        }
    }

    private static Source source(DelimitedText table, InputQuantity quantity, ReadOptions options) {
        List<Integer> found = options.variable()
                .map(name -> Arrays.stream(table.columns(
                                Pattern.quote(DelimitedText.Heading.of(name).key())))
                        .boxed()
                        .toList())
                .orElseGet(() -> named(table, quantity));
        if (found.size() == 1) {
            NumberColumn column =
                    NumberColumn.read(table, found.get(0), quantity.dimension(), Plausible.of(quantity), options);
            return new Source(Optional.of(column.name()), column.description(), column.values());
        }
        return Bearing.of(quantity)
                .filter(bearing -> found.isEmpty() && options.variable().isEmpty())
                .flatMap(bearing -> component(table, bearing, Plausible.of(quantity), options))
                .orElseThrow(() -> new InputException(
                        "%s does not have just one column for the %s. Name one of %s with { file = \"...\", variable = \"...\" }."
                                .formatted(
                                        table.path(),
                                        options.variable().orElse(quantity.label()),
                                        table.headings().stream()
                                                .map(DelimitedText.Heading::name)
                                                .toList())));
    }

    /** Converts each row to a vector component before interpolation, which avoids the jump from 360° to 0°. */
    private static Optional<Source> component(
            DelimitedText table, Bearing bearing, Plausible plausible, ReadOptions options) {
        int[] speeds = table.columns(table.columns(bearing.speed()).length > 0 ? bearing.speed() : "speed");
        int[] directions = table.columns(
                table.columns(bearing.direction()).length > 0
                        ? bearing.direction()
                        : "((from|to)_)?dir(ection)?(_(from|to))?");
        if (directions.length == 0 && bearing.from()) {
            // A synoptic report's name for the direction. Where the date is in parts, the first such column is the day.
            directions = Arrays.stream(table.columns("dd"))
                    .skip(TimeColumns.usesDayColumn(table, "dd") ? 1 : 0)
                    .toArray();
        }
        if (speeds.length != 1 || directions.length != 1) {
            return Optional.empty();
        }
        NumberColumn speed = NumberColumn.read(table, speeds[0], Dimension.SPEED, plausible.magnitude(), options);
        int column = directions[0];
        DelimitedText.Heading heading = table.headings().get(column);
        List<String> words = List.of(heading.key().split("_", -1));
        boolean from = words.contains("from") || (bearing.from() && !words.contains("to"));
        double degrees = heading.unit().orElse("").toLowerCase(Locale.ROOT).startsWith("rad") ? 180 / Math.PI : 1;
        return Optional.of(new Source(
                Optional.empty(),
                speed.description() + " and " + heading.name() + (from ? ", where it comes from," : ", where it goes,"),
                IntStream.range(0, table.rows().size())
                        .mapToDouble(index -> {
                            double size = speed.values()[index] * (from ? -1 : 1);
                            double angle = Math.abs(size) > 0
                                    ? Math.toRadians(
                                            direction(table, table.rows().get(index), column, degrees))
                                    : 0;
                            return size * (bearing.eastward() ? Math.sin(angle) : Math.cos(angle));
                        })
                        .toArray()));
    }

    /** Degrees clockwise from north; NaN, with a note, if there is none. */
    private static double direction(DelimitedText table, DelimitedText.Row row, int column, double degrees) {
        if (row.cell(column).matches(NO_DIRECTION)) {
            table.notes().add(row, row.cell(column), "gives no direction, so the vector is interpolated");
            return Double.NaN;
        }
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
        if (Double.isNaN(direction)) {
            table.notes().add(row, "the", "direction is missing, so the vector is interpolated");
        }
        return direction;
    }
}
