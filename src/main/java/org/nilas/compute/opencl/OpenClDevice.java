package org.nilas.compute.opencl;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;
import org.jocl.CL;
import org.jocl.CLException;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_event;
import org.jocl.cl_kernel;
import org.jocl.cl_mem;
import org.jocl.cl_program;
import org.nilas.compute.device.Argument;
import org.nilas.compute.device.CompileCache;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Dialect;
import org.nilas.compute.device.Kernel;
import org.nilas.compute.device.KernelSource;
import org.nilas.compute.device.Memory;
import org.nilas.compute.device.Precision;
import org.nilas.compute.device.Trace;
import org.nilas.fault.RunException;

/** An open OpenCL device: its command queue, and its buffers and kernels. */
final class OpenClDevice implements Device {
    private static final int MAX_PENDING_LAUNCHES = 1024;

    private final OpenClAdapter adapter;
    private final Precision precision;
    private final OpenClAdapter.LaunchConfiguration configuration;
    private final CommandQueue queue;
    private final OpenClCompiler compiler;
    private final Set<Allocation> allocations = new HashSet<>();
    private final List<cl_kernel> kernels = new ArrayList<>();
    private final List<Launch> pending = new ArrayList<>();
    private final Map<String, Double> kernelSeconds = new LinkedHashMap<>();
    private final QueuedWrites writes = new QueuedWrites();

    private Trace trace = Trace.NONE;
    private OptionalLong toHostClock = OptionalLong.empty();

    /** {@code queued} is by the host's clock. */
    private record Launch(String kernel, cl_event event, long queued) {}

    OpenClDevice(
            OpenClAdapter adapter,
            Precision precision,
            OpenClAdapter.LaunchConfiguration configuration,
            CompileCache cache) {
        this.adapter = adapter;
        this.precision = precision;
        this.configuration = configuration;
        queue = CommandQueue.open(adapter);
        compiler = new OpenClCompiler(adapter, queue.context(), cache);
    }

    @Override
    public String name() {
        return adapter.name();
    }

    @Override
    public Precision precision() {
        return precision;
    }

    @Override
    public int lanes() {
        return configuration.lanes();
    }

    @Override
    public Memory allocate(long bytes) {
        if (bytes > adapter.largestBufferBytes()) {
            throw new RunException(
                    "%s allows %s bytes in one buffer, and the case needs %s. Use more ranks, --precision mixed or CUDA."
                            .formatted(name(), adapter.largestBufferBytes(), bytes));
        }
        Allocation allocation = new Allocation(bytes);
        allocations.add(allocation);
        return allocation;
    }

    @Override
    public long allocatedBytes() {
        return allocations.stream().mapToLong(allocation -> allocation.size).sum();
    }

    @Override
    public Map<String, Kernel> compile(KernelSource source) {
        cl_program program = compiler.build(source.text(Dialect.OPENCL, precision, lanes()));
        Map<String, Kernel> compiled = new HashMap<>();
        source.kernels()
                .keySet()
                .forEach(name -> compiled.put(
                        name, new OpenClKernel(name, checked(() -> CL.clCreateKernel(program, name, null)))));
        CL.clReleaseProgram(program);
        return compiled;
    }

    @Override
    public void flush() {
        checked(() -> CL.clFlush(queue.handle()));
    }

    @Override
    public Map<String, Double> kernelSeconds() {
        checked(() -> CL.clFinish(queue.handle()));
        writes.waiting.noteIdle();
        count(pending);
        return Collections.unmodifiableMap(kernelSeconds);
    }

    /** Adds up the times of some pending launches, which must have ended. */
    private void count(List<Launch> ended) {
        for (Launch launch : ended) {
            long start = clock(launch.event(), CL.CL_PROFILING_COMMAND_START);
            long end = clock(launch.event(), CL.CL_PROFILING_COMMAND_END);
            kernelSeconds.merge(launch.kernel(), (end - start) * 1e-9, Double::sum);
            if (!trace.equals(Trace.NONE)) {
                // The first launch relates the two clocks. One offset for all keeps the kernels in their order.
                toHostClock = OptionalLong.of(toHostClock.orElseGet(
                        () -> launch.queued() - clock(launch.event(), CL.CL_PROFILING_COMMAND_QUEUED)));
                trace.add(
                        Trace.Track.DEVICE,
                        launch.kernel(),
                        start + toHostClock.getAsLong(),
                        end + toHostClock.getAsLong());
            }
            CL.clReleaseEvent(launch.event());
        }
        ended.clear();
    }

    @Override
    public void traceTo(Trace listener) {
        trace = listener;
    }

    private static long clock(cl_event event, int moment) {
        long[] nanoseconds = new long[1];
        CL.clGetEventProfilingInfo(event, moment, Sizeof.cl_ulong, Pointer.to(nanoseconds), null);
        return nanoseconds[0];
    }

    @Override
    public void close() {
        try {
            kernelSeconds();
        } catch (RunException exception) {
            // The queue's failure has already been reported, and it can still be released.
        }
        List.copyOf(allocations).forEach(Allocation::close);
        kernels.forEach(CL::clReleaseKernel);
        queue.close();
        writes.close();
    }

