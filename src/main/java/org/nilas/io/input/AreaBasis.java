package org.nilas.io.input;

/** The area over which a thickness of ice or snow is a mean. */
public enum AreaBasis {
    ICE,
    /** The whole cell, open water included, which makes the thickness a volume per area. */
    CELL
}
