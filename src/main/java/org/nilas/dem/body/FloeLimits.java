package org.nilas.dem.body;

import org.nilas.dem.packing.SizeDistribution;
import org.nilas.geometry.ConvexPolygon;

/**
 * The bounds on floes that melt, grow, split or are born. They are fixed at the start, so that one time step and one search grid serve the
 * whole run. Lengths are on the map.
 *
 * @param leastArea of a square floe that is born or split off; a slender one must be larger
 * @param greatestArea a floe that grows past this splits
 * @param largestRadius no floe grows past this
 * @param mostCorners of any convex part
 * @param growing whether leads freeze onto the floes
 */
public record FloeLimits(
        double leastArea, double greatestArea, double largestRadius, int mostCorners, boolean growing) {
    /** The corners that a part has room for, if its floe may change. */
    public static final int CORNERS = 10;

    /** The least area over the square of the resolution, as in the first pack. */
    public static final double LEAST_SHARE = 0.25;

    /** A growing floe splits at this multiple of a new floe's area, and its radius stays under this multiple of a new floe's size. */
    private static final double GROWN_AREA = 3;

    private static final double GROWN_RADIUS = 2;

    /** But the largest of the first floes may always grow this much wider. */
    private static final double RADIUS_GROWTH = 1.25;

    /** From the size of a new floe, and the area of the largest of the first. */
    public static FloeLimits of(
            double newSize, double largestArea, double largestRadius, int mostCorners, boolean growing) {
        return new FloeLimits(
                LEAST_SHARE * newSize * newSize,
                Math.max(GROWN_AREA * newSize * newSize, RADIUS_GROWTH * RADIUS_GROWTH * largestArea),
                largestRadius,
                mostCorners,
                growing);
    }

    /** The radius to which floes may grow, from the size of a new floe and the radius of the largest of the first. */
    public static double grownRadius(double newSize, double largestRadius) {
        return Math.max(GROWN_RADIUS * newSize, RADIUS_GROWTH * largestRadius);
    }

    /** Whether a new floe of this shape is large enough. */
    public boolean allows(ConvexPolygon shape) {
        return !shape.isEmpty() && shape.area() >= SizeDistribution.minArea(shape, leastArea);
    }
}
