package org.nilas.forcing.interpolation;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.units.Times;
import org.nilas.units.Words;

/** The times of a field's slices, in seconds after the start of the run. A single slice holds for all time. */
public record SliceTimes(double[] seconds) {
    public static final SliceTimes STEADY = new SliceTimes(new double[1]);

    public static SliceTimes of(List<Instant> times, Instant start) {
        return new SliceTimes(times.stream()
                .mapToDouble(time -> Times.secondsBetween(start, time))
                .toArray());
    }

    /** The times of a file, which must cover the run. */
    public static SliceTimes covering(String label, List<Instant> times, Instant start, double duration) {
        if (times.isEmpty()) {
            return STEADY;
        }
        double[] seconds = of(times, start).seconds();
        String last = Words.instant(times.get(times.size() - 1));
        if (seconds[0] > 0 || seconds[seconds.length - 1] < 0) {
            throw new InputException("%s covers %s to %s, but the run starts %s. Change time.start or use another file."
                    .formatted(label, Words.instant(times.get(0)), last, Words.instant(start)));
        }
        if (seconds[seconds.length - 1] < duration) {
            throw new InputException("%s ends %s, but the run ends %s. Shorten time.duration or add a file."
                    .formatted(label, last, Words.instant(start.plusMillis(Math.round(duration * 1e3)))));
        }
        return new SliceTimes(seconds);
    }

    /** Slices at a fixed interval, from the start to the end or just past it. */
    public static SliceTimes every(double interval, double duration) {
        return new SliceTimes(IntStream.rangeClosed(0, (int) Math.max(1, Math.ceil(duration / interval)))
                .mapToDouble(index -> index * interval)
                .toArray());
    }

    /** The slice at or before a time, but never the last of several. */
    public int before(double time) {
        int found = Arrays.binarySearch(seconds, time);
        return Math.max(0, Math.min(seconds.length - 2, found >= 0 ? found : -found - 2));
    }

    /** The slice that follows another, or the same one if there is no other. */
    public int after(int slice) {
        return Math.min(slice + 1, seconds.length - 1);
    }

    /** The interpolation weight of the later slice, 0 to 1. */
    public double fraction(double time) {
        int slice = before(time);
        return seconds.length == 1 ? 0 : (time - seconds[slice]) / (seconds[slice + 1] - seconds[slice]);
    }
}
