package org.nilas.io.output;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import java.lang.management.ManagementFactory;
import java.util.Locale;
import java.util.Map;

/**
 * The content of summary.json.
 *
 * @param timeStep s
 * @param stepSeconds the wall time of the loop, without set-up, compilation and output
 * @param kernelSeconds the part of that in which the device ran kernels, by its own clock
 * @param wallSeconds from the command to its end
 * @param phaseSeconds wall time by phase, over the whole run
 * @param sharing load-balance statistics of the ranks; empty for a single rank
 */
@JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
public record Summary(
        int format,
        String version,
        String name,
        Outcome outcome,
        String backend,
        String device,
        String precision,
        int ranks,
        int particles,
        long steps,
        double timeStep,
        double stepSeconds,
        double kernelSeconds,
        double wallSeconds,
        Map<String, Double> phaseSeconds,

        @JsonInclude(JsonInclude.Include.NON_EMPTY) @JsonSetter(nulls = Nulls.AS_EMPTY)
        Map<String, Double> sharing) {

    /** How a run ended. */
    public enum Outcome {
        FINISHED,
        INTERRUPTED,
        FAILED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The same, for a command that ends now. */
    public Summary endedNow() {
        return new Summary(
                format,
                version,
                name,
                outcome,
                backend,
                device,
                precision,
                ranks,
                particles,
                steps,
                timeStep,
                stepSeconds,
                kernelSeconds,
                ManagementFactory.getRuntimeMXBean().getUptime() / 1e3,
                phaseSeconds,
                sharing);
    }

    public double particleStepsPerSecond() {
        return steps == 0 ? 0 : (double) particles * steps / stepSeconds;
    }
}
