package org.nilas.compute.opencl;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.util.OptionalInt;
import org.jocl.CL;
import org.jocl.CLException;
import org.jocl.cl_command_queue;
import org.jocl.cl_mem;
import org.jspecify.annotations.Nullable;
import org.nilas.compute.device.WriteQueue;

/**
 * Writes that do not block, through JNA. JOCL's own start a thread that waits for each, which costs more than the write and which
 * some drivers do not survive.
 */
final class QueuedWrites implements AutoCloseable {
    private static final Function WRITE = loader().getFunction("clEnqueueWriteBuffer");

    private final Memory held = new Memory(WriteQueue.BYTES);
    final WriteQueue waiting = new WriteQueue(held.getByteBuffer(0, WriteQueue.BYTES));

    /** By the names that JOCL tries, in its order. */
    private static NativeLibrary loader() {
        try {
            return NativeLibrary.getInstance("OpenCL");
        } catch (UnsatisfiedLinkError error) {
            return NativeLibrary.getInstance("libOpenCL.so.1");
        }
    }

    /** Returns whether the write was queued. If not, the caller must make it. */
    boolean offer(cl_command_queue queue, cl_mem target, long offset, ByteBuffer source) {
        OptionalInt start = waiting.hold(source);
        if (start.isEmpty()) {
            return false;
        }
        int status = WRITE.invokeInt(new @Nullable Object[] {
            new Pointer(queue.getNativePointer()),
            new Pointer(target.getNativePointer()),
            0,
            offset,
            (long) source.remaining(),
            held.share(start.getAsInt()),
            0,
            null,
            null
        });
        if (status != CL.CL_SUCCESS) {
            throw new CLException(CL.stringFor_errorCode(status), status);
        }
        return true;
    }

    /** The queue must have been waited for. */
    @Override
    public void close() {
        held.close();
    }
}
