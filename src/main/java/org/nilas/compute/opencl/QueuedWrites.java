package org.nilas.compute.opencl;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import org.jocl.CL;
import org.jocl.CLException;
import org.jocl.cl_command_queue;
import org.jocl.cl_mem;
import org.jspecify.annotations.Nullable;

/**
 * Writes that do not block, through JNA. JOCL's own start a thread that waits for each, which costs more than the write and which
 * some drivers do not survive.
 */
final class QueuedWrites {
    private static final Function WRITE = loader().getFunction("clEnqueueWriteBuffer");

    private QueuedWrites() {}

    /** By the names that JOCL tries, in its order. */
    private static NativeLibrary loader() {
        try {
            return NativeLibrary.getInstance("OpenCL");
        } catch (UnsatisfiedLinkError error) {
            return NativeLibrary.getInstance("libOpenCL.so.1");
        }
    }

    /** The source must be direct, and must stay as it is until the queue has been waited for. */
    static int write(cl_command_queue queue, cl_mem target, long offset, ByteBuffer source) {
        int status = WRITE.invokeInt(new @Nullable Object[] {
            new Pointer(queue.getNativePointer()),
            new Pointer(target.getNativePointer()),
            0,
            offset,
            (long) source.remaining(),
            source,
            0,
            null,
            null
        });
        if (status != CL.CL_SUCCESS) {
            throw new CLException(CL.stringFor_errorCode(status), status);
        }
        return status;
    }
}
