package org.nilas.forcing;

import java.util.Arrays;
import org.nilas.fault.InputException;
import org.nilas.geo.VectorAxes;
import org.nilas.geometry.Vector;
import org.nilas.units.Words;

/** A flow given by formulas, sliced so finely in time that a straight line between slices follows it. */
final class ComputedFlow implements Flow {
    private static final double LONGEST_INTERVAL = 3600;
    private static final int MOST_HALVINGS = 12;

    private static final int PROBES = 20_000;
    private static final double GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

    private final ScalarField.Computed first;
    private final ScalarField.Computed second;
    private final VectorAxes axes;
    private final Sites sites;
    private final SliceTimes times;

    /** The tolerance is the error that is allowed between slices, as a share of the peak speed. */
    ComputedFlow(
            ScalarField.Computed first,
            ScalarField.Computed second,
            VectorAxes axes,
            Sites sites,
            double duration,
            double tolerance) {
        this.first = first;
        this.second = second;
        this.axes = axes;
        this.sites = sites;
        boolean steady = first.formula().isSteady() && second.formula().isSteady();
        times = steady || duration == 0 ? SliceTimes.STEADY : sliced(duration, tolerance);
    }

    private SliceTimes sliced(double duration, double tolerance) {
        // The same intervals serve whatever the duration, so that a run that is extended goes on as a longer one would
        // have.
        double interval = LONGEST_INTERVAL;
        while (interval > duration) {
            interval /= 2;
        }
        for (int halving = 0; halving < MOST_HALVINGS && !follows(interval, duration, tolerance); halving++) {
            interval /= 2;
        }
        return SliceTimes.every(interval, duration);
    }

    /** Probes are spread over sites and times by irrational steps, so that no period of the formula hides between them. */
    private boolean follows(double interval, double duration, double tolerance) {
        double peak = 0;
        double[] errors = new double[PROBES];
        for (int probe = 0; probe < PROBES; probe++) {
            int site = (int) (probe * Math.sqrt(2) % 1 * sites.size());
            double time = probe * GOLDEN_RATIO % 1 * duration;
            double before = Math.floor(time / interval) * interval;
            Vector exact = components(site, time);
            Vector line =
                    components(site, before).toward(components(site, before + interval), (time - before) / interval);
            errors[probe] = line.minus(exact).length();
            peak = Math.max(peak, exact.length());
        }
        // A jump is never followed, but it spoils ever fewer probes as the interval shrinks.
        Arrays.sort(errors);
        return errors[PROBES - PROBES / 1000] <= tolerance * peak;
    }

    @Override
    public SliceTimes times() {
        return times;
    }

    @Override
    public double[] slice(int index) {
        return sites.interleave(site -> {
            Vector given = components(site, times.seconds()[index]);
            return axes == VectorAxes.GRID
                    ? given
                    : sites.onGrid(site, sites.site(site).place().eastNorth().compose(given.x(), given.y()));
        });
    }

    private Vector components(int site, double time) {
        return new Vector(component(first, site, time), component(second, site, time));
    }

    private double component(ScalarField.Computed field, int site, double time) {
        double value = field.formula().at(sites.site(site), time);
        if (!Double.isFinite(value)) {
            throw new InputException(
                    "%s: the formula gives %s at %s, t = %s s. Keep its divisors, roots and logarithms in range."
                            .formatted(field.origin(), value, sites.describe(site), Words.number(time, 7)));
        }
        return value;
    }
}
