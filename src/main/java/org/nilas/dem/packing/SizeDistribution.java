package org.nilas.dem.packing;

import java.util.stream.IntStream;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Vector;

/**
 * A power-law floe size distribution: the number of floes larger than d falls as d^−exponent.
 *
 * <p>It is made by subdividing Voronoi cells, level by level. A cell stops subdividing with the probability that leaves each level its
 * fraction of the area.
 *
 * @param ratio of the largest size to the smallest; 1 for uniform sizes
 */
public record SizeDistribution(double ratio, double exponent) {
    public static final SizeDistribution UNIFORM = new SizeDistribution(1, 2);

    /** The last level; sizes fall by about half from one to the next. */
    int lastLevel() {
        return (int) Math.ceil(Math.log(ratio) / Math.log(2) - 1e-9);
    }

    /** A level's floe size, relative to the largest. */
    double size(int level) {
        return level == 0 ? 1 : Math.pow(ratio, -(double) level / lastLevel());
    }

    double stopProbability(int level) {
        return areaWeight(level)
                / IntStream.rangeClosed(level, lastLevel())
                        .mapToDouble(this::areaWeight)
                        .sum();
    }

    /** The mean floe area, relative to the largest. */
    double meanArea() {
        double area = IntStream.rangeClosed(0, lastLevel())
                .mapToDouble(this::areaWeight)
                .sum();
        return area
                / IntStream.rangeClosed(0, lastLevel())
                        .mapToDouble(level -> Math.pow(size(level), -exponent))
                        .sum();
    }

    private double areaWeight(int level) {
        return Math.pow(size(level), 2 - exponent);
    }

    /**
     * The minimum area for a floe of this shape, given that for a square. The stable time step scales roughly as area^1.5 / Σ side²,
     * so without this a few small slivers would set the step of the whole pack.
     */
    public static double minArea(ConvexPolygon shape, double ofSquare) {
        double sides = 0;
        for (int index = 0; index < shape.size(); index++) {
            Vector side = shape.nextCorner(index).minus(shape.corner(index));
            sides += side.dot(side);
        }
        return ofSquare * Math.pow(Math.max(1, sides / (4 * shape.area())), 2);
    }
}
