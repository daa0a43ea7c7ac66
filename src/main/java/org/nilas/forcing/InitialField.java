package org.nilas.forcing;

import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.nilas.fault.InputException;
import org.nilas.forcing.interpolation.BilinearStencil;
import org.nilas.forcing.interpolation.GapFiller;
import org.nilas.forcing.interpolation.PoleHole;
import org.nilas.forcing.interpolation.Sites;
import org.nilas.forcing.interpolation.Timeline;
import org.nilas.geo.GriddedVariable;
import org.nilas.geo.SourceGrid;
import org.nilas.geometry.Vector;
import org.nilas.units.Words;

/** A field at the start of a run, which can be sampled anywhere in the domain. Thread-safe. */
public final class InitialField {
    /** Packed data may overshoot its range by rounding. */
    private static final double OVERSHOOT = 0.01;

    private final String origin;
    private final Domain domain;
    private final ToDoubleFunction<Domain.Site> sampler;
    private final boolean needsPlace;

    /** How missing values are filled. */
    public enum Gaps {
        /** With zero, except in the pole hole. So is all that lies beyond a rim that has nothing else. */
        ZERO,
        NEAREST,
        /** With zero, in a categorical field, which is sampled by nearest neighbour. */
        CLASSES
    }

    public InitialField(ScalarField field, Domain domain, Instant start, Gaps gaps) {
        this(field, domain, start, gaps, site -> true);
    }

    private InitialField(ScalarField field, Domain domain, Instant start, Gaps gaps, Predicate<Domain.Site> needed) {
        this.origin = field.origin();
        this.domain = domain;
        needsPlace = !(field instanceof ScalarField.Computed computed)
                || computed.formula().dependsOn(Formula.Input.PLACE);
        if (field instanceof ScalarField.Gridded gridded) {
            sampler = InputException.at(origin, () -> sampler(gridded, domain, start, gaps, needed));
        } else if (field instanceof ScalarField.OverIce quotient) {
            InitialField cover = new InitialField(quotient.concentration(), domain, start, Gaps.ZERO);
            InitialField overCell = ofIce(quotient.overCell(), cover, start);
            sampler = site -> {
                double mean = overCell.sampler.applyAsDouble(site);
                double share = cover.concentrationAt(site.point());
                return share > 0 ? Math.min(mean / share, Math.max(mean, quotient.most())) : mean;
            };
        } else {
            sampler = site -> ((ScalarField.Computed) field).formula().at(site, 0);
        }
    }

    /** A property of the ice, such as its thickness, whose file need reach only where there is ice. */
    public static InitialField ofIce(ScalarField field, InitialField concentration, Instant start) {
        return new InitialField(
                field,
                concentration.domain,
                start,
                Gaps.NEAREST,
                site -> concentration.sampler.applyAsDouble(site) > 0);
    }

    private static ToDoubleFunction<Domain.Site> sampler(
            ScalarField.Gridded field, Domain domain, Instant start, Gaps gaps, Predicate<Domain.Site> needed) {
        GriddedVariable variable = field.variable();
        SourceGrid grid = variable.grid();
        double[] values = BilinearStencil.withPole(grid, filled(field, grid, sliceAt(variable, start, gaps), gaps));
        boolean emptyRim =
                gaps == Gaps.ZERO && GapFiller.rim(grid, false).noneMatch(node -> Math.abs(values[node]) > OVERSHOOT);
        return site -> {
            Optional<BilinearStencil> found = BilinearStencil.around(grid, site);
            if (found.isEmpty()) {
                if (emptyRim) {
                    field.note("it has no ice along its rim, so the sea beyond it is open water");
                } else if (needed.test(site)) {
                    throw new InputException(field.origin() + ": "
                            + Sites.outsideGrid(variable, domain.describe(site.point()))
                                    .getMessage());
                }
                return 0;
            }
            BilinearStencil stencil = found.get();
            double value = gaps == Gaps.CLASSES ? values[stencil.nearest()] : stencil.sample(values);
            return Double.isNaN(value) ? 0 : value;
        };
    }

    private static double[] filled(ScalarField.Gridded field, SourceGrid grid, double[] values, Gaps gaps) {
        if (gaps == Gaps.NEAREST) {
            GapFiller.fill(grid, values, node -> true);
        } else if (gaps == Gaps.ZERO) {
            BitSet hole = PoleHole.in(grid, values);
            if (!hole.isEmpty()) {
                field.note(
                        "the %s missing points around the pole are taken as a satellite's pole hole, and filled from its rim"
                                .formatted(Words.count(hole.cardinality())));
                GapFiller.fill(grid, values, hole::get);
            }
        }
        return values;
    }

    /** The value at a point. Throws, quoting {@code rule}, if {@code valid} rejects it. */
    public double at(Vector point, DoublePredicate valid, String rule) {
        double value = sampler.applyAsDouble(needsPlace ? domain.site(point) : Domain.Site.withoutPlace(point));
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
                ("A concentration runs from 0 to 1; bound a formula with min and max, "
                        + "or say beside a file what it holds: units = \"%\", valid = [0, 100]."));
        return Math.max(0, Math.min(1, value));
    }

    /** The value, validated as a thickness. */
    public double thicknessAt(Vector point) {
        return at(point, value -> value >= 0, "A thickness cannot be negative; bound a formula with max.");
    }

    /** Interpolates to the start time. A file with a single time is used whatever its date. */
    private static double[] sliceAt(GriddedVariable variable, Instant start, Gaps gaps) {
        Timeline timeline = variable.times().size() > 1 ? Timeline.covering(variable, start, 0) : Timeline.STEADY;
        int[] slices = timeline.slicesUntil(0);
        double[] before = variable.read(slices[0]);
        double[] after = slices.length > 1 ? variable.read(slices[1]) : before;
        double fraction = timeline.times().fraction(0);
        double[] values = new double[before.length];
        Arrays.setAll(values, node -> {
            double blend = before[node] + (after[node] - before[node]) * fraction;
            return Double.isNaN(blend) || gaps == Gaps.CLASSES ? (fraction < 0.5 ? before : after)[node] : blend;
        });
        if (Arrays.stream(values).allMatch(Double::isNaN)) {
            throw new InputException(
                    variable.label() + " has only missing values at the start. Use another file or time.start.");
        }
        return values;
    }
}
