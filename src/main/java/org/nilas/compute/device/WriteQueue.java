package org.nilas.compute.device;

import java.nio.ByteBuffer;
import java.util.OptionalInt;

/** Holds the bytes of writes that are queued behind kernels, so that the host need not wait for those. */
public final class WriteQueue {
    /** Room for the halo of some 40,000 ghosts. */
    public static final int BYTES = 1 << 22;

    private static final int MOST_WRITES = 64;

    private final ByteBuffer held;
    private boolean busy;
    private int writes;

    /** The buffer must be one that the device can read at any time. */
    public WriteQueue(ByteBuffer held) {
        this.held = held;
    }

    /** Says that a kernel has been queued. */
    public void noteLaunch() {
        busy = true;
    }

    /** Says that the host has waited for the device. */
    public void noteIdle() {
        busy = false;
        writes = 0;
        held.clear();
    }

    /** Copies some bytes, and returns where they are. It is empty if they do not fit, or if an idle device can take them at once. */
    public OptionalInt hold(ByteBuffer source) {
        if (!busy || writes == MOST_WRITES || source.remaining() > held.remaining()) {
            return OptionalInt.empty();
        }
        writes++;
        int start = held.position();
        held.put(source.duplicate());
        return OptionalInt.of(start);
    }
}
