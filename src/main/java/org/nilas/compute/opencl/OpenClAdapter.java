package org.nilas.compute.opencl;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jocl.CL;
import org.jocl.CLException;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;
import org.jspecify.annotations.Nullable;
import org.nilas.compute.device.Adapter;
import org.nilas.compute.device.BundledLibraries;
import org.nilas.compute.device.CompileCache;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Precision;
import org.nilas.compute.device.SignalHandlers;
import org.nilas.fault.BackendException;

/** An OpenCL device that has been found but not opened. */
public final class OpenClAdapter implements Adapter {
    private final cl_device_id id;

    private OpenClAdapter(cl_device_id id) {
        this.id = id;
    }

    /**
     * Every device of every platform, GPUs first.
     *
     * @throws BackendException if there is none
     */
    public static List<OpenClAdapter> find() {
        List<OpenClAdapter> found = new ArrayList<>();
        try {
            SignalHandlers.preserving(() ->
                    found.addAll(platforms().flatMap(OpenClAdapter::devices).toList()));
        } catch (LinkageError | CLException | UnsupportedOperationException exception) {
            throw new BackendException(InstalledDrivers.whyNoDevice(System.getenv()), exception);
        }
        if (found.isEmpty()) {
            throw new BackendException(InstalledDrivers.whyNoDevice(System.getenv()));
        }
        found.sort(Comparator.comparing(adapter -> !adapter.isGpu()));
        return found;
    }

    private static Stream<cl_platform_id> platforms() {
        BundledLibraries.unpackingPrivately(() -> {
            CL.setExceptionsEnabled(true);
            return true;
        });
        int[] count = new int[1];
        CL.clGetPlatformIDs(0, null, count);
        cl_platform_id[] platforms = new cl_platform_id[count[0]];
        CL.clGetPlatformIDs(platforms.length, platforms, null);
        return Arrays.stream(platforms);
    }

    private static Stream<OpenClAdapter> devices(cl_platform_id platform) {
        try {
            int[] count = new int[1];
            CL.clGetDeviceIDs(platform, CL.CL_DEVICE_TYPE_ALL, 0, null, count);
            cl_device_id[] devices = new cl_device_id[count[0]];
            CL.clGetDeviceIDs(platform, CL.CL_DEVICE_TYPE_ALL, devices.length, devices, null);
            return Arrays.stream(devices).map(OpenClAdapter::new);
        } catch (CLException exception) {
            // A driver without its hardware must not hide the other platforms.
            return Stream.empty();
        }
    }

    @Override
    public String name() {
        return text(CL.CL_DEVICE_NAME);
    }

    @Override
    public String driver() {
        return (isGpu() ? "GPU, " : "not a GPU, ") + text(CL.CL_DEVICE_VERSION) + ", driver "
                + text(CL.CL_DRIVER_VERSION);
    }

    boolean isPocl() {
        return driver().toLowerCase(Locale.ROOT).contains("pocl");
    }

    private boolean isGpu() {
        return (number(CL.CL_DEVICE_TYPE) & CL.CL_DEVICE_TYPE_GPU) != 0;
    }

    @Override
    public Optional<String> whyUnusable() {
        return text(CL.CL_DEVICE_EXTENSIONS).contains("cl_khr_fp64")
                ? Optional.empty()
                : Optional.of("has no double precision, which positions need. Choose another with --device");
    }

    @Override
    public long memoryBytes() {
        return number(CL.CL_DEVICE_GLOBAL_MEM_SIZE);
    }

    long largestBufferBytes() {
        return number(CL.CL_DEVICE_MAX_MEM_ALLOC_SIZE);
    }

    /** Whether it can round a float's quotient and root as the reference does. Unless asked to, it may be off by 2.5 ulp. */
    boolean roundsCorrectly() {
        return (number(CL.CL_DEVICE_SINGLE_FP_CONFIG) & CL.CL_FP_CORRECTLY_ROUNDED_DIVIDE_SQRT) != 0;
    }

    @Override
    public Device open(Precision precision) {
        return open(precision, defaultConfiguration(), CompileCache.standard());
    }

    /**
     * The launch configuration.
     *
     * @param groupSize work-items per work-group, on which no result depends
     * @param lanes items that a work-item processes at once: 1, 2, 4, 8 or 16
     */
    public record LaunchConfiguration(int groupSize, int lanes) {}

    /** A CPU gets as many lanes as a vector register holds floats. Doubles then take two registers, which halves the scalar work. */
    public LaunchConfiguration defaultConfiguration() {
        int[] floats = new int[1];
        CL.clGetDeviceInfo(id, CL.CL_DEVICE_NATIVE_VECTOR_WIDTH_FLOAT, Sizeof.cl_uint, Pointer.to(floats), null);
        return isGpu()
                ? new LaunchConfiguration(128, 1)
                : new LaunchConfiguration(16, Integer.highestOneBit(Math.max(4, Math.min(floats[0], 16))));
    }

    public Device open(Precision precision, LaunchConfiguration configuration, CompileCache cache) {
        try {
            return SignalHandlers.preserving(() -> new OpenClDevice(this, precision, configuration, cache));
        } catch (CLException exception) {
            throw new BackendException(name() + " could not be opened: " + exception.getMessage(), exception);
        }
    }

    cl_device_id id() {
        return id;
    }

    private String text(int property) {
        return queryText((size, value, needed) -> CL.clGetDeviceInfo(id, property, size, value, needed));
    }

    private long number(int property) {
        long[] value = new long[1];
        CL.clGetDeviceInfo(id, property, Long.BYTES, Pointer.to(value), null);
        return value[0];
    }

    /** An OpenCL info query, called twice: first for the size of the result, then for the result. */
    interface Query {
        void ask(long size, @Nullable Pointer value, long @Nullable [] needed);
    }

    static String queryText(Query query) {
        long[] size = new long[1];
        query.ask(0, null, size);
        byte[] text = new byte[(int) size[0] + 1];
        query.ask(text.length, Pointer.to(text), null);
        return new String(text, StandardCharsets.UTF_8).trim();
    }
}
