package org.nilas.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.nilas.compute.cuda.CudaAdapter;
import org.nilas.compute.device.Adapter;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Precision;
import org.nilas.compute.opencl.OpenClAdapter;
import org.nilas.fault.BackendException;
import org.nilas.fault.InputException;
import org.nilas.parallel.Communicator;

/**
 * A selected back end with its open device.
 *
 * @param device empty on the reference
 * @param fallbackReasons why {@code auto} skipped each back end that it prefers to this one
 */
public record Engine(Backend backend, Optional<Device> device, List<String> fallbackReasons) implements AutoCloseable {
    /** The back ends that have devices, in the order that {@code auto} tries them. */
    public static final List<Backend> DEVICE_BACKENDS = List.of(Backend.CUDA, Backend.OPENCL);

    /**
     * The devices of a back end, GPUs first.
     *
     * @throws BackendException if there is none, with the reason
     */
    public static List<? extends Adapter> adapters(Backend backend) {
        return backend == Backend.CUDA ? CudaAdapter.find() : OpenClAdapter.find();
    }

    /** Only {@code auto} without a device number falls back to another back end. */
    public static Engine open(Backend requested, OptionalInt number, Precision precision) {
        return open(requested, number, precision, 0);
    }

    /** Opens an engine on each rank. The ranks of a node take its devices round-robin, unless a number is given. */
    public static Engine open(Backend requested, OptionalInt number, Precision precision, Communicator world) {
        Engine engine = open(requested, number, precision, world.localRank());
        int kind = DEVICE_BACKENDS.indexOf(engine.backend());
        double[] range = world.max(kind, -kind);
        if (range[0] != -range[1]) {
            throw new BackendException(
                    "the ranks found different back ends. Name one with --backend, to learn which node lacks it.");
        }
        return engine;
    }

    /** The same for one rank, without asking the others. */
    public static Engine open(Backend requested, OptionalInt number, Precision precision, int localRank) {
        if (requested == Backend.REFERENCE) {
            if (number.isPresent()) {
                throw new InputException("the reference has no devices. Remove --device, or choose another --backend.");
            }
            return reference();
        }
        List<String> reasons = new ArrayList<>();
        for (Backend backend : requested == Backend.AUTO ? DEVICE_BACKENDS : List.of(requested)) {
            try {
                List<? extends Adapter> found = adapters(backend);
                return new Engine(
                        backend,
                        Optional.of(choose(found, number.orElse(inTurn(found, localRank)))
                                .open(precision)),
                        reasons);
            } catch (BackendException exception) {
                reasons.add(backend + " is not available: " + exception.getMessage());
            }
        }
        if (requested != Backend.AUTO || number.isPresent()) {
            throw new BackendException(reasons.get(reasons.size() - 1));
        }
        return new Engine(Backend.REFERENCE, Optional.empty(), reasons);
    }

    public static Engine reference() {
        return new Engine(Backend.REFERENCE, Optional.empty(), List.of());
    }

    /** The numbers of the usable devices that are named like the first, so that no rank gets a CPU while others have GPUs. */
    public static IntStream devicesAlike(List<? extends Adapter> adapters) {
        int[] usable = IntStream.range(0, adapters.size())
                .filter(each -> adapters.get(each).whyUnusable().isEmpty())
                .toArray();
        return Arrays.stream(usable)
                .filter(each ->
                        adapters.get(each).name().equals(adapters.get(usable[0]).name()));
    }

    /** Picks round-robin among those. */
    static int inTurn(List<? extends Adapter> adapters, int localRank) {
        int[] alike = devicesAlike(adapters).toArray();
        return alike.length == 0 ? 0 : alike[localRank % alike.length];
    }

    private static Adapter choose(List<? extends Adapter> adapters, int index) {
        if (index < 0 || index >= adapters.size()) {
            throw new BackendException("there is no device " + index + ". `nilas devices` lists those there are.");
        }
        Adapter adapter = adapters.get(index);
        adapter.whyUnusable().ifPresent(obstacle -> {
            throw new BackendException(adapter.name() + " " + obstacle + ".");
        });
        return adapter;
    }

    public static String referenceName() {
        return "Java " + Runtime.version().feature() + " on "
                + Runtime.getRuntime().availableProcessors() + " cores";
    }

    public String deviceName() {
        return device.map(Device::name).orElseGet(Engine::referenceName);
    }

    /** Waits for the device, and returns how long it has run kernels; 0 on the reference. */
    public double kernelSeconds() {
        return device.map(Device::totalKernelSeconds).orElse(0.0);
    }

    /** The reference is always double. */
    public Precision precision() {
        return device.map(Device::precision).orElse(Precision.DOUBLE);
    }

    @Override
    public String toString() {
        return backend + ": " + deviceName() + ", " + precision() + " precision";
    }

    @Override
    public void close() {
        device.ifPresent(Device::close);
    }
}
