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

/** A time-series chart, as plots.js reads it. A missing value is null. */
public record Plot(String name, String timeUnit, List<Double> times, Map<String, List<@Nullable Double>> lines) {
    private static final double HOUR = 3600;
    private static final double DAY = 86_400;

    /** One plot for each total that is not always zero. */
    public static List<Plot> ofSeries(Map<String, double[]> columns) {
        return Stream.of(Total.values())
                .flatMap(total ->
                        of(total.columnName().replace('_', ' '), total.unit(), columns, total.columnName()::equals)
                                .stream())
                .toList();
    }

    /** From the columns of each title. */
    public static List<Plot> ofScores(Map<String, Map<String, double[]>> plots) {
        return plots.entrySet().stream()
                .flatMap(plot -> of(plot.getKey(), "", plot.getValue(), column -> !column.equals("time")).stream())
                .toList();
    }

    /** The change since the start in each term of the mass and heat budgets, with the residual. */
    public static List<Plot> ofBudgets(Map<String, double[]> columns) {
        return Stream.of(
                        budget(
                                "change of mass",
                                "kg",
                                columns,
                                List.of(Total.ICE_MASS, Total.OUTFLOW_MASS, Total.MELTED_MASS),
                                List.of(Total.INFLOW_MASS, Total.GROWN_MASS, Total.NEW_ICE_MASS)),
                        budget("change of heat", "J", columns, List.of(Total.ICE_ENERGY), List.of(Total.HEAT_INPUT)),
                        budget(
                                "change of the water's heat",
                                "J",
                                columns,
                                List.of(Total.WATER_HEAT, Total.HEAT_FROM_WATER),
                                List.of(Total.WATER_HEAT_INPUT)))
                .flatMap(Optional::stream)
                .toList();
    }

    private static Optional<Plot> budget(
            String name, String unit, Map<String, double[]> columns, List<Total> stocks, List<Total> sources) {
        double[] seconds = Objects.requireNonNull(columns.get("time"));
        Map<String, double[]> changes = new LinkedHashMap<>(Map.of("time", seconds));
        double[] residual = new double[seconds.length];
        for (Total term : Stream.concat(stocks.stream(), sources.stream())
                .filter(term -> columns.containsKey(term.columnName()))
                .toList()) {
            double[] values = Objects.requireNonNull(columns.get(term.columnName()));
            changes.put(
                    term.columnName().replace("_mass", ""),
                    Arrays.stream(values).map(value -> value - values[0]).toArray());
            Arrays.setAll(
                    residual, row -> residual[row] + (stocks.contains(term) ? 1 : -1) * (values[row] - values[0]));
        }
        changes.put("unexplained", residual);
        return of(name, unit, changes, column -> !column.equals("time"));
    }

    /** A copy with at most {@code max} points per line. */
    Plot subsample(int max) {
        Map<String, List<@Nullable Double>> fewer = new LinkedHashMap<>();
        lines.forEach((label, line) -> fewer.put(label, MapData.subsample(line, max)));
        return new Plot(name, timeUnit, MapData.subsample(times, max), fewer);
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

    /** The force on a body shares a chart with its peak. */
    public static List<Plot> ofLoads(Map<String, double[]> columns) {
        return Stream.of(
                        of("force", "N", columns, name -> name.contains("force")),
                        of("torque", "N m", columns, "torque"::equals))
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
