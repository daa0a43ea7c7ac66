package org.nilas.compute.device;

import java.util.List;

/** A compiled kernel. It lives as long as its device. */
public interface Kernel {
    /** Queues at least {@code items} work-items, after everything queued before. */
    void launch(int items, List<Argument> arguments);
}
