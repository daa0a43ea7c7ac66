package org.nilas.compute.device;

import java.util.Map;
import org.nilas.fault.RunException;

/** A compute device with one ordered queue, for use from one thread. Closing it frees all that it has made. */
public interface Device extends AutoCloseable {
    String name();

    Precision precision();

    /** How many items one work-item takes at once in kernels that use lanes. */
    int lanes();

    /** The room that some items need where they are loaded or stored in lanes. */
    default int inWholeLanes(int items) {
        return (items + lanes() - 1) / lanes() * lanes();
    }

    Memory allocate(long bytes);

    /** All that is allocated and not yet closed. */
    long allocatedBytes();

    /** Compiles source behind this back end's prelude, and returns its kernels by name. */
    Map<String, Kernel> compile(KernelSource source);

    /** Waits for the queue, and returns the time that each kernel has run for so far, by the device's own clock. */
    Map<String, Double> kernelSeconds();

    @Override
    void close();

    /** What a back end throws when an allocation does not fit. */
    static RunException outOfMemory(String device) {
        return new RunException(device + " is out of memory. Use a coarser domain.resolution or --precision mixed.");
    }
}
