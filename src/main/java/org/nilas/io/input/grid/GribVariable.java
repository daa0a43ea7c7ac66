package org.nilas.io.input.grid;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.geo.Period;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.ReadOptions;
import org.nilas.io.input.grid.Sampling.Statistic;
import org.nilas.units.Words;

/** Gathers the messages of a GRIB file that hold one quantity at one level. */
final class GribVariable {
    private static final int NCEP = 7;
    private static final int ECMWF = 98;
    private static final String WATER = "m of water equivalent";

    /** The producers who define the local codes below. Another may mean something else by them. */
    private static final Map<String, Integer> LOCAL_CODES = Map.of("0.4.192", NCEP, "0.5.192", NCEP, "0.1.198", ECMWF);

    /** Each quantity's WMO and ECMWF (table 128) parameter codes, with their units. */
    private static final Map<InputQuantity, Map<String, String>> CODES = Map.ofEntries(
            codes(InputQuantity.WIND_U, "m/s", "0.2.2", "3.33", "128.165"),
            codes(InputQuantity.WIND_V, "m/s", "0.2.3", "3.34", "128.166"),
            codes(InputQuantity.CURRENT_U, "m/s", "10.1.2", "3.49"),
            codes(InputQuantity.CURRENT_V, "m/s", "10.1.3", "3.50"),
            codes(InputQuantity.CONCENTRATION, "1", "10.2.0", "3.91", "128.31"),
            codes(InputQuantity.THICKNESS, "m", "10.2.1", "3.92"),
            codes(InputQuantity.AIR_TEMPERATURE, "K", "0.0.0", "3.11", "128.167"),
            codes(InputQuantity.DEW_POINT, "K", "0.0.6", "3.17", "128.168"),
            codes(InputQuantity.WATER_TEMPERATURE, "K", "10.3.0", "3.80", "128.34"),
            codes(InputQuantity.HUMIDITY, "%", "0.1.1", "3.52"),
            codes(InputQuantity.SPECIFIC_HUMIDITY, "kg/kg", "0.1.0", "3.51"),
            Map.entry(InputQuantity.CLOUD, Map.of("0.6.1", "%", "3.71", "%", "128.164", "1")),
            Map.entry(
                    InputQuantity.SHORTWAVE,
                    Map.of("0.4.7", "W/m2", "0.4.192", "W/m2", "235.35", "W/m2", "128.169", "J/m2")),
            Map.entry(
                    InputQuantity.LONGWAVE,
                    Map.of("0.5.3", "W/m2", "0.5.192", "W/m2", "235.36", "W/m2", "128.175", "J/m2")),
            Map.entry(
                    InputQuantity.SNOWFALL,
                    Map.of("0.1.53", "kg/m2/s", "235.31", "kg/m2/s", "0.1.198", WATER, "128.144", WATER)));

    private GribVariable() {}

    private static Map.Entry<InputQuantity, Map<String, String>> codes(
            InputQuantity quantity, String units, String... codes) {
        return Map.entry(quantity, Stream.of(codes).collect(Collectors.toMap(code -> code, code -> units)));
    }

    static boolean contains(Path path, InputQuantity quantity, Optional<String> code) {
        return GribReader.messages(path).stream()
                .anyMatch(message -> holds(message, quantity, code)
                        && (code.isPresent() || message.levelType() != GribReader.LevelType.OTHER));
    }

    private static boolean holds(GribReader.Message message, InputQuantity quantity, Optional<String> code) {
        return code.map(message.code()::equals)
                .orElseGet(() -> CODES.getOrDefault(quantity, Map.of()).containsKey(message.code())
                        && LOCAL_CODES.getOrDefault(message.code(), message.centre()) == message.centre());
    }

