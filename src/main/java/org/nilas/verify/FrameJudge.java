package org.nilas.verify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.nilas.geometry.Vector;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;

/** Takes the frames of two runs in turn, and judges the runs by budgets and statistics. */
final class FrameJudge {
    /** What the frames must hold, as far as their method has it. */
    static final List<Variable> NEEDED = List.of(Variable.X, Variable.Y, Variable.U, Variable.V, Variable.MASS);

    private static final double MASS_TOLERANCE = 1e-10;
    private static final double HEAT_TOLERANCE = 1e-9;
    private static final double AREA_TOLERANCE = 0.01;

    /** A statistic may differ by this share of its peak, and by three standard errors of a sample of the particles. */
    private static final double STATISTIC_TOLERANCE = 0.05;

    private static final List<Total> STATISTICS = List.of(
            Total.KINETIC_ENERGY,
            Total.PARTICLES,
            Total.CONTACTS,
            Total.RIDGES,
            Total.BONDS,
            Total.LEADS,
            Total.GROWN_MASS,
            Total.MELTED_MASS,
            Total.NEW_ICE_MASS,
            Total.TRACER_AREA,
            Total.WATER_ENERGY);

    private final UnaryOperator<Vector> shortest;
    private final List<Comparison.Separation> drift = new ArrayList<>();
    private final List<Map<Total, Double>> expected = new ArrayList<>();
    private final List<Map<Total, Double>> actual = new ArrayList<>();
    private int particles;
    private long notFinite;
    private double firstNotFinite;

    /** {@code shortest} takes a difference of positions across periodic sides where that is shorter. */
    FrameJudge(UnaryOperator<Vector> shortest) {
        this.shortest = shortest;
    }

    void add(Snapshot first, Snapshot second) {
        particles = Math.min(count(first), count(second));
        firstNotFinite = notFinite == 0 ? first.time() : firstNotFinite;
        notFinite += countNotFinite(first) + countNotFinite(second);
        int[] shared = IntStream.range(0, particles)
                .filter(id -> exists(first, id) && exists(second, id))
                .toArray();
        Function<IntFunction<Vector>, Double> rootMeanSquare = difference -> Math.sqrt(Arrays.stream(shared)
                .mapToObj(difference)
                .mapToDouble(vector -> vector.dot(vector))
                .average()
                .orElse(0));
        drift.add(new Comparison.Separation(
                first.time(),
                rootMeanSquare.apply(id -> shortest.apply(second.position(id).minus(first.position(id)))),
                rootMeanSquare.apply(id -> second.velocity(id).minus(first.velocity(id)))));
        expected.add(first.totals());
        actual.add(second.totals());
    }

    private static int count(Snapshot frame) {
        return frame.has(Variable.X) ? frame.get(Variable.X).length : 0;
    }

    private static boolean exists(Snapshot frame, int id) {
        return !Double.isNaN(frame.get(frame.has(Variable.MASS) ? Variable.MASS : Variable.X)[id]);
    }

    private static long countNotFinite(Snapshot frame) {
        return IntStream.range(0, count(frame))
                .filter(id -> exists(frame, id)
                        && !Double.isFinite(
                                frame.position(id).length() + frame.velocity(id).length()))
                .count();
    }

    List<Comparison.Separation> drift() {
        return drift;
    }

    List<Comparison.Budget> budgets() {
        List<Comparison.Budget> budgets = new ArrayList<>();
        budgets.add(new Comparison.Budget("values that are not finite", firstNotFinite, 0, notFinite, 0));
        budgets.add(new Comparison.Budget(
                "distance at the start", 0, 0, drift.get(0).position(), 0));
        Map<Total, Double> start = expected.get(0);
        if (start.containsKey(Total.ICE_MASS)) {
            budgets.add(worst(
                    "mass budget",
                    totals -> Total.massBudget(start),
                    Total::massBudget,
                    MASS_TOLERANCE * peak(Total.ICE_MASS)));
        }
        if (start.containsKey(Total.ICE_ENERGY)) {
            ToDoubleFunction<Map<Total, Double>> energy =
                    totals -> value(totals, Total.ICE_ENERGY) - value(totals, Total.HEAT_INPUT);
            budgets.add(worst(
                    "heat budget",
                    totals -> energy.applyAsDouble(actual.get(0)),
                    energy,
                    HEAT_TOLERANCE * peak(Total.ICE_ENERGY)));
        }
        if (start.containsKey(Total.WATER_HEAT)) {
            ToDoubleFunction<Map<Total, Double>> heat = totals -> value(totals, Total.WATER_HEAT)
                    + value(totals, Total.HEAT_FROM_WATER)
                    - value(totals, Total.WATER_HEAT_INPUT);
            budgets.add(worst(
                    "water's heat budget",
                    totals -> heat.applyAsDouble(actual.get(0)),
                    heat,
                    HEAT_TOLERANCE * (peak(Total.WATER_HEAT) + peak(Total.WATER_HEAT_INPUT))));
        }
        double samples = Math.max(1, particles);
        if (start.containsKey(Total.ICE_AREA)) {
            budgets.add(worst(Total.ICE_AREA, (AREA_TOLERANCE + 3 / samples) * peak(Total.ICE_AREA)));
        }
        STATISTICS.stream().filter(start::containsKey).forEach(total -> {
            double sampling = total.unit().isEmpty()
                    ? Math.sqrt(peak(total) + 1)
                    : particles > 1 ? peak(total) / Math.sqrt(samples) : 0;
            budgets.add(worst(total, STATISTIC_TOLERANCE * peak(total) + 3 * sampling));
        });
        return budgets;
    }

    private static double value(Map<Total, Double> totals, Total total) {
        return totals.getOrDefault(total, Double.NaN);
    }

    private double peak(Total total) {
        return expected.stream()
                .mapToDouble(totals -> Math.abs(value(totals, total)))
                .reduce(0, Math::max);
    }

    private Comparison.Budget worst(Total total, double allowed) {
        return worst(total.columnName(), totals -> value(totals, total), totals -> value(totals, total), allowed);
    }

    /** NaN sorts above every number, so it is the worst. */
    private Comparison.Budget worst(
            String quantity,
            ToDoubleFunction<Map<Total, Double>> wanted,
            ToDoubleFunction<Map<Total, Double>> found,
            double allowed) {
        return IntStream.range(0, drift.size())
                .mapToObj(frame -> new Comparison.Budget(
                        quantity,
                        drift.get(frame).time(),
                        wanted.applyAsDouble(expected.get(frame)),
                        found.applyAsDouble(actual.get(frame)),
                        allowed))
                .reduce((old, next) -> Double.compare(
                                        Math.abs(next.actual() - next.expected()),
                                        Math.abs(old.actual() - old.expected()))
                                >= 0
                        ? next
                        : old)
                .orElseThrow();
    }
}
