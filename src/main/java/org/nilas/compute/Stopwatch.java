package org.nilas.compute;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Adds up wall time by phase. */
public final class Stopwatch {
    private final Map<String, Double> seconds = new LinkedHashMap<>();

    public <T> T measure(String phase, Supplier<T> work) {
        long start = System.nanoTime();
        try {
            return work.get();
        } finally {
            seconds.merge(phase, (System.nanoTime() - start) * 1e-9, Double::sum);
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
