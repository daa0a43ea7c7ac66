package org.nilas.testing;

import org.nilas.run.Backend;
import org.nilas.run.Engine;
import java.util.OptionalInt;
import org.nilas.device.Precision;
/** The back ends and precisions that one test can run on. */
public enum Platform {
    REFERENCE(Backend.REFERENCE, Precision.DOUBLE),
    OPENCL(Backend.OPENCL, Precision.DOUBLE),
    OPENCL_MIXED(Backend.OPENCL, Precision.MIXED);

    private final Backend backend;
    private final Precision precision;

    Platform(Backend backend, Precision precision) {
        this.backend = backend;
        this.precision = precision;
    }

    public Engine open() {
        if (backend == Backend.OPENCL) {
            Needs.openCl();
        }
        return Engine.open(backend, OptionalInt.empty(), precision);
    }

    /** The tolerance that suits this precision. */
    public double tolerance(double inDouble, double inMixed) {
        return precision == Precision.DOUBLE ? inDouble : inMixed;
    }
}
