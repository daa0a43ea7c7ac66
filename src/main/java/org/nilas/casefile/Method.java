package org.nilas.casefile;

/** What {@code method} may be. */
public enum Method {
    DEM,
    SPH,
    PIC,
    FD,
    DIP,
    COLUMN,
    TIDE;

    boolean hasIce() {
        return this != DIP && this != TIDE;
    }
}
