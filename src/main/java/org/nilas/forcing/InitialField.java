package org.nilas.forcing;

import java.time.Instant;
import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleFunction;
import org.nilas.fault.InputException;
import org.nilas.geo.GriddedVariable;
import org.nilas.geometry.Vector;
import org.nilas.units.Words;

/** A field at the start of a run, which can be sampled anywhere in the domain. Thread-safe. */
public final class InitialField {
    /** Packed data may overshoot its range by rounding. */
    private static final double OVERSHOOT = 0.01;

    private final String origin;
    private final Domain domain;
    private final ToDoubleFunction<Domain.Site> sampler;

    /** How missing values outside the pole hole are filled. */
    public enum Gaps {
        ZERO,
        NEAREST,
        /** With zero, in a categorical field, which is sampled by nearest neighbour. */
        CLASSES
    }

    public InitialField(ScalarField field, Domain domain, Instant start, Gaps gaps) {
        this.origin = field.origin();
        this.domain = domain;
        if (field instanceof ScalarField.Gridded gridded) {
            GriddedVariable variable = gridded.variable();
            double[] values = InputException.at(origin, () -> sliceAt(variable, start, gaps));
            sampler = site -> {
                BilinearStencil stencil = InputException.at(
                        origin,
                        () -> BilinearStencil.around(variable.grid(), site)
                                .orElseThrow(() -> Sites.outsideGrid(variable, domain.describe(site.point()))));
                double value = gaps == Gaps.CLASSES ? values[stencil.nearest()] : stencil.sample(values);
                return Double.isNaN(value) ? 0 : value;
            };
        } else {
            sampler = site -> ((ScalarField.Computed) field).formula().at(site, 0);
        }
    }

    /** The value at a point. Throws, quoting {@code rule}, if {@code valid} rejects it. */
    public double at(Vector point, DoublePredicate valid, String rule) {
        double value = sampler.applyAsDouble(domain.site(point));
        if (!Double.isFinite(value) || !valid.test(value)) {
            throw new InputException(
                    "%s is %s at %s. %s".formatted(origin, Words.number(value, 4), domain.describe(point), rule));
        }
        return value;
    }

    /** The value, validated as a concentration and clamped to [0, 1]. */
    public double concentrationAt(Vector point) {
        double value = at(
                point,
                cover -> cover >= -OVERSHOOT && cover <= 1 + OVERSHOOT,
                "A concentration runs from 0 to 1; bound a formula with min and max, or say beside a file what it holds: units = \"%\", valid = [0, 100].");
        return Math.max(0, Math.min(1, value));
    }

    /** The value, validated as a thickness. */
    public double thicknessAt(Vector point) {
        return at(point, value -> value >= 0, "A thickness cannot be negative; bound a formula with max.");
    }

    /** Interpolates to the start time. A file with a single time is used whatever its date. */
    private static double[] sliceAt(GriddedVariable variable, Instant start, Gaps gaps) {
        SliceTimes times = variable.times().size() > 1
                ? SliceTimes.covering(variable.label(), variable.times(), start, 0)
                : SliceTimes.STEADY;
        double[] before = variable.read(times.before(0));
        double[] after = variable.read(times.after(times.before(0)));
        double fraction = times.fraction(0);
        double[] values = new double[before.length];
        Arrays.setAll(values, node -> {
            double blend = before[node] + (after[node] - before[node]) * fraction;
            return Double.isNaN(blend) || gaps == Gaps.CLASSES ? (fraction < 0.5 ? before : after)[node] : blend;
        });
        if (Arrays.stream(values).allMatch(Double::isNaN)) {
            throw new InputException(
                    variable.label() + " has only missing values at the start. Use another file or time.start.");
        }
        if (gaps == Gaps.NEAREST) {
            GapFiller.fill(variable.grid(), values, node -> true);
        } else if (gaps == Gaps.ZERO) {
            GapFiller.fillPoleHole(variable.grid(), values);
        }
        return BilinearStencil.withPole(variable.grid(), values);
    }
}
