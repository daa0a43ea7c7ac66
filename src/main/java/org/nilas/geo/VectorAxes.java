package org.nilas.geo;

/** The axes along which a vector field's two components are given. */
public enum VectorAxes {
    /** The x and y of the field's own grid, which for a formula is the domain's. */
    GRID,
    EAST_NORTH
}
