package org.nilas.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nilas.model.Total;
import org.nilas.units.Dimension;

/** A chart of some lines against time, as the page's script takes it. A gap is null. */
public record Plot(String name, String timeUnit, List<Double> times, Map<String, List<@Nullable Double>> lines) {
    private static final double HOUR = 3600;
    private static final double DAY = 86_400;

    /** One for each total that is ever anything but zero. */
    public static List<Plot> ofSeries(Map<String, double[]> columns) {
        return Stream.of(Total.values())
                .flatMap(total ->
                        of(total.columnName().replace('_', ' '), total.unit(), columns, total.columnName()::equals)
                                .stream())
                .toList();
    }

    /** The heat fluxes share a chart, as do the components of the velocity and the temperatures of the layers. */
    public static List<Plot> ofStation(Map<String, double[]> columns) {
        return Stream.of(
                        of("thickness", "m", columns, name -> name.matches("thickness|snow")),
                        of("concentration", "", columns, "concentration"::equals),
                        of("elevation", "m", columns, "elevation"::equals),
                        of("velocity", "m/s", columns, name -> name.matches("[uv]")),
                        of(
                                "heat from the air",
                                "W/m²",
                                columns,
                                name -> name.matches("(shortwave|longwave|sensible|latent)_flux")),
                        of("heat budget", "W/m²", columns, name -> name.matches("(net|conductive|ocean)_flux")),
                        of("temperature, from the surface down", "K", columns, name -> name.contains("temperature")))
                .flatMap(Optional::stream)
                .toList();
    }

    /** Kelvin is shown as Celsius. */
    private static Optional<Plot> of(
            String name, String unit, Map<String, double[]> columns, Predicate<String> chosen) {
        double[] seconds = Objects.requireNonNull(columns.get("time"));
        double offset = unit.equals("K") ? Dimension.ZERO_CELSIUS : 0;
        Map<String, List<@Nullable Double>> lines = new LinkedHashMap<>();
        columns.forEach((column, values) -> {
            if (chosen.test(column) && Arrays.stream(values).anyMatch(value -> Math.abs(value) > 0)) {
                List<@Nullable Double> line = new ArrayList<>();
                Arrays.stream(values).forEach(value -> line.add(Double.isFinite(value) ? value - offset : null));
                lines.put(column.replaceAll("_flux|_?temperature_?", "").replace('_', ' '), line);
            }
        });
        double last = seconds[seconds.length - 1];
        double per = last > 10 * DAY ? DAY : last > 2 * HOUR ? HOUR : 1;
        return Optional.of(new Plot(
                        name + (unit.isEmpty() ? "" : ", " + (offset > 0 ? "°C" : unit)),
                        per == DAY ? "days" : per == HOUR ? "hours" : "seconds",
                        Arrays.stream(seconds).mapToObj(time -> time / per).toList(),
                        lines))
                .filter(plot -> seconds.length > 1 && !lines.isEmpty());
    }
}
