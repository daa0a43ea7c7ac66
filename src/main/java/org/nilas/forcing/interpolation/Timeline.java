package org.nilas.forcing.interpolation;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.nilas.geo.GriddedVariable;
import org.nilas.geo.Period;

/**
 * When each slice of a file acts, as knots between which a field is linear in time. A mean has a knot at the middle of its period,
 * and the first and last hold out to their bounds. The rate of a sum has a knot at each end of its period, which keeps the sum.
 *
 * @param slices the slice of each knot
 */
public record Timeline(SliceTimes times, List<Integer> slices) {
    public static final Timeline STEADY = new Timeline(SliceTimes.STEADY, List.of(0));

    private record Knot(Instant time, int slice) {}

    /** The timeline of a variable, which must cover the run. */
    public static Timeline covering(GriddedVariable variable, Instant start, double duration) {
        List<Knot> knots = knots(variable);
        return of(
                knots,
                SliceTimes.covering(
                        variable.label(), knots.stream().map(Knot::time).toList(), start, duration));
    }

    /** The timeline of a variable, whether or not it covers the run. */
    public static Timeline of(GriddedVariable variable, Instant start) {
        List<Knot> knots = knots(variable);
        return of(knots, SliceTimes.of(knots.stream().map(Knot::time).toList(), start));
    }

    private static Timeline of(List<Knot> knots, SliceTimes times) {
        return knots.isEmpty()
                ? STEADY
                : new Timeline(times, knots.stream().map(Knot::slice).toList());
    }

    private static List<Knot> knots(GriddedVariable variable) {
        List<Period> periods = variable.periods();
        List<Instant> times = variable.times();
        List<Knot> knots = new ArrayList<>();
        for (int slice = 0; slice < times.size(); slice++) {
            if (!periods.isEmpty() && (variable.isStepwise() || slice == 0)) {
                // Knots must ascend, so a step takes a millisecond.
                Instant begins = periods.get(slice).start();
                Instant earliest =
                        slice == 0 ? begins : knots.get(knots.size() - 1).time().plusMillis(1);
                append(knots, new Knot(begins.isBefore(earliest) ? earliest : begins, slice));
            }
            if (!variable.isStepwise()) {
                append(knots, new Knot(times.get(slice), slice));
            }
            if (!periods.isEmpty() && (variable.isStepwise() || slice == times.size() - 1)) {
                append(knots, new Knot(periods.get(slice).end(), slice));
            }
        }
        return knots;
    }

    private static void append(List<Knot> knots, Knot knot) {
        if (knots.isEmpty() || knot.time().isAfter(knots.get(knots.size() - 1).time())) {
            knots.add(knot);
        }
    }

    /** The slices that a run of this duration reads. */
    public int[] slicesUntil(double duration) {
        int first = times.before(0);
        return IntStream.rangeClosed(first, times.after(Math.max(first, times.before(Math.nextDown(duration)))))
                .map(slices::get)
                .distinct()
                .toArray();
    }
}
