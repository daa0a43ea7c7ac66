package org.nilas.report;

import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;
import org.nilas.physics.tide.Constituent;
import org.nilas.report.ColorScale.Palette;
import org.nilas.units.Dimension;

/**
 * A quantity that a map can show.
 *
 * @param name as on the command line and in image file names
 * @param variable the one that a frame must have for it
 * @param values gives that of each floe or cell of a frame, in {@code unit}; NaN where nothing is drawn
 */
record MapQuantity(
        String name,
        String unit,
        Palette palette,
        Limits limits,
        Variable variable,
        Function<Snapshot, IntToDoubleFunction> values) {
    /** A cell with less ice than this is drawn as open water. An even 5% is still ice, whatever its rounding. */
    static final double MIN_CONCENTRATION = 0.05 - 1e-6;

    /** Beyond this many values, a percentile is taken from a sample. */
    private static final int MOST_SORTED = 200_000;

    private static final double PERCENT_PER_DAY = 100 * 86_400;

    /** How the limits of the colour scale are chosen. */
    enum Limits {
        FROM_ZERO,
        SYMMETRIC,
        MIN_TO_MAX,
        FRACTION,
        ANGLE
    }

    /** The quantities available in a frame, the most informative first. Per-floe values are preferred to cell means. */
    static List<MapQuantity> of(Snapshot frame) {
        Map<String, MapQuantity> byName = new LinkedHashMap<>();
        candidates()
                .filter(quantity -> frame.has(quantity.variable()))
                // Only floes over a mixed layer have young ice.
                .filter(quantity -> !quantity.variable().equals(Variable.YOUNG_FRACTION)
                        || frame.has(Variable.CELL_WATER_TEMPERATURE))
                .forEach(quantity -> byName.putIfAbsent(quantity.name(), quantity));
        return List.copyOf(byName.values());
    }

    static Stream<MapQuantity> candidates() {
        return Stream.concat(
                Stream.of(
                        scaled("elevation", "m", Palette.BALANCE, Limits.SYMMETRIC, Variable.CELL_ELEVATION, 1),
                        scaled("thickness", "m", Palette.ICE, Limits.FROM_ZERO, Variable.THICKNESS, 1),
                        scaled("thickness", "m", Palette.ICE, Limits.FROM_ZERO, Variable.CELL_THICKNESS, 1),
                        scaled("tracer", "", Palette.VIRIDIS, Limits.MIN_TO_MAX, Variable.CELL_TRACER, 1),
                        speed(Variable.U, Variable.V),
                        speed(Variable.CELL_U, Variable.CELL_V),
                        scaled("concentration", "", Palette.ICE, Limits.FRACTION, Variable.CELL_CONCENTRATION, 1),
                        scaled(
                                "shear",
                                "% a day",
                                Palette.MAGMA,
                                Limits.FROM_ZERO,
                                Variable.CELL_SHEAR,
                                PERCENT_PER_DAY),
                        scaled(
                                "divergence",
                                "% a day",
                                Palette.BALANCE,
                                Limits.SYMMETRIC,
                                Variable.CELL_DIVERGENCE,
                                PERCENT_PER_DAY),
                        pressure(Variable.STRESS_XX, Variable.STRESS_YY),
                        pressure(Variable.CELL_STRESS_XX, Variable.CELL_STRESS_YY),
                        scaled("snow", "m", Palette.ICE, Limits.FROM_ZERO, Variable.SNOW, 1),
                        scaled("young_fraction", "", Palette.VIRIDIS, Limits.FROM_ZERO, Variable.YOUNG_FRACTION, 1),
                        new MapQuantity(
                                "water_temperature",
                                "°C",
                                Palette.MAGMA,
                                Limits.MIN_TO_MAX,
                                Variable.CELL_WATER_TEMPERATURE,
                                frame -> {
                                    double[] kelvin = frame.get(Variable.CELL_WATER_TEMPERATURE);
                                    return cell -> kelvin[cell] - Dimension.ZERO_CELSIUS;
                                })),
                Stream.of(Constituent.values())
                        .flatMap(constituent -> Stream.of(
                                scaled(
                                        constituent.amplitude().fileName(),
                                        "m",
                                        Palette.VIRIDIS,
                                        Limits.FROM_ZERO,
                                        constituent.amplitude(),
                                        1),
                                scaled(
                                        constituent.phase().fileName(),
                                        "degrees",
                                        Palette.CYCLE,
                                        Limits.ANGLE,
                                        constituent.phase(),
                                        1))));
    }

    private static MapQuantity scaled(
            String name, String unit, Palette palette, Limits limits, Variable variable, double factor) {
        return new MapQuantity(name, unit, palette, limits, variable, frame -> {
            IntToDoubleFunction shown = masked(frame, variable);
            return index -> shown.applyAsDouble(index) * factor;
        });
    }

    private static MapQuantity speed(Variable u, Variable v) {
        return pair(
                "speed", "m/s", Palette.VIRIDIS, Limits.FROM_ZERO, List.of(u, v), (x, y) -> Math.sqrt(x * x + y * y));
    }

    private static MapQuantity pressure(Variable alongX, Variable alongY) {
        return pair(
                "pressure",
                "kPa",
                Palette.BALANCE,
                Limits.SYMMETRIC,
                List.of(alongX, alongY),
                (first, second) -> -(first + second) / 2e3);
    }

    private static MapQuantity pair(
            String name, String unit, Palette palette, Limits limits, List<Variable> both, DoubleBinaryOperator join) {
        return new MapQuantity(name, unit, palette, limits, both.get(0), frame -> {
            IntToDoubleFunction first = masked(frame, both.get(0));
            double[] second = frame.get(both.get(1));
            return index -> join.applyAsDouble(first.applyAsDouble(index), second[index]);
        });
    }

    /** Its name and unit, for a picture. */
    String legend() {
        return name.replace('_', ' ') + (unit.isEmpty() ? "" : ", " + unit);
    }

    /** Whether it has a value per floe rather than per cell. */
    boolean ofFloes() {
        return variable.over() != Variable.Over.CELL;
    }

    /** A variable's values, with open-water cells set to NaN if the run has ice. */
    static IntToDoubleFunction masked(Snapshot frame, Variable variable) {
        double[] values = frame.get(variable);
        if (variable.over() != Variable.Over.CELL || !frame.has(Variable.CELL_CONCENTRATION)) {
            return index -> values[index];
        }
        double[] cover = frame.get(Variable.CELL_CONCENTRATION);
        return cell -> cover[cell] >= MIN_CONCENTRATION ? values[cell] : Double.NaN;
    }

    /** How many floes or cells a frame has. */
    int count(Snapshot frame) {
        return frame.get(variable).length;
    }

    /** The finite values of one in every {@code stride} floes or cells. */
    private DoubleStream finite(List<Snapshot> frames, int stride) {
        return frames.stream()
                .flatMapToDouble(frame -> IntStream.range(0, count(frame) / stride)
                        .map(index -> index * stride)
                        .mapToDouble(values.apply(frame))
                        .filter(Double::isFinite));
    }

    /** One colour scale for all the frames; empty if they have no finite value. */
    Optional<ColorScale> scale(List<Snapshot> frames) {
        DoubleSummaryStatistics range = finite(frames, 1).summaryStatistics();
        double top = ColorScale.robustMax(finite(frames, (int) (1 + range.getCount() / MOST_SORTED)));
        return range.getCount() == 0
                ? Optional.empty()
                : Optional.of(
                        switch (limits) {
                            case FROM_ZERO -> new ColorScale(palette, 0, top);
                            case SYMMETRIC -> new ColorScale(palette, -top, top);
                            case MIN_TO_MAX ->
                                new ColorScale(
                                        palette,
                                        range.getMin(),
                                        range.getMax() > range.getMin() ? range.getMax() : range.getMin() + 1);
                            case FRACTION -> new ColorScale(palette, 0, 1);
                            case ANGLE -> new ColorScale(palette, 0, 360);
                        });
    }
}
