package org.nilas.compute.device;

import java.util.Map;
import org.nilas.fault.RunException;

/** A compute device with one in-order queue, for use from one thread. Closing it frees its memory and kernels. */
public interface Device extends AutoCloseable {
    String name();

    Precision precision();

    /** The SIMD width: how many items one work-item processes at once in kernels that use lanes. */
    int lanes();

    Memory allocate(long bytes);

    /** The device memory in use. */
    long allocatedBytes();

    /** Compiles source after this back end's prelude, and returns its kernels by name. */
    Map<String, Kernel> compile(KernelSource source);

    /** Has the queued kernels start now. A driver may otherwise hold them back until the host waits for them. */
    default void flush() {}

    /** Waits for the queue, and returns each kernel's total run time so far, measured by the device. */
    Map<String, Double> kernelSeconds();

    default double totalKernelSeconds() {
        return kernelSeconds().values().stream()
                .mapToDouble(Double::doubleValue)
                .sum();
    }

    /** Tells a trace of each kernel from now on, by the time that {@link #kernelSeconds} next returns. */
    default void traceTo(Trace trace) {}

    @Override
    void close();

    /** What a back end throws when an allocation does not fit. */
    static RunException outOfMemory(String device) {
        return new RunException(device + " is out of memory. Use a coarser domain.resolution or --precision mixed.");
    }
}
