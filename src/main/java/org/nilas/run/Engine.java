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
 * A back end and device, chosen and open.
 *
 * @param device absent on the reference
 * @param passedOver why {@code auto} did not take each back end that it prefers to this one
 */
public record Engine(Backend backend, Optional<Device> device, List<String> passedOver) implements AutoCloseable {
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

    /** A back end that is asked for by name never falls back, and nor does {@code auto} once a device number is given. */
    public static Engine open(Backend wanted, OptionalInt number, Precision precision) {
        return open(wanted, number, precision, 0);
    }

    /** The same on each rank. Those of one node take its devices in turn, unless a number is given. */
    public static Engine open(Backend wanted, OptionalInt number, Precision precision, Communicator world) {
        Engine engine = open(wanted, number, precision, world.localRank());
        int kind = DEVICE_BACKENDS.indexOf(engine.backend());
        double[] range = world.greatest(kind, -kind);
        if (range[0] != -range[1]) {
            throw new BackendException(
                    "the ranks found different back ends. Name one with --backend, to learn which node lacks it.");
        }
        return engine;
    }

    private static Engine open(Backend wanted, OptionalInt number, Precision precision, int turn) {
        if (wanted == Backend.REFERENCE) {
            if (number.isPresent()) {
                throw new InputException("the reference has no devices. Remove --device, or choose another --backend.");
            }
            return reference();
        }
        List<String> reasons = new ArrayList<>();
        for (Backend backend : wanted == Backend.AUTO ? DEVICE_BACKENDS : List.of(wanted)) {
            try {
                List<? extends Adapter> found = adapters(backend);
                return new Engine(
                        backend,
                        Optional.of(choose(found, number.orElse(inTurn(found, turn)))
                                .open(precision)),
                        reasons);
            } catch (BackendException exception) {
                reasons.add(backend + " is not available: " + exception.getMessage());
            }
        }
        if (wanted != Backend.AUTO || number.isPresent()) {
            throw new BackendException(reasons.get(reasons.size() - 1));
        }
        return new Engine(Backend.REFERENCE, Optional.empty(), reasons);
    }

    public static Engine reference() {
        return new Engine(Backend.REFERENCE, Optional.empty(), List.of());
    }

    /** Of the usable devices that are like the best, so that no rank falls to a CPU beside the GPUs. */
    static int inTurn(List<? extends Adapter> adapters, int turn) {
        int[] usable = IntStream.range(0, adapters.size())
                .filter(each -> adapters.get(each).obstacle().isEmpty())
                .toArray();
        int[] alike = Arrays.stream(usable)
                .filter(each ->
                        adapters.get(each).name().equals(adapters.get(usable[0]).name()))
                .toArray();
        return alike.length == 0 ? 0 : alike[turn % alike.length];
    }

    private static Adapter choose(List<? extends Adapter> adapters, int index) {
        if (index < 0 || index >= adapters.size()) {
            throw new BackendException("there is no device " + index + ". `nilas devices` lists those there are.");
        }
        Adapter adapter = adapters.get(index);
        adapter.obstacle().ifPresent(obstacle -> {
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
