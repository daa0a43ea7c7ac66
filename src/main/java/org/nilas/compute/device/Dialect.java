package org.nilas.compute.device;

/** The languages that the one kernel dialect is compiled as. */
public enum Dialect {
    OPENCL("compute/opencl.cl"),
    CUDA("compute/cuda.cl");

    private final String prelude;

    Dialect(String prelude) {
        this.prelude = prelude;
    }

    String prelude() {
        return prelude;
    }
}
