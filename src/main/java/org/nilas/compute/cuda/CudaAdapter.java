package org.nilas.compute.cuda;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdevice_attribute;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.nilas.compute.device.Adapter;
import org.nilas.compute.device.BundledLibraries;
import org.nilas.compute.device.CompileCache;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Precision;
import org.nilas.fault.BackendException;

/** A CUDA device that has been found but not opened. */
public final class CudaAdapter implements Adapter {
    /** The oldest driver that has every call used here, as cuDriverGetVersion counts: 1000 × major + 10 × minor. */
    private static final int OLDEST_DRIVER = 11_020;

    private static final int NAME_BYTES = 256;

    private final CUdevice handle = new CUdevice();
    private final Optional<CudaCompiler> compiler;

    CudaAdapter(int ordinal, Optional<CudaCompiler> compiler) {
        this.compiler = compiler;
        require(JCudaDriver.cuDeviceGet(handle, ordinal));
    }

    /**
     * Every device visible under CUDA_VISIBLE_DEVICES.
     *
     * @throws BackendException if there is none
     */
    public static List<CudaAdapter> find() {
        int started;
        try {
            started = BundledLibraries.unpackingPrivately(() -> JCudaDriver.cuInit(0));
        } catch (LinkageError error) {
            throw new BackendException(
                    "no NVIDIA driver was found (libcuda.so.1). On a GPU node, check that nvidia-smi runs.", error);
        }
        int[] count = new int[1];
        if (started != CUresult.CUDA_ERROR_NO_DEVICE) {
            require(started);
            require(JCudaDriver.cuDeviceGetCount(count));
        }
        if (count[0] == 0) {
            throw new BackendException(
                    "the NVIDIA driver sees no device. Check CUDA_VISIBLE_DEVICES, and that the job asked for a GPU.");
        }
        Optional<CudaCompiler> compiler = CudaCompiler.find();
        return IntStream.range(0, count[0])
                .mapToObj(ordinal -> new CudaAdapter(ordinal, compiler))
                .toList();
    }

    static void require(int result) {
        if (result != CUresult.CUDA_SUCCESS) {
            throw new BackendException("the NVIDIA driver answered " + CUresult.stringFor(result)
                    + ". Check with nvidia-smi that the device is free and well.");
        }
    }

    @Override
    public String name() {
        byte[] name = new byte[NAME_BYTES];
        require(JCudaDriver.cuDeviceGetName(name, name.length, handle));
        return new String(name, StandardCharsets.UTF_8).replaceFirst("(?s)\0.*", "");
    }

    @Override
    public String driver() {
        return "sm_%d, driver for CUDA %s, %s"
                .formatted(
                        architecture(),
                        release(driverVersion()),
                        compiler.map(CudaCompiler::name).orElse("no compiler"));
    }

    @Override
    public long memoryBytes() {
        long[] bytes = new long[1];
        require(JCudaDriver.cuDeviceTotalMem(bytes, handle));
        return bytes[0];
    }

    /** Machine code runs on any driver of the toolkit's major version or a later one. */
    @Override
    public Optional<String> whyUnusable() {
        String driver = "has a driver for CUDA " + release(driverVersion());
        if (driverVersion() < OLDEST_DRIVER) {
            return Optional.of(driver + ", which is too old. Update it to " + release(OLDEST_DRIVER) + " or later");
        }
        if (compiler.isEmpty()) {
            return Optional.of(
                    "has no compiler for its kernels. Load the CUDA toolkit, so that libnvrtc or nvcc is found");
        }
        CudaCompiler found = compiler.get();
        if (found.majorVersion() > driverVersion() / 1000) {
            return Optional.of(driver + ", which is too old for " + found.name()
                    + ". Update the driver, or load an older toolkit");
        }
        return found.architectures().contains(architecture())
                ? Optional.empty()
                : Optional.of("is an sm_" + architecture() + ", which " + found.name()
                        + " does not know. Load a toolkit that does");
    }

    @Override
    public Device open(Precision precision) {
        return new CudaDevice(this, compiler.orElseThrow(), precision, CompileCache.standard());
    }

    CUdevice handle() {
        return handle;
    }

    /** The compute capability, such as 80 for 8.0. */
    int architecture() {
        return 10 * attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR)
                + attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR);
    }

    private int attribute(int which) {
        int[] value = new int[1];
        require(JCudaDriver.cuDeviceGetAttribute(value, which, handle));
        return value[0];
    }

    private static int driverVersion() {
        int[] version = new int[1];
        require(JCudaDriver.cuDriverGetVersion(version));
        return version[0];
    }

    private static String release(int version) {
        return version / 1000 + "." + version % 1000 / 10;
    }
}
