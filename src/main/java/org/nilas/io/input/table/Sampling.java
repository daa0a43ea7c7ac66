package org.nilas.io.input.table;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nilas.units.Times;

/** What is usual in a record, against which gaps and spikes are judged. */
final class Sampling {
    /** An interval this many times the usual one is a gap. */
    static final double GAP_RATIO = 1.25;

    /** A spike is this many times the 90th percentile of the steps. For normally distributed steps that is about 5σ. */
    private static final double SPIKE_RATIO = 3;

    private Sampling() {}

    /** The time from each sample to the next, s. */
    static double[] intervals(List<Instant> times) {
        return IntStream.range(1, times.size())
                .mapToDouble(index -> Times.secondsBetween(times.get(index - 1), times.get(index)))
                .toArray();
    }

    /** The median interval, s; infinite for a single sample. */
    static double usualInterval(List<Instant> times) {
        double[] sorted = Arrays.stream(intervals(times)).sorted().toArray();
        return sorted.length == 0 ? Double.POSITIVE_INFINITY : sorted[(sorted.length - 1) / 2];
    }

    /** The size above which a step from one sample to the next is suspect. The two largest are left out, as one spike makes two. */
    static double spikeThreshold(double[] steps) {
        double[] sorted = Arrays.stream(steps).map(Math::abs).sorted().toArray();
        return sorted.length < 4 ? Double.POSITIVE_INFINITY : SPIKE_RATIO * sorted[(int) (0.9 * (sorted.length - 2))];
    }

    /** The samples that break the order of a record which otherwise runs forward, or backward, in time. */
    static IntStream outOfOrder(List<Instant> times) {
        double[] intervals = intervals(times);
        double direction = Arrays.stream(intervals).map(Math::signum).sum() >= 0 ? 1 : -1;
        return IntStream.range(1, times.size()).filter(index -> direction * intervals[index - 1] < 0);
    }
}
