package org.nilas.compute.cuda;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import jcuda.driver.CUcontext;
import jcuda.driver.CUevent;
import jcuda.driver.CUevent_flags;
import jcuda.driver.CUresult;
import jcuda.driver.CUstream;
import jcuda.driver.CUstream_flags;
import jcuda.driver.JCudaDriver;
import org.nilas.compute.device.Device;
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

    CudaStream(CudaAdapter adapter) {
        this.adapter = adapter;
        name = adapter.name();
        CudaAdapter.require(JCudaDriver.cuDevicePrimaryCtxRetain(context, adapter.handle()));
        call(() -> JCudaDriver.cuStreamCreate(handle, CUstream_flags.CU_STREAM_NON_BLOCKING));
    }

    CUstream handle() {
        return handle;
    }

    /** Makes a driver call in this context. The current context belongs to the thread, and others may have changed it. */
    void call(IntSupplier driverCall) {
        int bound = JCudaDriver.cuCtxSetCurrent(context);
        int result = bound == CUresult.CUDA_SUCCESS ? driverCall.getAsInt() : bound;
        String failure = name + " failed with " + CUresult.stringFor(result);
        switch (result) {
            case CUresult.CUDA_SUCCESS -> {}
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
        call(() -> JCudaDriver.cuEventRecord(events.get(2 * pending.size()), handle));
        call(launch);
        call(() -> JCudaDriver.cuEventRecord(events.get(2 * pending.size() + 1), handle));
        pending.add(kernel);
        if (pending.size() == MAX_PENDING_LAUNCHES) {
            kernelSeconds();
        }
    }

    void synchronize() {
        call(() -> JCudaDriver.cuStreamSynchronize(handle));
    }

    Map<String, Double> kernelSeconds() {
        synchronize();
        float[] milliseconds = new float[1];
        for (int index = 0; index < pending.size(); index++) {
            CUevent before = events.get(2 * index);
            CUevent after = events.get(2 * index + 1);
            call(() -> JCudaDriver.cuEventElapsedTime(milliseconds, before, after));
            kernelSeconds.merge(pending.get(index), milliseconds[0] / 1e3, Double::sum);
        }
        pending.clear();
        return Collections.unmodifiableMap(kernelSeconds);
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
        JCudaDriver.cuStreamDestroy(handle);
        JCudaDriver.cuDevicePrimaryCtxRelease(adapter.handle());
    }
}
