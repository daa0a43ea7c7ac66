package org.nilas.io.input.grid;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.geo.Period;
import org.nilas.io.input.SumPeriod;

/** Puts the slices of all of a variable's files in order of time, and turns sums and running totals into rates. */
final class SliceSeries {
    private static final long HOUR = 3600;

    /** Enough hourly slices to hold two of ERA5-Land's fresh starts. */
    private static final int SLICES_TO_INSPECT = 50;

    /** The part of a slice's greatest value by which packing may move a total. */
    private static final double PACKING_ERROR = 1e-3;

    private SliceSeries() {}

    /**
     * Gives each sum the period that the case states, or else the hour before it. The spacing of the times does not show the
     * period: a download of every sixth hour of ERA5 still holds sums over one hour.
     */
    static List<Slice> withSumPeriods(List<Slice> slices, Optional<SumPeriod> given, Consumer<String> notes) {
        if (given.isEmpty()) {
            if (!isHourly(slices) || looksLikeRunningTotals(slices)) {
                throw new InputException("it holds sums, and does not say over what time. Set sum_period beside file: "
                        + "\"1 h\" for ERA5 at any spacing, \"3 h\" for its ensemble, \"1 d\" for its monthly means, "
                        + "or \"running\" for totals since a forecast began, as in ERA5-Land.");
            }
            notes.accept(
                    "each sum is taken to be over the hour before its time; sum_period beside file overrides that");
        }
        SumPeriod period = given.orElse(new SumPeriod.Fixed(HOUR));
        return slices.stream()
                .map(slice -> slice.over(new Period(
                        period instanceof SumPeriod.Fixed fixed
                                ? slice.stamp().minusMillis(Math.round(1e3 * fixed.seconds()))
                                : slice.issued()
                                        .orElse(slice.stamp().minusMillis(1).truncatedTo(ChronoUnit.DAYS)),
                        slice.stamp())))
                .toList();
    }

    /** Whether the shortest time between slices is an hour. */
    static boolean isHourly(List<Slice> slices) {
        long[] seconds = slices.stream()
                .mapToLong(slice -> slice.stamp().getEpochSecond())
                .distinct()
                .sorted()
                .toArray();
        return IntStream.range(1, seconds.length)
                        .mapToLong(index -> seconds[index] - seconds[index - 1])
                        .min()
                        .orElse(0)
                == HOUR;
    }

    /** Running totals never fall, except when a forecast begins, which in ERA5-Land is at 00 UTC. */
    private static boolean looksLikeRunningTotals(List<Slice> slices) {
        int rises = 0;
        boolean restarts = slices.get(0).issued().isPresent();
        double[] before = slices.get(0).values().get();
        for (int index = 1; index < Math.min(slices.size(), SLICES_TO_INSPECT); index++) {
            Slice slice = slices.get(index);
            double[] after = slice.values().get();
            boolean fresh = slice.issued().isPresent()
                    ? !slice.issued().equals(slices.get(index - 1).issued())
                    : Duration.between(slice.stamp().truncatedTo(ChronoUnit.DAYS), slice.stamp())
                                    .toSeconds()
                            == HOUR;
            boolean falls = exceeds(before, after);
            if (falls && !fresh) {
                return false;
            }
            restarts |= falls;
            rises += exceeds(after, before) ? 1 : 0;
            before = after;
        }
        return restarts && rises >= 2;
    }

    private static boolean exceeds(double[] one, double[] other) {
        return IntStream.range(0, one.length)
                .anyMatch(node -> one[node] - other[node] > PACKING_ERROR * Math.abs(one[node]));
    }

    /** Of means that begin together, each is cut down to the time since the one before it ended. */
    static List<Slice> withoutOverlap(List<Slice> means) {
        List<Slice> sorted = means.stream()
                .sorted(Comparator.comparing(
                        (Slice slice) -> slice.period().orElseThrow().end()))
                .toList();
        Map<Instant, TreeMap<Instant, Slice>> byStart = new TreeMap<>();
        List<Slice> parts = new ArrayList<>();
        for (Slice slice : sorted) {
            Period period = slice.period().orElseThrow();
            TreeMap<Instant, Slice> byEnd = byStart.computeIfAbsent(period.start(), start -> new TreeMap<>());
            parts.add(Optional.ofNullable(byEnd.lowerEntry(period.end()))
                    .map(Map.Entry::getValue)
                    .filter(earlier -> earlier.issued().equals(slice.issued())
                            && earlier.period().orElseThrow().seconds() > 0)
                    .map(slice::after)
                    .orElse(slice));
            byEnd.put(period.end(), slice);
        }
        return parts;
    }

    /** One slice for each time: that of the last file in the list, and within it of the latest forecast. */
    static List<Slice> inOrder(List<Slice> slices, Consumer<String> notes) {
        TreeMap<Instant, Slice> byTime = new TreeMap<>();
        slices.stream()
                .sorted(Comparator.comparingInt(Slice::file)
                        .thenComparing(slice -> slice.issued().orElse(Instant.MIN)))
                .forEach(slice -> Optional.ofNullable(byTime.put(slice.time(), slice))
                        .ifPresent(replaced -> notes.accept(
                                replaced.file() == slice.file()
                                        ? "where two forecasts have the same time, the later one is used"
                                        : "where two files have the same time, the later in the list is used")));
        return List.copyOf(byTime.values());
    }
}
