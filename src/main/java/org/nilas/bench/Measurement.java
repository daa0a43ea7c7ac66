package org.nilas.bench;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import com.google.common.math.Quantiles;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The benchmark of one case on one back end. Times are medians over the samples.
 *
 * @param steps in each sample
 * @param timeStep s
 * @param rates particle-steps per second, in each sample
 * @param deviceBytes device memory in use at the end; 0 on the reference
 * @param phases nanoseconds per particle-step, by the phases of a run's summary
 * @param kernels slowest first; empty on the reference
 * @param totals of the last state, as in series.csv
 */
@JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
public record Measurement(
        String name,
        String backend,
        String device,
        String precision,
        int ranks,
        int particles,
        long steps,
        double timeStep,
        List<Double> rates,
        long deviceBytes,
        Map<String, Double> phases,
        List<KernelTime> kernels,
        Map<String, Double> totals) {

    /** Release 0.1.0 measured on one rank, and did not say so. */
    public Measurement {
        ranks = Math.max(1, ranks);
    }

    /** Whether a file gave all that a comparison needs. */
    static boolean isSound(Measurement read) {
        return Stream.of(read.name, read.backend, read.precision, read.device, read.rates)
                        .allMatch(Objects::nonNull)
                && !read.rates.isEmpty()
                && read.rates.stream().allMatch(rate -> rate > 0 && Double.isFinite(rate));
    }

    /**
     * A kernel's time by the device's clock. Only the main kernels have {@code shares}.
     *
     * @param nanoseconds per particle-step
     */
    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record KernelTime(
            String kernel, double nanoseconds, @Nullable Shares shares) {}

    /** The fractions of the device's peak memory bandwidth and peak arithmetic rate that a kernel reached, and its place on a roofline. */
    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    public record Shares(double bandwidth, double arithmetic, double operationsPerByte, double operationsPerSecond) {}

    /** Particle-steps a second. */
    @JsonProperty
    public double medianRate() {
        return Quantiles.median().compute(rates);
    }

    @JsonProperty
    public double leastRate() {
        return Collections.min(rates);
    }

    @JsonProperty
    public double mostRate() {
        return Collections.max(rates);
    }

    /** Simulated days in a day of wall time. */
    @JsonProperty
    public double daysPerDay() {
        return medianRate() / particles * timeStep;
    }

    /** The label of its series in plots: everything but its size. */
    public String series() {
        return name + ", " + backend + ", " + precision;
    }
}
