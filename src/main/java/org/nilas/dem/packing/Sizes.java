package org.nilas.dem.packing;

import java.util.stream.IntStream;
import org.nilas.geometry.ConvexPolygon;

/**
 * The distribution of floe sizes: the number of floes larger than d falls as d^−exponent, over a range of sizes.
 *
 * <p>It is made by breaking Voronoi cells into smaller ones, level by level. A piece stops breaking with the
 * probability that leaves each level its share of the area.
 *
 * @param ratio of the largest size to the smallest; 1 for uniform sizes
 */
public record Sizes(double ratio, double exponent) {
    public static final Sizes UNIFORM = new Sizes(1, 2);

    /** The last level; sizes fall by about half from one to the next. */
    int lastLevel() {
        return (int) Math.ceil(Math.log(ratio) / Math.log(2) - 1e-9);
    }

    /** A level's size over the largest. */
    double size(int level) {
        return level == 0 ? 1 : Math.pow(ratio, -(double) level / lastLevel());
    }

    double stopProbability(int level) {
        return areaShare(level)
                / IntStream.rangeClosed(level, lastLevel())
                        .mapToDouble(this::areaShare)
                        .sum();
    }

    /** The mean area over that of the largest. */
    double meanArea() {
        double area = IntStream.rangeClosed(0, lastLevel())
                .mapToDouble(this::areaShare)
                .sum();
        return area
                / IntStream.rangeClosed(0, lastLevel())
                        .mapToDouble(level -> Math.pow(size(level), -exponent))
                        .sum();
    }

    private double areaShare(int level) {
        return Math.pow(size(level), 2 - exponent);
    }

    /**
     * The least area for a floe of some shape, given that for a square. The stable step goes about as area^1.5 / Σ side², so
     * without this a few small slivers would set the step of the whole pack.
     */
    static double leastArea(ConvexPolygon shape, double ofSquare) {
        double sides = IntStream.range(0, shape.size())
                .mapToObj(index -> shape.nextCorner(index).minus(shape.corner(index)))
                .mapToDouble(side -> side.dot(side))
                .sum();
        return ofSquare * Math.pow(Math.max(1, sides / (4 * shape.area())), 2);
    }
}
