package org.nilas.compute.cuda;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import jcuda.Pointer;
import jcuda.driver.CUcontext;
import jcuda.driver.CUevent;
import jcuda.driver.CUevent_flags;
import jcuda.driver.CUresult;
import jcuda.driver.CUstream;
import jcuda.driver.CUstream_flags;
import jcuda.driver.JCudaDriver;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Trace;
import org.nilas.compute.device.WriteQueue;
import org.nilas.fault.BackendException;
import org.nilas.fault.RunException;

/** A device's primary context with one stream in it, and the events that time the stream's kernels. */
final class CudaStream implements AutoCloseable {
    private static final int MAX_PENDING_LAUNCHES = 1024;

    private final CudaAdapter adapter;
    private final String name;
    private final CUcontext context = new CUcontext();
    private final CUstream handle = new CUstream();
    private final List<String> pending = new ArrayList<>();

    /** A start and an end event for each pending launch, reused once read. */
    private final List<CUevent> events = new ArrayList<>();

    private final Map<String, Double> kernelSeconds = new LinkedHashMap<>();

    /** Page-locked memory for the writes that are queued. */
    final Pointer heldWrites = new Pointer();

    final WriteQueue writes;

    Trace trace = Trace.NONE;

    /** The host's clock at the first pending launch, which found the stream idle. */
    private long firstLaunch;

    CudaStream(CudaAdapter adapter) {
        this.adapter = adapter;
        name = adapter.name();
        CudaAdapter.require(JCudaDriver.cuDevicePrimaryCtxRetain(context, adapter.handle()));
        call(() -> JCudaDriver.cuStreamCreate(handle, CUstream_flags.CU_STREAM_NON_BLOCKING));
        call(() -> JCudaDriver.cuMemAllocHost(heldWrites, WriteQueue.BYTES));
        writes = new WriteQueue(heldWrites.getByteBuffer(0, WriteQueue.BYTES));
    }

    CUstream handle() {
        return handle;
    }

    /** Makes a driver call in this context. The current context belongs to the thread, and others may have changed it. */
    void call(IntSupplier driverCall) {
        int bound = JCudaDriver.cuCtxSetCurrent(context);
        check(bound == CUresult.CUDA_SUCCESS ? driverCall.getAsInt() : bound);
    }

    private void check(int result) {
        if (result == CUresult.CUDA_SUCCESS) {
            return;
        }
        String failure = name + " failed with " + CUresult.stringFor(result);
        switch (result) {
            case CUresult.CUDA_ERROR_OUT_OF_MEMORY -> throw Device.outOfMemory(name);
            case CUresult.CUDA_ERROR_UNSUPPORTED_PTX_VERSION,
                    CUresult.CUDA_ERROR_NO_BINARY_FOR_GPU,
                    CUresult.CUDA_ERROR_INVALID_IMAGE ->
                throw new BackendException(failure
                        + ": its driver is too old for the compiler. Update the driver, or load an older toolkit.");
            default ->
                throw new RunException(failure + ". Check the device with `nilas compare`, or try --backend opencl.");
        }
    }

    /** Queues a launch between two events. */
    void timed(String kernel, IntSupplier launch) {
        while (events.size() < 2 * pending.size() + 2) {
            CUevent event = new CUevent();
            call(() -> JCudaDriver.cuEventCreate(event, CUevent_flags.CU_EVENT_DEFAULT));
            events.add(event);
        }
        firstLaunch = pending.isEmpty() ? System.nanoTime() : firstLaunch;
        call(() -> JCudaDriver.cuEventRecord(events.get(2 * pending.size()), handle));
        check(launch.getAsInt());
        check(JCudaDriver.cuEventRecord(events.get(2 * pending.size() + 1), handle));
        writes.noteLaunch();
        pending.add(kernel);
        if (pending.size() == MAX_PENDING_LAUNCHES) {
            kernelSeconds();
        }
    }

    void synchronize() {
        call(() -> JCudaDriver.cuStreamSynchronize(handle));
        writes.noteIdle();
    }

    Map<String, Double> kernelSeconds() {
        synchronize();
        for (int index = 0; index < pending.size(); index++) {
            long nanoseconds = nanosecondsBetween(2 * index, 2 * index + 1);
            kernelSeconds.merge(pending.get(index), nanoseconds * 1e-9, Double::sum);
            if (!trace.equals(Trace.NONE)) {
                long start = firstLaunch + nanosecondsBetween(0, 2 * index);
                trace.add(Trace.Track.DEVICE, pending.get(index), start, start + nanoseconds);
            }
        }
        pending.clear();
        return Collections.unmodifiableMap(kernelSeconds);
    }

    private long nanosecondsBetween(int first, int second) {
        float[] milliseconds = new float[1];
        check(JCudaDriver.cuEventElapsedTime(milliseconds, events.get(first), events.get(second)));
        return Math.round(milliseconds[0] * 1e6);
    }

    /** Waits for the stream, ignoring errors, and makes the context current so that its resources can be freed. */
    void drain() {
        JCudaDriver.cuCtxSetCurrent(context);
        JCudaDriver.cuStreamSynchronize(handle);
    }

    /** Results are not checked: after a fault, which has already been reported, every call fails. */
    @Override
    public void close() {
        drain();
        events.forEach(JCudaDriver::cuEventDestroy);
        JCudaDriver.cuMemFreeHost(heldWrites);
        JCudaDriver.cuStreamDestroy(handle);
        JCudaDriver.cuDevicePrimaryCtxRelease(adapter.handle());
    }
}
