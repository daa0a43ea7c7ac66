package org.nilas.geo;

/** What the two components of a vector field run along. */
public enum VectorAxes {
    /** The x and y of the field's own grid, which for a formula is the domain's. */
    GRID,
    EAST_NORTH
}
