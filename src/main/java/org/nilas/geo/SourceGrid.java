package org.nilas.geo;

/**
 * The rectilinear grid of a data file. Both axes ascend, and nodes are numbered row by row.
 *
 * @param x degrees east on a geographic grid, otherwise metres
 * @param y degrees north on a geographic grid, otherwise metres
 */
public record SourceGrid(double[] x, double[] y, Surface surface) {
    /** What the axes measure. */
    public sealed interface Surface {}

    /** Longitude and latitude. */
    public record Geographic() implements Surface {}

    /** Metres on a map. */
    public record Projected(Projection projection) implements Surface {}

    /** Metres on a plane that is not tied to the Earth. */
    public record Flat() implements Surface {}

    public int nodes() {
        return x.length * y.length;
    }

    public double nodeX(int node) {
        return x[node % x.length];
    }

    public double nodeY(int node) {
        return y[node / x.length];
    }

    /** Where a node lies; NaN on a flat grid. */
    public LonLat place(int node) {
        if (surface instanceof Projected projected) {
            return projected.projection().toEarth(nodeX(node), nodeY(node));
        }
        return surface instanceof Geographic
                ? new LonLat(nodeX(node), nodeY(node))
                : new LonLat(Double.NaN, Double.NaN);
    }

    /** The directions of the grid's own axes at a node. */
    public Frame axes(int node) {
        if (surface instanceof Projected projected) {
            return projected.projection().local(nodeX(node), nodeY(node)).axes();
        }
        return surface instanceof Geographic ? place(node).eastNorth() : Frame.PLANE;
    }

    /** Whether the columns go all the way round the Earth. */
    public boolean isGlobal() {
        return surface instanceof Geographic && x[0] + 360 - x[x.length - 1] < 1.5 * (x[1] - x[0]);
    }
}
