package org.nilas.device;

/** The languages that the one kernel dialect is compiled as. */
public enum Dialect {
    OPENCL("prelude/opencl.cl"),
    CUDA("prelude/cuda.cl");

    private final String prelude;

    Dialect(String prelude) {
        this.prelude = prelude;
    }

    String prelude() {
        return prelude;
    }
}
