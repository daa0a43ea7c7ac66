package org.nilas.forcing;

import java.util.Arrays;
import java.util.List;
import org.nilas.fault.InputException;
import org.nilas.forcing.interpolation.Sites;
import org.nilas.forcing.interpolation.SliceTimes;
import org.nilas.geo.VectorAxes;
import org.nilas.geometry.Vector;
import org.nilas.units.Words;

/** A velocity field given by formulas, sampled in time finely enough for linear interpolation. */
final class FormulaFlow implements Flow {
    private static final double MAX_INTERVAL = 3600;
    private static final int MAX_HALVINGS = 12;

    private static final int PROBES = 20_000;
    private static final double GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

    private final ScalarField.Computed first;
    private final ScalarField.Computed second;
    private final VectorAxes axes;
    private final Sites sites;
    private final SliceTimes times;
    private final FormulaSampler sampler;

    /** {@code tolerance} is the allowed interpolation error between slices, as a fraction of the peak speed. */
    FormulaFlow(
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
        sampler = new FormulaSampler(List.of(first.formula(), second.formula()), sites);
        boolean steady = first.formula().isSteady() && second.formula().isSteady();
        times = steady || duration == 0 ? SliceTimes.STEADY : chooseTimes(duration, tolerance);
    }

    private SliceTimes chooseTimes(double duration, double tolerance) {
        // Intervals do not scale with the duration, so an extended run matches one that was longer from the start.
        double interval = MAX_INTERVAL;
        while (interval > duration) {
            interval /= 2;
        }
        for (int halving = 0; halving < MAX_HALVINGS && !isAccurate(interval, duration, tolerance); halving++) {
            interval /= 2;
        }
        return SliceTimes.every(interval, duration);
    }

    /** Checks the interpolation error at quasi-random sites and times, so that no period of the formula is aliased. */
    private boolean isAccurate(double interval, double duration, double tolerance) {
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
        // Ignore the worst 0.1%: a discontinuity is never resolved, but affects fewer probes as the interval shrinks.
        Arrays.sort(errors);
        return errors[PROBES - PROBES / 1000] <= tolerance * peak;
    }

    @Override
    public SliceTimes times() {
        return times;
    }

    @Override
    public double[] slice(int index) {
        double time = times.seconds()[index];
        List<double[]> values = sampler.at(time);
        return sites.interleave(site -> {
            Vector given = new Vector(
                    checked(values.get(0)[site], first, site, time), checked(values.get(1)[site], second, site, time));
            return axes == VectorAxes.GRID
                    ? given
                    : sites.onGrid(site, sites.site(site).place().eastNorth().compose(given.x(), given.y()));
        });
    }

    private Vector components(int site, double time) {
        return new Vector(component(first, site, time), component(second, site, time));
    }

    private double component(ScalarField.Computed field, int site, double time) {
        return checked(field.formula().at(sites.site(site), time), field, site, time);
    }

    private double checked(double value, ScalarField.Computed field, int site, double time) {
        if (!Double.isFinite(value)) {
            throw new InputException(
                    "%s: the formula gives %s at %s, t = %s s. Keep its divisors, roots and logarithms in range."
                            .formatted(field.origin(), value, sites.describe(site), Words.number(time, 7)));
        }
        return value;
    }
}
