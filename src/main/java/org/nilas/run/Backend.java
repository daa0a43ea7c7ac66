package org.nilas.run;

import java.util.Locale;

/** Who does the arithmetic. */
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
