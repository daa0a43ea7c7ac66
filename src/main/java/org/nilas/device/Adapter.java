package org.nilas.device;

import java.util.Optional;

/** A compute device that has been found but not opened. */
public interface Adapter {
    String name();

    /** The driver and its version. */
    String driver();

    boolean isGpu();

    long memoryBytes();

    /** Why it cannot run the kernels, if it cannot. */
    Optional<String> obstacle();

    Device open(Precision precision);
}
