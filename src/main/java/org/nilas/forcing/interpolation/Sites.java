package org.nilas.forcing.interpolation;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.geo.GriddedVariable;
import org.nilas.geo.Projection;
import org.nilas.geo.TangentBasis;
import org.nilas.geo.Vector3;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;

/** The points at which forcing is sampled, with their longitudes, latitudes and map axes precomputed. */
public final class Sites {
    private final Domain domain;
    private final List<Domain.Site> sites;
    private final List<Projection.Local> locals;

    public Sites(Domain domain, List<Vector> points) {
        this.domain = domain;
        sites = points.parallelStream().map(domain::site).toList();
        locals = points.parallelStream().map(domain::local).toList();
    }

    /** The nodes of a grid, in its order. */
    public static Sites nodes(Domain domain, Grid grid) {
        return new Sites(
                domain, IntStream.range(0, grid.nodes()).mapToObj(grid::node).toList());
    }

    /** The centres of a grid's cells, in its order. */
    public static Sites centres(Domain domain, Grid grid) {
        return new Sites(
                domain,
                IntStream.range(0, grid.cells()).mapToObj(grid::cellCentre).toList());
    }

    public List<Domain.Site> all() {
        return sites;
    }

    public int size() {
        return sites.size();
    }

    /** Map metres per true metre. */
    public double scale(int index) {
        return locals.get(index).scale();
    }

    public Domain.Site site(int index) {
        return sites.get(index);
    }

    /** The components of a vector along the domain's x and y. */
    public Vector onGrid(int index, Vector3 vector) {
        TangentBasis axes = locals.get(index).axes();
        return new Vector(vector.dot(axes.first()), vector.dot(axes.second()));
    }

    public boolean isLand(int index) {
        return domain.land().covers(site(index).point());
    }

    public String describe(int index) {
        return domain.describe(site(index).point());
    }

    /** The interpolation stencil of each site on a variable's grid, which must cover every site at sea. */
    public List<Optional<BilinearStencil>> stencils(GriddedVariable variable) {
        List<Optional<BilinearStencil>> stencils = sites.parallelStream()
                .map(site -> BilinearStencil.around(variable.grid(), site))
                .toList();
        for (int site = 0; site < size(); site++) {
            if (stencils.get(site).isEmpty() && !isLand(site)) {
                throw outsideGrid(variable, describe(site));
            }
        }
        return stencils;
    }

    /** Interpolates a slice to each site; NaN outside the grid, or where the nearest value is missing. */
    public double[] sample(GriddedVariable variable, int slice) {
        double[] values = BilinearStencil.withPole(variable.grid(), variable.read(slice));
        return sites.parallelStream()
                .mapToDouble(site -> BilinearStencil.around(variable.grid(), site)
                        .filter(stencil -> !Double.isNaN(values[stencil.nearest()]))
                        .map(stencil -> stencil.sample(values))
                        .orElse(Double.NaN))
                .toArray();
    }

    public static InputException outsideGrid(GriddedVariable variable, String place) {
        return new InputException("%s does not reach the sea at %s. Shrink domain.extent or use a wider file."
                .formatted(variable.label(), place));
    }

    /** The vector at each site, as interleaved x and y. */
    public double[] interleave(IntFunction<Vector> vectorAt) {
        double[] values = new double[2 * size()];
        IntStream.range(0, size()).parallel().forEach(index -> {
            Vector vector = vectorAt.apply(index);
            values[2 * index] = vector.x();
            values[2 * index + 1] = vector.y();
        });
        return values;
    }
}
