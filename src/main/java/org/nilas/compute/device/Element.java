package org.nilas.compute.device;

/** The number type of a buffer or of a kernel parameter, named as in the kernel dialect. */
public enum Element {
    INT,
    /** A float in mixed precision, and otherwise a double. */
    REAL,
    DOUBLE;

    public int bytes(Precision precision) {
        return this == INT || (this == REAL && precision == Precision.MIXED) ? 4 : 8;
    }

    public boolean isInteger() {
        return this == INT;
    }
}
