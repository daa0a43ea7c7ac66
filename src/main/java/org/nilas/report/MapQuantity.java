package org.nilas.report;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;
import org.nilas.physics.tide.Constituent;

/**
 * A quantity that a map can show.
 *
 * @param name as on the command line and in image file names
 * @param ofFloes whether it has a value per floe rather than per cell
 * @param values extracts them from a frame, in {@code unit}; NaN where nothing is drawn
 */
record MapQuantity(
        String name,
        String unit,
        ColorScale.Palette palette,
        Limits limits,
        boolean ofFloes,
        Function<Snapshot, double[]> values) {
    /** A cell with less ice than this is drawn as open water. */
    static final double MIN_CONCENTRATION = 0.05;

    private static final double PERCENT_PER_DAY = 100 * 86_400;

    /** How the limits of the colour scale are chosen. */
    enum Limits {
        FROM_ZERO,
        SYMMETRIC,
        MIN_TO_MAX,
        FRACTION,
        ANGLE
    }

    /** A quantity, and the variable that a frame must have for it. */
    private record Candidate(Variable variable, MapQuantity quantity) {}

    /** The quantities available in a frame, the most informative first. Per-floe values are preferred to cell means. */
    static List<MapQuantity> of(Snapshot frame) {
        Map<String, MapQuantity> byName = new LinkedHashMap<>();
        candidates()
                .filter(candidate -> frame.has(candidate.variable()))
                .map(Candidate::quantity)
                .forEach(quantity -> byName.putIfAbsent(quantity.name(), quantity));
        return List.copyOf(byName.values());
    }

    private static Stream<Candidate> candidates() {
        return Stream.concat(
                Stream.of(
                        candidate(
                                "elevation",
                                "m",
                                ColorScale.Palette.BALANCE,
                                Limits.SYMMETRIC,
                                Variable.CELL_ELEVATION,
                                1),
                        candidate("thickness", "m", ColorScale.Palette.ICE, Limits.FROM_ZERO, Variable.THICKNESS, 1),
                        candidate(
                                "thickness", "m", ColorScale.Palette.ICE, Limits.FROM_ZERO, Variable.CELL_THICKNESS, 1),
                        candidate("tracer", "", ColorScale.Palette.VIRIDIS, Limits.MIN_TO_MAX, Variable.CELL_TRACER, 1),
                        speed(Variable.U, Variable.V),
                        speed(Variable.CELL_U, Variable.CELL_V),
                        candidate(
                                "concentration",
                                "",
                                ColorScale.Palette.ICE,
                                Limits.FRACTION,
                                Variable.CELL_CONCENTRATION,
                                1),
                        candidate(
                                "shear",
                                "% a day",
                                ColorScale.Palette.MAGMA,
                                Limits.FROM_ZERO,
                                Variable.CELL_SHEAR,
                                PERCENT_PER_DAY),
                        candidate(
                                "divergence",
                                "% a day",
                                ColorScale.Palette.BALANCE,
                                Limits.SYMMETRIC,
                                Variable.CELL_DIVERGENCE,
                                PERCENT_PER_DAY),
                        pressure(Variable.STRESS_XX, Variable.STRESS_YY),
                        pressure(Variable.CELL_STRESS_XX, Variable.CELL_STRESS_YY),
                        candidate("snow", "m", ColorScale.Palette.ICE, Limits.FROM_ZERO, Variable.SNOW, 1)),
                Stream.of(Constituent.values())
                        .flatMap(constituent -> Stream.of(
                                candidate(
                                        constituent.amplitude().fileName(),
                                        "m",
                                        ColorScale.Palette.VIRIDIS,
                                        Limits.FROM_ZERO,
                                        constituent.amplitude(),
                                        1),
                                candidate(
                                        constituent.phase().fileName(),
                                        "degrees",
                                        ColorScale.Palette.CYCLE,
                                        Limits.ANGLE,
                                        constituent.phase(),
                                        1))));
    }

    private static Candidate candidate(
            String name, String unit, ColorScale.Palette palette, Limits limits, Variable variable, double factor) {
        return new Candidate(
                variable,
                new MapQuantity(
                        name,
                        unit,
                        palette,
                        limits,
                        variable.over() != Variable.Over.CELL,
                        frame -> Arrays.stream(masked(frame, variable))
                                .map(value -> value * factor)
                                .toArray()));
    }

    private static Candidate speed(Variable u, Variable v) {
        return pair("speed", "m/s", ColorScale.Palette.VIRIDIS, Limits.FROM_ZERO, List.of(u, v), Math::hypot);
    }

    private static Candidate pressure(Variable alongX, Variable alongY) {
        return pair(
                "pressure",
                "kPa",
                ColorScale.Palette.BALANCE,
                Limits.SYMMETRIC,
                List.of(alongX, alongY),
                (first, second) -> -(first + second) / 2e3);
    }

    private static Candidate pair(
            String name,
            String unit,
            ColorScale.Palette palette,
            Limits limits,
            List<Variable> both,
            DoubleBinaryOperator join) {
        return new Candidate(
                both.get(0),
                new MapQuantity(name, unit, palette, limits, both.get(0).over() != Variable.Over.CELL, frame -> {
                    double[] first = masked(frame, both.get(0));
                    double[] second = frame.get(both.get(1));
                    return IntStream.range(0, first.length)
                            .mapToDouble(index -> join.applyAsDouble(first[index], second[index]))
                            .toArray();
                }));
    }

    /** A variable's values, with open-water cells set to NaN if the run has ice. */
    static double[] masked(Snapshot frame, Variable variable) {
        double[] values = frame.get(variable);
        if (variable.over() != Variable.Over.CELL || !frame.has(Variable.CELL_CONCENTRATION)) {
            return values;
        }
        double[] cover = frame.get(Variable.CELL_CONCENTRATION);
        return IntStream.range(0, cover.length)
                .mapToDouble(cell -> cover[cell] >= MIN_CONCENTRATION ? values[cell] : Double.NaN)
                .toArray();
    }

    /** One colour scale for all the frames; empty if they have no finite value. */
    Optional<ColorScale> scale(List<Snapshot> frames) {
        double[] all = frames.stream()
                .map(values)
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .toArray();
        DoubleSummaryStatistics range = Arrays.stream(all).summaryStatistics();
        double top = ColorScale.robustMax(all);
        return all.length == 0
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
