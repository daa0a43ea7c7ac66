package org.nilas.compute.device;

import java.util.Locale;

/** The width of the kernels' {@code real} type. Positions and accumulators are double in both. */
public enum Precision {
    DOUBLE,
    MIXED;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
