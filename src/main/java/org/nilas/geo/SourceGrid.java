package org.nilas.geo;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The grid of a data file. Both axes ascend, and nodes are numbered row by row.
 *
 * @param x degrees east on a geographic grid, the column index on a curvilinear one, otherwise metres
 * @param y degrees north on a geographic grid, the row index on a curvilinear one, otherwise metres
 */
public record SourceGrid(double[] x, double[] y, Surface surface) {
    /** Position tolerance in radians (about 60 m), which allows for single-precision coordinates. */
    private static final double POSITION_TOLERANCE = 1e-5;

    /** The coordinate system of the axes. */
    public sealed interface Surface permits Geographic, Projected, Flat, CurvilinearGrid {}

    /** Longitude and latitude. */
    public record Geographic() implements Surface {}

    /** Metres on a map. */
    public record Projected(Projection projection) implements Surface {}

    /** Metres on a plane that is not tied to the Earth. */
    public record Flat() implements Surface {}

    /** A grid defined only by the longitude and latitude of its nodes. */
    public static SourceGrid curvilinear(int columns, int rows, IntFunction<LonLat> place) {
        return new CurvilinearGrid(columns, rows, place).grid();
    }

    /** Whether another grid has the same nodes. */
    public boolean matches(SourceGrid other) {
        return Arrays.equals(x, other.x)
                && Arrays.equals(y, other.y)
                && IntStream.of(0, nodes() / 2, nodes() - 1)
                        .noneMatch(node -> place(node)
                                        .direction()
                                        .minus(other.place(node).direction())
                                        .length()
                                > POSITION_TOLERANCE);
    }

    /** Its size and kind, for messages. */
    public String describe() {
        String kind = surface instanceof Projected projected
                ? Math.round(x[1] - x[0]) + " m on " + projected.projection().name()
                : surface instanceof Geographic
                        ? (float) (Math.rint(1e4 * (x[1] - x[0])) / 1e4) + " degrees of longitude"
                        : surface instanceof Flat ? (float) (x[1] - x[0]) + " m on a plane" : "a curvilinear grid";
        return x.length + " by " + y.length + " points of " + kind;
    }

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
        if (surface instanceof CurvilinearGrid mesh) {
            return mesh.place(node);
        }
        if (surface instanceof Projected projected) {
            return projected.projection().toEarth(nodeX(node), nodeY(node));
        }
        return surface instanceof Geographic
                ? new LonLat(nodeX(node), nodeY(node))
                : new LonLat(Double.NaN, Double.NaN);
    }

    /** The directions of the grid's own axes at a node. */
    public TangentBasis axes(int node) {
        if (surface instanceof CurvilinearGrid mesh) {
            return mesh.axes(node);
        }
        if (surface instanceof Projected projected) {
            return projected.projection().local(nodeX(node), nodeY(node)).axes();
        }
        return surface instanceof Geographic ? place(node).eastNorth() : TangentBasis.PLANE;
    }

    /** Whether the columns go all the way round the Earth. */
    public boolean isGlobal() {
        return surface instanceof Geographic && x[0] + 360 - x[x.length - 1] < 1.5 * (x[1] - x[0]);
    }
}
