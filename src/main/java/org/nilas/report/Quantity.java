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
 * Something that a map can show.
 *
 * @param name as the command line and the files of pictures have it
 * @param ofFloes whether it has a value for each floe, and not for each cell
 * @param values from a frame, in the unit; NaN where nothing is drawn
 */
record Quantity(
        String name,
        String unit,
        ColorScale.Palette palette,
        Span span,
        boolean ofFloes,
        Function<Snapshot, double[]> values) {
    /** A cell with less ice than this is drawn as open water. */
    static final double LEAST_COVER = 0.05;

    private static final double PERCENT_A_DAY = 100 * 86_400;

    /** How the ends of its colours are chosen. */
    enum Span {
        FROM_ZERO,
        ABOUT_ZERO,
        WHOLE,
        SHARE,
        TURN
    }

    /** A quantity, and the variable that a frame must have for it. */
    private record Offer(Variable variable, Quantity quantity) {}

    /** All that a frame can show, the most telling first. What the floes have is not repeated for the cells. */
    static List<Quantity> of(Snapshot frame) {
        Map<String, Quantity> byName = new LinkedHashMap<>();
        offers().filter(offer -> frame.has(offer.variable()))
                .map(Offer::quantity)
                .forEach(quantity -> byName.putIfAbsent(quantity.name(), quantity));
        return List.copyOf(byName.values());
    }

    private static Stream<Offer> offers() {
        return Stream.concat(
                Stream.of(
                        offer(
                                "elevation",
                                "m",
                                ColorScale.Palette.BALANCE,
                                Span.ABOUT_ZERO,
                                Variable.CELL_ELEVATION,
                                1),
                        offer("thickness", "m", ColorScale.Palette.ICE, Span.FROM_ZERO, Variable.THICKNESS, 1),
                        offer("thickness", "m", ColorScale.Palette.ICE, Span.FROM_ZERO, Variable.CELL_THICKNESS, 1),
                        offer("tracer", "", ColorScale.Palette.VIRIDIS, Span.WHOLE, Variable.CELL_TRACER, 1),
                        speed(Variable.U, Variable.V),
                        speed(Variable.CELL_U, Variable.CELL_V),
                        offer("concentration", "", ColorScale.Palette.ICE, Span.SHARE, Variable.CELL_CONCENTRATION, 1),
                        offer(
                                "shear",
                                "% a day",
                                ColorScale.Palette.MAGMA,
                                Span.FROM_ZERO,
                                Variable.CELL_SHEAR,
                                PERCENT_A_DAY),
                        offer(
                                "divergence",
                                "% a day",
                                ColorScale.Palette.BALANCE,
                                Span.ABOUT_ZERO,
                                Variable.CELL_DIVERGENCE,
                                PERCENT_A_DAY),
                        pressure(Variable.STRESS_XX, Variable.STRESS_YY),
                        pressure(Variable.CELL_STRESS_XX, Variable.CELL_STRESS_YY),
                        offer("snow", "m", ColorScale.Palette.ICE, Span.FROM_ZERO, Variable.SNOW, 1)),
                Stream.of(Constituent.values())
                        .flatMap(wave -> Stream.of(
                                offer(
                                        wave.amplitude().fileName(),
                                        "m",
                                        ColorScale.Palette.VIRIDIS,
                                        Span.FROM_ZERO,
                                        wave.amplitude(),
                                        1),
                                offer(
                                        wave.phase().fileName(),
                                        "degrees",
                                        ColorScale.Palette.CYCLE,
                                        Span.TURN,
                                        wave.phase(),
                                        1))));
    }

    private static Offer offer(
            String name, String unit, ColorScale.Palette palette, Span span, Variable variable, double factor) {
        return new Offer(
                variable,
                new Quantity(
                        name,
                        unit,
                        palette,
                        span,
                        variable.over() != Variable.Over.CELL,
                        frame -> Arrays.stream(shown(frame, variable))
                                .map(value -> value * factor)
                                .toArray()));
    }

    private static Offer speed(Variable u, Variable v) {
        return pair("speed", "m/s", ColorScale.Palette.VIRIDIS, Span.FROM_ZERO, List.of(u, v), Math::hypot);
    }

    private static Offer pressure(Variable alongX, Variable alongY) {
        return pair(
                "pressure",
                "kPa",
                ColorScale.Palette.BALANCE,
                Span.ABOUT_ZERO,
                List.of(alongX, alongY),
                (first, second) -> -(first + second) / 2e3);
    }

    private static Offer pair(
            String name,
            String unit,
            ColorScale.Palette palette,
            Span span,
            List<Variable> both,
            DoubleBinaryOperator join) {
        return new Offer(
                both.get(0),
                new Quantity(name, unit, palette, span, both.get(0).over() != Variable.Over.CELL, frame -> {
                    double[] first = shown(frame, both.get(0));
                    double[] second = frame.get(both.get(1));
                    return IntStream.range(0, first.length)
                            .mapToDouble(index -> join.applyAsDouble(first[index], second[index]))
                            .toArray();
                }));
    }

    /** A variable, without the cells of open water where the run has ice. */
    static double[] shown(Snapshot frame, Variable variable) {
        double[] values = frame.get(variable);
        if (variable.over() != Variable.Over.CELL || !frame.has(Variable.CELL_CONCENTRATION)) {
            return values;
        }
        double[] cover = frame.get(Variable.CELL_CONCENTRATION);
        return IntStream.range(0, cover.length)
                .mapToDouble(cell -> cover[cell] >= LEAST_COVER ? values[cell] : Double.NaN)
                .toArray();
    }

    /** One scale for some frames; absent if none has a value. */
    Optional<ColorScale> scale(List<Snapshot> frames) {
        double[] all = frames.stream()
                .map(values)
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .toArray();
        DoubleSummaryStatistics range = Arrays.stream(all).summaryStatistics();
        double top = ColorScale.roundTop(all);
        return all.length == 0
                ? Optional.empty()
                : Optional.of(
                        switch (span) {
                            case FROM_ZERO -> new ColorScale(palette, 0, top);
                            case ABOUT_ZERO -> new ColorScale(palette, -top, top);
                            case WHOLE ->
                                new ColorScale(
                                        palette,
                                        range.getMin(),
                                        range.getMax() > range.getMin() ? range.getMax() : range.getMin() + 1);
                            case SHARE -> new ColorScale(palette, 0, 1);
                            case TURN -> new ColorScale(palette, 0, 360);
                        });
    }
}
