package org.nilas.compute.device;

/** What a buffer holds, named as in the kernel dialect. */
public enum Element {
    INT(1),
    INT2(2),
    REAL(1),
    REAL2(2),
    DOUBLE(1),
    DOUBLE2(2);

    private final int components;

    Element(int components) {
        this.components = components;
    }

    public int components() {
        return components;
    }

    /** The type of each component. */
    public Element scalar() {
        return switch (this) {
            case INT, INT2 -> INT;
            case REAL, REAL2 -> REAL;
            case DOUBLE, DOUBLE2 -> DOUBLE;
        };
    }

    public int bytes(Precision precision) {
        return components * componentBytes(precision);
    }

    int componentBytes(Precision precision) {
        boolean narrow = isInteger() || ((this == REAL || this == REAL2) && precision == Precision.MIXED);
        return narrow ? 4 : 8;
    }

    public boolean isInteger() {
        return this == INT || this == INT2;
    }
}
