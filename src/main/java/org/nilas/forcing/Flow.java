package org.nilas.forcing;

import java.time.Instant;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.forcing.interpolation.Sites;
import org.nilas.forcing.interpolation.SliceTimes;

/** A wind or current at fixed sites, as time slices made on demand and interpolated linearly. */
public interface Flow {
    /** The default error of time interpolation of a formula, as a fraction of its peak. */
    double DEFAULT_TOLERANCE = 0.005;

    /** How missing values over the sea are treated. */
    enum Gaps {
        /** They are an error. */
        REFUSED,
        /** They count as still water, because an ocean model's land mask never quite matches the domain's. */
        STILL
    }

    /** Checks that the field covers the sites and the run. */
    static Flow of(VectorField field, Sites sites, Instant start, double duration, Gaps gaps) {
        return of(field, sites, start, duration, gaps, DEFAULT_TOLERANCE);
    }

    /** As above, with formulas interpolated in time to within {@code tolerance} of their peak. */
    static Flow of(VectorField field, Sites sites, Instant start, double duration, Gaps gaps, double tolerance) {
        if (field.first() instanceof ScalarField.Gridded first
                && field.second() instanceof ScalarField.Gridded second) {
            return InputException.at(
                    first.origin(), () -> new GriddedFlow(first, second, field.axes(), sites, start, duration, gaps));
        }
        return new FormulaFlow(
                (ScalarField.Computed) field.first(),
                (ScalarField.Computed) field.second(),
                field.axes(),
                sites,
                duration,
                tolerance);
    }

    SliceTimes times();

    /** The velocity over the ground along the domain's x and y, interleaved by site, m/s. */
    double[] slice(int index);

    /** It changes whenever slices that were already made are out of date. */
    default int version() {
        return 0;
    }

    /** The same flow, with each slice of a run made while the one before is in use. The caller must not change them. */
    default Flow readAhead(double duration) {
        SliceTimes times = times();
        int last = times.after(times.before(Math.nextDown(duration)));
        ReadAhead<Integer> slices = new ReadAhead<>(this::slice);
        return new Flow() {
            @Override
            public SliceTimes times() {
                return times;
            }

            @Override
            public double[] slice(int index) {
                double[] values = slices.get(index);
                if (index < last) {
                    slices.expect(index + 1);
                }
                return values;
            }
        };
    }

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
