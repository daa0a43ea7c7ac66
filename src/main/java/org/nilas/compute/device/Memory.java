package org.nilas.compute.device;

import java.nio.ByteBuffer;

/** An allocation on a device. Transfers take direct byte buffers, and are complete when they return. */
public interface Memory extends AutoCloseable {
    void write(long offset, ByteBuffer source);

    void read(long offset, ByteBuffer target);

    /** Queues a copy from the start of another allocation on the same device. */
    void copyFrom(Memory source, long bytes);

    /** Queues setting the first bytes to zero. */
    void clear(long bytes);

    @Override
    void close();
}
