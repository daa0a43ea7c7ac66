package org.nilas.testing;

import java.util.OptionalInt;
import java.util.stream.Stream;
import org.nilas.compute.device.Precision;
import org.nilas.run.Backend;
import org.nilas.run.Engine;

/** Every back end and precision. A physics test takes one as its parameter. */
public enum Platform {
    REFERENCE(Backend.REFERENCE, Precision.DOUBLE),
    OPENCL(Backend.OPENCL, Precision.DOUBLE),
    OPENCL_MIXED(Backend.OPENCL, Precision.MIXED),
    CUDA_STAND_IN(Backend.CUDA, Precision.DOUBLE),
    CUDA_STAND_IN_MIXED(Backend.CUDA, Precision.MIXED);

    private final Backend backend;
    private final Precision precision;

    Platform(Backend backend, Precision precision) {
        this.backend = backend;
        this.precision = precision;
    }

    /** Usually each back end and each precision once. CompareTest always takes them all. */
    public static Stream<Platform> tested() {
        return Thorough.or(Stream.of(values()), Stream.of(REFERENCE, OPENCL_MIXED, CUDA_STAND_IN));
    }

    public Engine open() {
        if (backend == Backend.OPENCL) {
            Needs.openCl();
        } else if (backend == Backend.CUDA) {
            StandIn.adapter();
        }
        return Engine.open(backend, OptionalInt.empty(), precision);
    }

    public String[] options() {
        return new String[] {"--backend", backend.toString(), "--precision", precision.toString()};
    }

    /** The tolerance that suits this precision. */
    public double tolerance(double inDouble, double inMixed) {
        return precision == Precision.DOUBLE ? inDouble : inMixed;
    }
}
