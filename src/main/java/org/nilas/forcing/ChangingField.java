package org.nilas.forcing;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import org.nilas.fault.InputException;
import org.nilas.forcing.interpolation.BilinearStencil;
import org.nilas.forcing.interpolation.GapFiller;
import org.nilas.forcing.interpolation.Sites;
import org.nilas.forcing.interpolation.SliceTimes;
import org.nilas.forcing.interpolation.Timeline;
import org.nilas.geo.GriddedVariable;
import org.nilas.units.Words;

/** A time-dependent scalar field, sampled at fixed sites. */
public final class ChangingField {
    private final ScalarField field;
    private final Sites sites;
    private final DoubleFunction<double[]> sampler;
    private double[] steady = {};

    /** Checks that a file covers the sites and the run. */
    public ChangingField(ScalarField field, Sites sites, Instant start, double duration) {
        this.field = field;
        this.sites = sites;
        if (field instanceof ScalarField.Gridded gridded) {
            Flow slices = InputException.at(field.origin(), () -> new Slices(gridded, sites, start, duration));
            sampler = new FlowWindow(slices.readAhead(duration))::at;
        } else {
            FormulaSampler formula = new FormulaSampler(List.of(((ScalarField.Computed) field).formula()), sites);
            sampler = time -> formula.at(time).get(0);
        }
    }

    /** The time slices of a gridded field at the sites. Missing values are filled from their neighbours. */
    private static final class Slices implements Flow {
        private final ScalarField.Gridded field;
        private final GriddedVariable variable;
        private final List<Optional<BilinearStencil>> stencils;
        private final Timeline timeline;

        /** The last slice made, which a sum needs at both ends of its period. */
        private int held = -1;

        private double[] heldValues = {};

        Slices(ScalarField.Gridded field, Sites sites, Instant start, double duration) {
            this.field = field;
            variable = field.variable();
            stencils = sites.stencils(variable);
            timeline = Timeline.covering(variable, start, duration);
        }

        @Override
        public SliceTimes times() {
            return timeline.times();
        }

        @Override
        public double[] slice(int knot) {
            int slice = timeline.slices().get(knot);
            if (slice != held) {
                heldValues = atSites(InputException.at(field.origin(), () -> variable.read(slice)));
                held = slice;
            }
            return heldValues;
        }

        private double[] atSites(double[] nodes) {
            if (Arrays.stream(nodes).anyMatch(Double::isNaN)) {
                field.note("missing values take those of the nearest places that have one");
                GapFiller.fill(variable.grid(), nodes, node -> true);
            }
            double[] values = BilinearStencil.withPole(variable.grid(), nodes);
            // Sites outside the file's grid are on land, where any valid value will do.
            return stencils.parallelStream()
                    .mapToDouble(stencil ->
                            stencil.map(found -> found.sample(values)).orElse(values[0]))
                    .toArray();
        }
    }

    /** The value at each site. Throws, quoting {@code rule}, if {@code valid} rejects one. */
    public double[] at(double time, DoublePredicate valid, String rule) {
        if (steady.length > 0) {
            return steady;
        }
        double[] values = sampler.apply(time);
        for (int site = 0; site < values.length; site++) {
            if (!Double.isFinite(values[site]) || !valid.test(values[site])) {
                throw new InputException("%s is %s at %s, t = %s s. %s"
                        .formatted(
                                field.origin(),
                                Words.number(values[site], 4),
                                sites.describe(site),
                                Words.number(time, 7),
                                rule));
            }
        }
        steady = field instanceof ScalarField.Computed computed
                        && computed.formula().isSteady()
                ? values
                : steady;
        return values;
    }
}
