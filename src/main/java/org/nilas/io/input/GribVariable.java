package org.nilas.io.input;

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
import org.nilas.units.Words;

/** Gathers the messages of a GRIB file that hold one quantity at one level. */
final class GribVariable {
    /** Each quantity's codes, with the units that they are in: those of the WMO, and ECMWF's table 128. */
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
            InputQuantity sought, String units, String... codes) {
        return Map.entry(sought, Stream.of(codes).collect(Collectors.toMap(code -> code, code -> units)));
    }

    static boolean offers(Path path, InputQuantity sought) {
        return GribReader.messages(path).stream()
                .anyMatch(message -> message.surface() != GribReader.Surface.OTHER
                        && CODES.getOrDefault(sought, Map.of()).containsKey(message.code()));
    }

    static Layer read(Path path, InputQuantity sought, Hints hints) {
        List<GribReader.Message> all = GribReader.messages(path);
        Map<String, String> known = CODES.getOrDefault(sought, Map.of());
        List<GribReader.Message> named = all.stream()
                .filter(message ->
                        hints.variable().map(message.code()::equals).orElseGet(() -> known.containsKey(message.code())))
                .toList();
        if (named.isEmpty()) {
            throw sought.unclearIn(
                    path, all.stream().map(GribReader.Message::code).distinct().toList());
        }
        GribReader.Message first = named.stream()
                .filter(message -> hints.level().isPresent()
                        ? message.level() == hints.level().getAsDouble()
                        : message.surface() != GribReader.Surface.OTHER)
                .min(Comparator.comparingDouble(GribVariable::rank))
                .orElseThrow(() ->
                        new InputException("%s has the %s only at the levels %s. Choose one with level beside file."
                                .formatted(
                                        path,
                                        sought.words(),
                                        named.stream()
                                                .map(message -> Words.number(message.level(), 6))
                                                .distinct()
                                                .toList())));
        List<GribReader.Message> messages = named.stream()
                .filter(message -> message.code().equals(first.code())
                        && rank(message) == rank(first)
                        && message.surface() == first.surface())
                .toList();
        GribReader.Layout layout = InputException.at(path + ", variable " + first.code(), first.layout());
        int nodes = layout.grid().nodes();
        IntUnaryOperator stored = layout.stored();
        return new Layer(
                first.code(),
                "",
                Optional.ofNullable(known.get(first.code())),
                layout.grid(),
                Optional.of(layout.axes()),
                messages.stream().map(message -> message.time().get()).toList(),
                Optional.empty(),
                first.surface() == GribReader.Surface.SINGLE
                        ? ""
                        : first.surface().name().toLowerCase(Locale.ROOT).replace("other", "level") + " "
                                + Words.number(first.level(), 6),
                List.of(),
                slice -> {
                    float[] values = messages.get(slice).values().get();
                    if (values.length != nodes) {
                        throw new InputException(path + " has the " + sought.words()
                                + " on more than one grid, or is damaged. Keep the messages of one grid.");
                    }
                    return IntStream.range(0, nodes)
                            .mapToDouble(node -> values[stored.applyAsInt(node)])
                            .toArray();
                });
    }

    /** The lowest height comes first, since the temperature at the surface is that of the ice and not of the air. */
    private static double rank(GribReader.Message message) {
        return message.surface() == GribReader.Surface.SINGLE ? Float.MAX_VALUE : message.level();
    }
}
