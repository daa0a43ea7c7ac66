package org.nilas.forcing;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.nilas.geo.Frame;
import org.nilas.geo.Projection;
import org.nilas.geo.Vector3;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;

/** The points at which forcing is sampled. Their places and axes are worked out once. */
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

    public int size() {
        return sites.size();
    }

    /** Map metres per true metre. */
    public double scale(int index) {
        return locals.get(index).scale();
    }

    Domain.Site site(int index) {
        return sites.get(index);
    }

    /** The components of a vector along the domain's x and y. */
    Vector onGrid(int index, Vector3 vector) {
        Frame axes = locals.get(index).axes();
        return new Vector(vector.dot(axes.first()), vector.dot(axes.second()));
    }

    boolean isLand(int index) {
        return domain.land().covers(site(index).point());
    }

    String describe(int index) {
        return domain.describe(site(index).point());
    }

    /** One array of x and y in turn. */
    double[] interleave(IntFunction<Vector> vectorAt) {
        double[] values = new double[2 * size()];
        IntStream.range(0, size()).parallel().forEach(index -> {
            Vector vector = vectorAt.apply(index);
            values[2 * index] = vector.x();
            values[2 * index + 1] = vector.y();
        });
        return values;
    }
}
