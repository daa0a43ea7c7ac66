package org.nilas.forcing;

import java.time.Instant;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;

/** A wind or a current at fixed sites, made one time slice at a time. Between slices it changes linearly. */
public interface Flow {
    /** How closely slices follow a formula, as a share of its peak. */
    double USUAL_TOLERANCE = 0.005;

    /** What missing values over the sea mean. */
    enum Gaps {
        /** They are an error. */
        REFUSED,
        /** Still water: an ocean model's land is never quite the domain's. */
        STILL
    }

    /** Checks that the field covers the sites and the run. */
    static Flow of(VectorField field, Sites sites, Instant start, double duration, Gaps gaps) {
        return of(field, sites, start, duration, gaps, USUAL_TOLERANCE);
    }

    /** The same, with formulas followed in time to within some share of their peak. */
    static Flow of(VectorField field, Sites sites, Instant start, double duration, Gaps gaps, double tolerance) {
        if (field.first() instanceof ScalarField.Gridded first
                && field.second() instanceof ScalarField.Gridded second) {
            return InputException.at(
                    first.origin(), () -> new GriddedFlow(first, second, field.axes(), sites, start, duration, gaps));
        }
        return new ComputedFlow(
                (ScalarField.Computed) field.first(),
                (ScalarField.Computed) field.second(),
                field.axes(),
                sites,
                duration,
                tolerance);
    }

    SliceTimes times();

    /** The true velocity along the domain's x and y at each site in turn, m/s. */
    double[] slice(int index);

    /** Reads every slice that a run needs, and returns the greatest speed among them, m/s. */
    default double peakSpeed(double duration) {
        SliceTimes times = times();
        return IntStream.rangeClosed(times.before(0), times.after(times.before(Math.nextDown(duration))))
                .mapToDouble(index -> peakSpeed(slice(index)))
                .max()
                .orElse(0);
    }

    private static double peakSpeed(double[] slice) {
        double peak = 0;
        for (int index = 0; index < slice.length; index += 2) {
            peak = Math.max(peak, slice[index] * slice[index] + slice[index + 1] * slice[index + 1]);
        }
        return Math.sqrt(peak);
    }
}
