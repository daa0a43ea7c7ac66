package org.nilas.io.input.grid;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.ReadOptions;
import org.nilas.units.Words;

/** Gathers the messages of a GRIB file that hold one quantity at one level. */
final class GribVariable {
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
            Map.entry(InputQuantity.CLOUD, Map.of("0.6.1", "%", "3.71", "%", "128.164", "1")));

    private GribVariable() {}

    private static Map.Entry<InputQuantity, Map<String, String>> codes(
            InputQuantity quantity, String units, String... codes) {
        return Map.entry(quantity, Stream.of(codes).collect(Collectors.toMap(code -> code, code -> units)));
    }

    static boolean contains(Path path, InputQuantity quantity) {
        return GribReader.messages(path).stream()
                .anyMatch(message -> message.levelType() != GribReader.LevelType.OTHER
                        && CODES.getOrDefault(quantity, Map.of()).containsKey(message.code()));
    }

    static RawVariable read(Path path, InputQuantity quantity, ReadOptions options) {
        List<GribReader.Message> all = GribReader.messages(path);
        Map<String, String> known = CODES.getOrDefault(quantity, Map.of());
        List<GribReader.Message> named = all.stream()
                .filter(message -> options.variable()
                        .map(message.code()::equals)
                        .orElseGet(() -> known.containsKey(message.code())))
                .toList();
        if (named.isEmpty()) {
            throw quantity.ambiguousIn(
                    path, all.stream().map(GribReader.Message::code).distinct().toList());
        }
        GribReader.Message first = named.stream()
                .filter(message -> options.level().isPresent()
                        ? message.level() == options.level().getAsDouble()
                        : message.levelType() != GribReader.LevelType.OTHER)
                .min(Comparator.comparingDouble(GribVariable::levelOrder))
                .orElseThrow(() ->
                        new InputException("%s has the %s only at the levels %s. Choose one with level beside file."
                                .formatted(
                                        path,
                                        quantity.label(),
                                        named.stream()
                                                .map(message -> Words.number(message.level(), 6))
                                                .distinct()
                                                .toList())));
        List<GribReader.Message> messages = named.stream()
                .filter(message -> message.code().equals(first.code())
                        && levelOrder(message) == levelOrder(first)
                        && message.levelType() == first.levelType())
                .toList();
        GribReader.Layout layout = InputException.at(path + ", variable " + first.code(), first.layout());
        int nodes = layout.grid().nodes();
        IntUnaryOperator messageIndex = layout.messageIndex();
        return new RawVariable(
                first.code(),
                "",
                Optional.ofNullable(known.get(first.code())),
                layout.grid(),
                Optional.of(layout.axes()),
                messages.stream().map(message -> message.time().get()).toList(),
                Optional.empty(),
                first.levelType() == GribReader.LevelType.SINGLE
                        ? ""
                        : first.levelType().name().toLowerCase(Locale.ROOT).replace("other", "level") + " "
                                + Words.number(first.level(), 6),
                List.of(),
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
