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

    /** Whether a new floe of this shape is large enough. */
    public boolean allows(ConvexPolygon shape) {
        return !shape.isEmpty() && shape.area() >= SizeDistribution.minArea(shape, leastArea);
    }
}
