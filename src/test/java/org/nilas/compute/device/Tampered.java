package org.nilas.compute.device;

import java.util.Map;
import java.util.function.UnaryOperator;

/** A device that hands each source to a function before it compiles it. */
public class Tampered implements Device {
    private final Device device;
    private final UnaryOperator<KernelSource> change;

    public Tampered(Device device, UnaryOperator<KernelSource> change) {
        this.device = device;
        this.change = change;
    }

    /** Replaces text in the kernels. */
    public static Device planting(Device device, String right, String wrong) {
        return new Tampered(device, source -> source.edited(text -> text.replace(right, wrong)));
    }

    @Override
    public Map<String, Kernel> compile(KernelSource source) {
        return device.compile(change.apply(source));
    }

    @Override
    public String name() {
        return device.name();
    }

    @Override
    public Precision precision() {
        return device.precision();
    }

    @Override
    public int lanes() {
        return device.lanes();
    }

    @Override
    public Memory allocate(long bytes) {
        return device.allocate(bytes);
    }

    @Override
    public Map<String, Double> kernelSeconds() {
        return device.kernelSeconds();
    }

    @Override
    public long allocatedBytes() {
        return device.allocatedBytes();
    }

    @Override
    public void close() {
        device.close();
    }
}
