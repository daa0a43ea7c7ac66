package org.nilas.run;

import java.util.Locale;

/** The compute back end. */
public enum Backend {
    AUTO,
    REFERENCE,
    OPENCL,
    CUDA;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