    /** The messages of one code, level and statistic. An instant is preferred to a mean, and a mean to a sum. */
    private static List<GribReader.Message> choose(Path path, InputQuantity quantity, ReadOptions options) {
        List<GribReader.Message> all = GribReader.messages(path);
        List<GribReader.Message> named = all.stream()
                .filter(message -> holds(message, quantity, options.variable()))
                .toList();
        if (named.isEmpty()) {
            throw quantity.ambiguousIn(
                    path, all.stream().map(GribReader.Message::code).distinct().toList());
        }
        GribReader.Message first = named.stream()
                .filter(message -> options.level().isPresent()
                        ? message.level() == options.level().getAsDouble()
                        : message.levelType() != GribReader.LevelType.OTHER)
                .min(Comparator.comparingDouble(GribVariable::levelOrder)
                        .thenComparingInt(message ->
                                message.statistic().map(Statistic::ordinal).orElse(Integer.MAX_VALUE)))
                .orElseThrow(() ->
                        new InputException("%s has the %s only at the levels %s. Choose one with level beside file."
                                .formatted(
                                        path,
                                        quantity.label(),
                                        named.stream()
                                                .map(message -> Words.number(message.level(), 6))
                                                .distinct()
                                                .toList())));
        if (first.statistic().isEmpty()) {
            throw new InputException(path + " has the " + quantity.label()
                    + " only as an extreme, or a mean over several forecasts. Convert it to NetCDF.");
        }
        return named.stream()
                .filter(message -> message.code().equals(first.code())
                        && levelOrder(message) == levelOrder(first)
                        && message.levelType() == first.levelType()
                        && message.statistic().equals(first.statistic()))
                .toList();
    }

    /** GRIB2 gives a sum the code of its rate. */
    private static Optional<String> units(GribReader.Message message, InputQuantity quantity) {
        boolean sum = message.statistic().equals(Optional.of(Statistic.SUM));
        return Optional.ofNullable(CODES.getOrDefault(quantity, Map.of()).get(message.code()))
                .map(units -> sum ? units.replace("W/m2", "J/m2").replace("kg/m2/s", "kg/m2") : units);
    }

    /** ECMWF's forecasts in GRIB1 mark a total since they began as if it held at an instant. */
    private static Sampling sampling(List<GribReader.Message> messages, Optional<String> units) {
        Statistic marked = messages.get(0).statistic().orElseThrow();
        boolean running = marked == Statistic.POINT && Set.of("J/m2", WATER).contains(units.orElse(""));
        return new Sampling(
                running ? Statistic.SUM : marked,
                marked == Statistic.POINT && !running
                        ? List.of()
                        : messages.stream()
                                .map(message -> running
                                        ? new Period(
                                                message.issued().get(),
                                                message.period().get().end())
                                        : message.period().get())
                                .toList(),
                messages.stream().map(message -> message.issued().get()).toList(),
                Optional.empty());
    }

    static RawVariable read(Path path, InputQuantity quantity, ReadOptions options) {
        List<GribReader.Message> messages = choose(path, quantity, options);
        GribReader.Message first = messages.get(0);
        GribReader.Layout layout = InputException.at(path + ", variable " + first.code(), first.layout());
        int nodes = layout.grid().nodes();
        IntUnaryOperator messageIndex = layout.messageIndex();
        return new RawVariable(
                first.code(),
                "",
                units(first, quantity),
                layout.grid(),
                Optional.of(layout.axes()),
                messages.stream().map(message -> message.period().get().end()).toList(),
                Optional.empty(),
                first.levelType() == GribReader.LevelType.SINGLE
                        ? ""
                        : first.levelType().name().toLowerCase(Locale.ROOT).replace("other", "level") + " "
                                + Words.number(first.level(), 6),
                List.of(),
                sampling(messages, units(first, quantity)),
                slice -> {
                    float[] values = messages.get(slice).values().get();
                    if (values.length != nodes) {
                        throw new InputException(path + " has the " + quantity.label()
                                + " on more than one grid, or is damaged. Keep the messages of one grid.");
                    }
                    return IntStream.range(0, nodes)
                            .mapToDouble(node -> values[messageIndex.applyAsInt(node)])
                            .toArray();
                });
    }

    /** Sorts the lowest height first and the surface last, since the surface temperature is the ice's and not the air's. */
    private static double levelOrder(GribReader.Message message) {
        return message.levelType() == GribReader.LevelType.SINGLE ? Float.MAX_VALUE : message.level();
    }
}
