package org.nilas.compute;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.nilas.compute.device.Trace;

/** Adds up wall time by phase. */
public final class Stopwatch {
    private final Map<String, Double> seconds = new LinkedHashMap<>();

    private final Trace trace;

    public Stopwatch(Trace trace) {
        this.trace = trace;
    }

    /** What it tells of each phase. */
    public Trace trace() {
        return trace;
    }

    public <T> T measure(String phase, Supplier<T> work) {
        long start = System.nanoTime();
        try {
            return work.get();
        } finally {
            long end = System.nanoTime();
            seconds.merge(phase, (end - start) * 1e-9, Double::sum);
            trace.add(Trace.Track.HOST, phase, start, end);
        }
    }

    public void time(String phase, Runnable work) {
        measure(phase, () -> {
            work.run();
            return phase;
        });
    }

    public double seconds(String phase) {
        return seconds.getOrDefault(phase, 0.0);
    }

    public Map<String, Double> seconds() {
        return new LinkedHashMap<>(seconds);
    }
}
