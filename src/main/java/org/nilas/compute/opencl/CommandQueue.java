package org.nilas.compute.opencl;

import java.util.HashMap;
import java.util.Map;
import org.jocl.CL;
import org.jocl.cl_command_queue;
import org.jocl.cl_context;
import org.jocl.cl_device_id;

/**
 * An in-order command queue and its context. On PoCL all users of a device in this process share one: PoCL 3.1 aborts when two queues run
 * the same kernel at once, and a kernel fills the cores anyway.
 */
final class CommandQueue implements AutoCloseable {
    private static final Map<cl_device_id, CommandQueue> SHARED = new HashMap<>();

    private final cl_context context;
    private final cl_command_queue handle;
    private int users;

    @SuppressWarnings("deprecation") // The newer call for a queue needs OpenCL 2.0.
    private CommandQueue(cl_device_id device) {
        context = CL.clCreateContext(null, 1, new cl_device_id[] {device}, null, null, null);
        handle = CL.clCreateCommandQueue(context, device, CL.CL_QUEUE_PROFILING_ENABLE, null);
    }

    static CommandQueue open(OpenClAdapter adapter) {
        synchronized (SHARED) {
            CommandQueue queue = adapter.isPocl()
                    ? SHARED.computeIfAbsent(adapter.id(), CommandQueue::new)
                    : new CommandQueue(adapter.id());
            queue.users++;
            return queue;
        }
    }

    cl_context context() {
        return context;
    }

    cl_command_queue handle() {
        return handle;
    }

    @Override
    public void close() {
        synchronized (SHARED) {
            if (--users == 0) {
                SHARED.values().remove(this);
                CL.clReleaseCommandQueue(handle);
                CL.clReleaseContext(context);
            }
        }
    }
}
