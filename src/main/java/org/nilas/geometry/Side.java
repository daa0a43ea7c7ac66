package org.nilas.geometry;

/** A side of an extent, by the compass of a map whose y axis points north. */
public enum Side {
    WEST,
    EAST,
    SOUTH,
    NORTH;

    /** The side at the low or high end of the x axis (0) or the y axis (1). */
    public static Side of(int axis, boolean high) {
        return values()[2 * axis + (high ? 1 : 0)];
    }
}