    /** Translates OpenCL errors. Drivers may allocate lazily, so any call can run out of memory. */
    private <T> T checked(Supplier<T> call) {
        try {
            return call.get();
        } catch (CLException exception) {
            throw switch (exception.getStatus()) {
                case CL.CL_MEM_OBJECT_ALLOCATION_FAILURE, CL.CL_OUT_OF_HOST_MEMORY, CL.CL_INVALID_BUFFER_SIZE ->
                    Device.outOfMemory(name());
                default ->
                    new RunException(
                            name() + " failed with " + exception.getMessage()
                                    + ". Check the device with `nilas compare`, or try --backend reference.",
                            exception);
            };
        }
    }

    private final class Allocation implements Memory {
        private final long size;
        private final cl_mem handle;

        Allocation(long size) {
            this.size = size;
            handle = checked(() -> CL.clCreateBuffer(queue.context(), CL.CL_MEM_READ_WRITE, size, null, null));
        }

        @Override
        public void write(long offset, ByteBuffer source) {
            if (checked(() -> writes.offer(queue.handle(), handle, offset, source))) {
                return;
            }
            checked(() -> CL.clEnqueueWriteBuffer(
                    queue.handle(), handle, true, offset, source.remaining(), Pointer.toBuffer(source), 0, null, null));
            // A blocking write may return as soon as the driver has its own copy, while earlier ones are still queued.
            checked(() -> CL.clFinish(queue.handle()));
            writes.waiting.noteIdle();
        }

        @Override
        public void read(long offset, ByteBuffer target) {
            checked(() -> CL.clEnqueueReadBuffer(
                    queue.handle(), handle, true, offset, target.remaining(), Pointer.toBuffer(target), 0, null, null));
            writes.waiting.noteIdle();
        }

        @Override
        public void copyFrom(Memory source, long bytes) {
            checked(() -> CL.clEnqueueCopyBuffer(
                    queue.handle(), ((Allocation) source).handle, handle, 0, 0, bytes, 0, null, null));
        }

        @Override
        public void clear(long bytes) {
            checked(() -> CL.clEnqueueFillBuffer(
                    queue.handle(), handle, Pointer.to(new int[1]), Sizeof.cl_int, 0, bytes, 0, null, null));
        }

        @Override
        public void close() {
            if (allocations.remove(this)) {
                CL.clReleaseMemObject(handle);
            }
        }
    }

    private final class OpenClKernel implements Kernel {
        private final String name;
        private final cl_kernel handle;
        private final long group;
        private List<Argument> bound = List.of();

        OpenClKernel(String name, cl_kernel handle) {
            this.name = name;
            this.handle = handle;
            kernels.add(handle);
            long[] max = new long[1];
            CL.clGetKernelWorkGroupInfo(
                    handle, adapter.id(), CL.CL_KERNEL_WORK_GROUP_SIZE, Sizeof.size_t, Pointer.to(max), null);
            long[] required = new long[3];
            CL.clGetKernelWorkGroupInfo(
                    handle,
                    adapter.id(),
                    CL.CL_KERNEL_COMPILE_WORK_GROUP_SIZE,
                    3L * Sizeof.size_t,
                    Pointer.to(required),
                    null);
            group = required[0] > 0 ? required[0] : Math.min(configuration.groupSize(), max[0]);
        }

        @Override
        public void launch(int items, List<Argument> arguments) {
            for (int index = 0; index < arguments.size(); index++) {
                if (bound.isEmpty() || !bound.get(index).equals(arguments.get(index))) {
                    bind(index, arguments.get(index));
                }
            }
            bound = arguments;
            long[] global = {(items + group - 1) / group * group};
            cl_event event = new cl_event();
            long queued = System.nanoTime();
            checked(() -> CL.clEnqueueNDRangeKernel(
                    queue.handle(), handle, 1, null, global, new long[] {group}, 0, null, event));
            writes.waiting.noteLaunch();
            pending.add(new Launch(name, event, queued));
            if (pending.size() >= MAX_PENDING_LAUNCHES) {
                // The newer half keeps the device busy meanwhile.
                List<Launch> older = pending.subList(0, MAX_PENDING_LAUNCHES / 2);
                checked(() -> CL.clWaitForEvents(
                        1, new cl_event[] {older.get(older.size() - 1).event()}));
                count(older);
            }
        }

        private void bind(int index, Argument argument) {
            if (argument instanceof Argument.Address address) {
                CL.clSetKernelArg(handle, index, Sizeof.cl_mem, Pointer.to(((Allocation) address.memory()).handle));
            } else if (argument instanceof Argument.Int32 integer) {
                CL.clSetKernelArg(handle, index, Sizeof.cl_int, Pointer.to(new int[] {integer.value()}));
            } else if (argument instanceof Argument.Float32 single) {
                CL.clSetKernelArg(handle, index, Sizeof.cl_float, Pointer.to(new float[] {single.value()}));
            } else if (argument instanceof Argument.Float64 wide) {
                CL.clSetKernelArg(handle, index, Sizeof.cl_double, Pointer.to(new double[] {wide.value()}));
            }
        }
    }
}
