package org.nilas.casefile;

/** The values of the case key {@code method}. */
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
