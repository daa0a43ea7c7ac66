package org.nilas.forcing;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.forcing.interpolation.BilinearStencil;
import org.nilas.forcing.interpolation.Sites;
import org.nilas.forcing.interpolation.SliceTimes;
import org.nilas.forcing.interpolation.Timeline;
import org.nilas.geo.GriddedVariable;
import org.nilas.geo.SourceGrid;
import org.nilas.geo.TangentBasis;
import org.nilas.geo.Vector3;
import org.nilas.geo.VectorAxes;
import org.nilas.geometry.Vector;

/**
 * A velocity field read from a file. Vectors are interpolated in Earth-centred axes, which are regular at the pole. On a staggered
 * grid each component is interpolated between its own points, as a vector along its own axis, and the two are added.
 */
final class GriddedFlow implements Flow {
    private final ScalarField.Gridded first;
    private final GriddedVariable alongFirst;
    private final GriddedVariable alongSecond;
    private final Sites sites;
    private final Gaps gaps;
    private final Timeline timeline;
    private final Points firstPoints;
    private final Optional<Points> secondPoints;

    /** The nodes of a grid with the axes of the components at each, and the stencil of each site on it. */
    private record Points(SourceGrid grid, List<TangentBasis> axes, List<Optional<BilinearStencil>> stencils) {
        static Points of(GriddedVariable variable, VectorAxes axes, Sites sites) {
            SourceGrid grid = variable.grid();
            return new Points(
                    grid,
                    IntStream.range(0, grid.nodes())
                            .parallel()
                            .mapToObj(node -> axes == VectorAxes.GRID
                                    ? grid.axes(node)
                                    : grid.place(node).eastNorth())
                            .toList(),
                    sites.stencils(variable));
        }

        /** The velocity at each site along the domain's axes, interleaved; NaN where it is missing, and 0 outside the grid. */
        double[] interpolate(Sites sites, IntToDoubleFunction first, IntToDoubleFunction second) {
            IntFunction<Vector3> vector =
                    node -> axes.get(node).compose(first.applyAsDouble(node), second.applyAsDouble(node));
            double[] x = component(node -> vector.apply(node).x());
            double[] y = component(node -> vector.apply(node).y());
            double[] z = component(node -> vector.apply(node).z());
            return sites.interleave(site -> stencils.get(site)
                    .map(stencil ->
                            sites.onGrid(site, new Vector3(stencil.sample(x), stencil.sample(y), stencil.sample(z))))
                    .orElse(Vector.ZERO));
        }

        private double[] component(IntToDoubleFunction atNode) {
            return BilinearStencil.withPole(
                    grid, IntStream.range(0, grid.nodes()).mapToDouble(atNode).toArray());
        }
    }

    GriddedFlow(
            ScalarField.Gridded first,
            ScalarField.Gridded second,
            VectorAxes axes,
            Sites sites,
            Instant start,
            double duration,
            Gaps gaps) {
        this.first = first;
        this.sites = sites;
        this.gaps = gaps;
        timeline = Timeline.covering(first.variable(), start, duration);
        alongFirst = first.variable();
        alongSecond = second.variable();
        firstPoints = Points.of(alongFirst, axes, sites);
        secondPoints = alongFirst.grid().matches(alongSecond.grid())
                ? Optional.empty()
                : Optional.of(Points.of(alongSecond, axes, sites));
    }

    @Override
    public SliceTimes times() {
        return timeline.times();
    }

    @Override
    public double[] slice(int knot) {
        int slice = timeline.slices().get(knot);
        double[] u = InputException.at(first.origin(), () -> alongFirst.read(slice));
        double[] v = InputException.at(first.origin(), () -> alongSecond.read(slice));
        if (secondPoints.isEmpty()) {
            return withoutGaps(firstPoints.interpolate(sites, node -> u[node], node -> v[node]), slice);
        }
        double[] values = withoutGaps(firstPoints.interpolate(sites, node -> u[node], node -> 0), slice);
        double[] more = withoutGaps(secondPoints.get().interpolate(sites, node -> 0, node -> v[node]), slice);
        Arrays.setAll(values, index -> values[index] + more[index]);
        return values;
    }

    private double[] withoutGaps(double[] values, int slice) {
        boolean seaHasGap = false;
        for (int value = 0; value < values.length; value++) {
            if (!Double.isFinite(values[value])) {
                if (!seaHasGap && !sites.isLand(value / 2)) {
                    if (gaps == Gaps.REFUSED) {
                        throw new InputException(
                                "%s: %s has no value over the sea at %s in slice %d. Fill the gap or shrink domain.extent."
                                        .formatted(
                                                first.origin(),
                                                first.variable().label(),
                                                sites.describe(value / 2),
                                                slice));
                    }
                    seaHasGap = true;
                    first.note(
                            Arrays.stream(values).anyMatch(speed -> Math.abs(speed) > 0)
                                    ? "where it has no value over the sea, the water is still"
                                    : "it has no current anywhere over the domain's sea, so the water is still");
                }
                values[value] = 0;
            }
        }
        return values;
    }
}
