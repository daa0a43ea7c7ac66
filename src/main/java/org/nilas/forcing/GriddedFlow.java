package org.nilas.forcing;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.geo.GriddedVariable;
import org.nilas.geo.SourceGrid;
import org.nilas.geo.TangentBasis;
import org.nilas.geo.Vector3;
import org.nilas.geo.VectorAxes;
import org.nilas.geometry.Vector;

/** A velocity field read from a file. Vectors are interpolated in Earth-centred axes, which are regular at the pole. */
final class GriddedFlow implements Flow {
    private final ScalarField.Gridded first;
    private final GriddedVariable second;
    private final SourceGrid grid;
    private final Sites sites;
    private final Gaps gaps;
    private final SliceTimes times;
    private final List<TangentBasis> sourceAxes;
    private final List<Optional<BilinearStencil>> stencils;

    GriddedFlow(
            ScalarField.Gridded first,
            ScalarField.Gridded second,
            VectorAxes axes,
            Sites sites,
            Instant start,
            double duration,
            Gaps gaps) {
        this.first = first;
        this.second = second.variable();
        this.sites = sites;
        this.gaps = gaps;
        grid = first.variable().grid();
        times = SliceTimes.covering(first.variable().label(), first.variable().times(), start, duration);
        sourceAxes = IntStream.range(0, grid.nodes())
                .parallel()
                .mapToObj(node -> axes == VectorAxes.GRID
                        ? grid.axes(node)
                        : grid.place(node).eastNorth())
                .toList();
        stencils = sites.stencils(first.variable());
    }

    @Override
    public SliceTimes times() {
        return times;
    }

    @Override
    public double[] slice(int index) {
        double[] alongFirst = first.variable().read(index);
        double[] alongSecond = second.read(index);
        IntFunction<Vector3> vector = node -> sourceAxes.get(node).compose(alongFirst[node], alongSecond[node]);
        double[] x = component(node -> vector.apply(node).x());
        double[] y = component(node -> vector.apply(node).y());
        double[] z = component(node -> vector.apply(node).z());
        double[] values = sites.interleave(site -> stencils.get(site)
                .map(stencil ->
                        sites.onGrid(site, new Vector3(stencil.sample(x), stencil.sample(y), stencil.sample(z))))
                .orElse(Vector.ZERO));
        for (int value = 0; value < values.length; value++) {
            if (!Double.isFinite(values[value])) {
                if (gaps == Gaps.REFUSED && !sites.isLand(value / 2)) {
                    throw new InputException(
                            "%s: %s has no value over the sea at %s in slice %d. Fill the gap or shrink domain.extent."
                                    .formatted(
                                            first.origin(),
                                            first.variable().label(),
                                            sites.describe(value / 2),
                                            index));
                }
                values[value] = 0;
            }
        }
        return values;
    }

    private double[] component(IntToDoubleFunction atNode) {
        return BilinearStencil.withPole(
                grid, IntStream.range(0, grid.nodes()).mapToDouble(atNode).toArray());
    }
}
