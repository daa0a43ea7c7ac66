package org.nilas.forcing.interpolation;

import java.nio.DoubleBuffer;
import java.util.AbstractList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.geo.GriddedVariable;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geo.Vector3;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;

/** The points at which forcing is sampled, with their longitudes, latitudes and map axes precomputed. */
public final class Sites {
    /** Each site's values: x, y, longitude and latitude, then the scale, and then the two axes. */
    private static final int WIDTH = 11;

    private static final int SCALE = 4;
    private static final int AXES = 5;

    private final Domain domain;
    private final double[] values;
    private final List<Domain.Site> sites = new AbstractList<>() {
        @Override
        public int size() {
            return values.length / WIDTH;
        }

        @Override
        public Domain.Site get(int index) {
            int at = WIDTH * index;
            return new Domain.Site(new Vector(values[at], values[at + 1]), new LonLat(values[at + 2], values[at + 3]));
        }
    };

    public Sites(Domain domain, List<Vector> points) {
        this.domain = domain;
        values = new double[WIDTH * points.size()];
        IntStream.range(0, points.size()).parallel().forEach(index -> {
            Vector point = points.get(index);
            LonLat place = domain.site(point).place();
            Projection.Local local = domain.local(point);
            Vector3 alongX = local.axes().first();
            Vector3 alongY = local.axes().second();
            DoubleBuffer.wrap(values, WIDTH * index, WIDTH)
                    .put(new double[] {point.x(), point.y(), place.longitude(), place.latitude(), local.scale()})
                    .put(new double[] {alongX.x(), alongX.y(), alongX.z(), alongY.x(), alongY.y(), alongY.z()});
        });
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
        return values[WIDTH * index + SCALE];
    }

    public Domain.Site site(int index) {
        return sites.get(index);
    }

    /** The components of a vector along the domain's x and y. */
    public Vector onGrid(int index, Vector3 vector) {
        return new Vector(vector.dot(axis(index, 0)), vector.dot(axis(index, 1)));
    }

    private Vector3 axis(int index, int which) {
        int at = WIDTH * index + AXES + 3 * which;
        return new Vector3(values[at], values[at + 1], values[at + 2]);
    }

    public boolean isLand(int index) {
        return domain.land().covers(site(index).point());
    }

    public String describe(int index) {
        return domain.describe(site(index).point());
    }

    /** The interpolation stencil of each site on a variable's grid, which must cover every site at sea. */
    public List<Optional<BilinearStencil>> stencils(GriddedVariable variable) {
        List<Optional<BilinearStencil>> stencils = inParallel()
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
        double[] given = BilinearStencil.withPole(variable.grid(), variable.read(slice));
        return inParallel()
                .mapToDouble(site -> BilinearStencil.around(variable.grid(), site)
                        .filter(stencil -> !Double.isNaN(given[stencil.nearest()]))
                        .map(stencil -> stencil.sample(given))
                        .orElse(Double.NaN))
                .toArray();
    }

    private Stream<Domain.Site> inParallel() {
        return IntStream.range(0, size()).parallel().mapToObj(this::site);
    }

    public static InputException outsideGrid(GriddedVariable variable, String place) {
        return new InputException("%s does not reach the sea at %s. Shrink domain.extent or use a wider file."
                .formatted(variable.label(), place));
    }

    /** The vector at each site, as interleaved x and y. */
    public double[] interleave(IntFunction<Vector> vectorAt) {
        double[] vectors = new double[2 * size()];
        IntStream.range(0, size()).parallel().forEach(index -> {
            Vector vector = vectorAt.apply(index);
            vectors[2 * index] = vector.x();
            vectors[2 * index + 1] = vector.y();
        });
        return vectors;
    }
}
