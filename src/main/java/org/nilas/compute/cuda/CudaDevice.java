package org.nilas.compute.cuda;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import jcuda.Pointer;
import jcuda.driver.CUmodule;
import jcuda.driver.JCudaDriver;
import org.nilas.compute.device.CompileCache;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Dialect;
import org.nilas.compute.device.Kernel;
import org.nilas.compute.device.KernelSource;
import org.nilas.compute.device.Memory;
import org.nilas.compute.device.Precision;
import org.nilas.compute.device.Trace;
import org.nilas.fault.RunException;

/** An open CUDA device, with its allocations and modules. */
final class CudaDevice implements Device {
    private final String name;
    private final int architecture;
    private final CudaCompiler compiler;
    private final Precision precision;
    private final CompileCache cache;
    private final CudaStream stream;
    private final Pointer pinned = new Pointer();
    private final Set<CudaMemory> allocations = new HashSet<>();
    private final List<CUmodule> modules = new ArrayList<>();

    CudaDevice(CudaAdapter adapter, CudaCompiler compiler, Precision precision, CompileCache cache) {
        this.compiler = compiler;
        this.precision = precision;
        this.cache = cache;
        name = adapter.name();
        architecture = adapter.architecture();
        stream = new CudaStream(adapter);
        stream.call(() -> JCudaDriver.cuMemAllocHost(pinned, CudaMemory.PINNED_BYTES));
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Precision precision() {
        return precision;
    }

    @Override
    public int lanes() {
        return 1;
    }

    @Override
    public Memory allocate(long bytes) {
        return new CudaMemory(stream, pinned, allocations, bytes);
    }

    @Override
    public long allocatedBytes() {
        return allocations.stream().mapToLong(allocation -> allocation.size).sum();
    }

    @Override
    public Map<String, Kernel> compile(KernelSource source) {
        byte[] cubin = cubin(source.text(Dialect.CUDA, precision, lanes()));
        CUmodule module = new CUmodule();
        stream.call(() -> JCudaDriver.cuModuleLoadData(module, cubin));
        modules.add(module);
        return source.kernels().keySet().stream()
                .collect(Collectors.toMap(kernel -> kernel, kernel -> new CudaKernel(stream, module, kernel)));
    }

    private byte[] cubin(String text) {
        List<String> options = CudaCompiler.options(architecture);
        String key = String.join("\n", compiler.name(), options.toString(), text);
        return cache.find(key).orElseGet(() -> {
            CudaCompiler.Result result = compiler.compile(text, options);
            if (result.cubin().length == 0) {
                throw new RunException(
                        compiler.name() + " could not compile a kernel. Try --backend opencl.\n" + result.log());
            }
            cache.store(key, result.cubin());
            return result.cubin();
        });
    }

    @Override
    public Map<String, Double> kernelSeconds() {
        return stream.kernelSeconds();
    }

    @Override
    public void traceTo(Trace trace) {
        stream.trace = trace;
    }

    @Override
    public void close() {
        stream.drain();
        List.copyOf(allocations).forEach(CudaMemory::close);
        modules.forEach(JCudaDriver::cuModuleUnload);
        JCudaDriver.cuMemFreeHost(pinned);
        stream.close();
    }
}
