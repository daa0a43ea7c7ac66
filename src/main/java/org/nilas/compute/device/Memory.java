package org.nilas.compute.device;

import java.nio.ByteBuffer;

/** An allocation on a device. Transfers take direct byte buffers, which are free again when they return. */
public interface Memory extends AutoCloseable {
    /** It waits for earlier kernels only if the device's {@link WriteQueue} is full. */
    void write(long offset, ByteBuffer source);

    void read(long offset, ByteBuffer target);

    /** Queues a copy from the start of another allocation on the same device. */
    void copyFrom(Memory source, long bytes);

    /** Queues setting the first bytes to zero. */
    void clear(long bytes);

    @Override
    void close();
}
