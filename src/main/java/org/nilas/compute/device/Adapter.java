package org.nilas.compute.device;

import java.util.Optional;

/** A compute device that has been found but not opened. */
public interface Adapter {
    String name();

    /** The driver and its version. */
    String driver();

    long memoryBytes();

    /** Why it cannot run the kernels, and the remedy, as a phrase to print after its name. Empty if it can. */
    Optional<String> whyUnusable();

    Device open(Precision precision);
}
