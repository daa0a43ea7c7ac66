package org.nilas.compute;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.nilas.compute.device.Buffer;
import org.nilas.compute.device.Constants;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Element;
import org.nilas.compute.device.KernelSource;
import org.nilas.compute.device.Precision;
import org.nilas.compute.device.Program;
import org.nilas.fault.RunException;

/** The arrays of one model, by the names that its kernels give them, on a device or else in Java. */
public final class Workspace {
    /** The phase of the kernels that no model names, which are those that sort and scan. */
    public static final String SORTING = "neighbors";

    /** The phase of the kernels that only prepare output. It is timed with that, and left out of {@link #seconds()}. */
    public static final String OBSERVING = "observing";

    private static final long MOST_VALUES = Integer.MAX_VALUE - 16;

    final Stopwatch stopwatch = new Stopwatch();
    final Map<String, FieldArray> stores = new HashMap<>();
    final Map<String, Scalar> scalars = new HashMap<>();
    final List<KernelPair> routines = new ArrayList<>();

    private final Optional<Device> device;
    private final Optional<Audit> audit;
    private final Map<String, FieldArray> kept = new LinkedHashMap<>();
    private final Map<String, Counter> counters = new LinkedHashMap<>();
    private @Nullable DeviceArrays arrays;

    private record Counter(DoubleSupplier value, DoubleConsumer restore) {}

    /** With an audit, kernels are checked against their twins whenever it is active. */
    public Workspace(Optional<Device> device, Optional<Audit> audit) {
        this.device = device;
        this.audit = audit;
    }

    public Optional<Device> device() {
        return device;
    }

    /** How many items a work-item takes in a kernel that uses lanes; 1 on the reference. */
    public int lanes() {
        return device.map(Device::lanes).orElse(1);
    }

    /** The size of a {@code real}. */
    public int realBytes() {
        return Element.REAL.bytes(device.map(Device::precision).orElse(Precision.DOUBLE));
    }

    public Optional<Audit> audit() {
        return audit;
    }

    static int checkedLength(long length, Element element) {
        if (length * element.components() > MOST_VALUES) {
            throw new RunException(
                    "the case needs an array of more than two billion values. Use a coarser domain.resolution.");
        }
        return (int) length;
    }

    /** A new array of zeros. */
    public RealArray numbers(String name, Element element, long length) {
        int checked = checkedLength(length, element);
        return named(name, new RealArray(element, checked, device.map(open -> new Buffer(open, element, checked))));
    }

    /** A new array of zeros. */
    public IntArray integers(String name, long length) {
        int checked = checkedLength(length, Element.INT);
        return named(name, new IntArray(checked, device.map(open -> new Buffer(open, Element.INT, checked))));
    }

    /** Takes over a buffer that something else has made on the device. */
    public RealArray adoptNumbers(Buffer buffer, int length) {
        return new RealArray(buffer.element(), length, Optional.of(buffer));
    }

    /** Takes over a buffer that something else has made on the device. */
    public IntArray adoptIntegers(Buffer buffer, int length) {
        return new IntArray(length, Optional.of(buffer));
    }

    /** Gives an array a further name. */
    public <T extends FieldArray> T named(String name, T store) {
        if (stores.putIfAbsent(name, store) != null) {
            throw new IllegalArgumentException(name + " is taken");
        }
        return store;
    }

    /** The scalar of a name, which all who ask for it share. */
    public Scalar scalar(String name) {
        return scalars.computeIfAbsent(name, key -> new Scalar());
    }

    /** The kernels of a file under kernels/. */
    public KernelModule load(String file, Constants constants) {
        return new KernelModule(this, device.map(open -> new Program(open, KernelSource.load(file, constants))));
    }

    /** Turns the counts of some buckets into their starts, and returns the total, which the next element then holds. */
    public int countsToStarts(IntArray counts, int buckets) {
        if (device.isEmpty()) {
            return counts.countsToStarts(buckets);
        }
        arrays = arrays == null ? new DeviceArrays(device.get()) : arrays;
        return arrays.countsToStarts(counts.buffer.orElseThrow(), buckets);
    }

    /** Makes an array part of the saved state, under a name that the checkpoint's format fixes. */
    public Workspace keep(String name, FieldArray store) {
        kept.put(name, store);
        return this;
    }

    /** The same for a number on the host. These are restored first, so they can make room in the arrays. */
    public Workspace keep(String name, DoubleSupplier value, DoubleConsumer restore) {
        counters.put(name, new Counter(value, restore));
        return this;
    }

    public void save(Archive archive) {
        counters.forEach((name, counter) -> archive.append(name, counter.value().getAsDouble()));
        kept.forEach((name, store) -> store.save(archive, name));
    }

    public void restore(Archive.Saved saved) {
        counters.forEach((name, counter) -> counter.restore().accept(saved.read(name)[0]));
        kept.forEach((name, store) -> store.restore(saved, name));
    }

    /** Has the driver finish compiling every kernel, so that no step is charged for it. */
    public void warmUp() {
        routines.forEach(KernelPair::warmUp);
    }

    /** Times work that the host does for the steps. */
    public <T> T measure(String phase, Supplier<T> work) {
        return stopwatch.measure(phase, work);
    }

    public void time(String phase, Runnable work) {
        stopwatch.time(phase, work);
    }

    /** The time spent so far by phase; {@code otherPhase} names that of each kernel that has no routine. */
    public Map<String, Double> seconds(UnaryOperator<String> otherPhase) {
        Map<String, Double> seconds = stopwatch.seconds();
        device.ifPresent(open -> open.kernelSeconds()
                .forEach((kernel, time) -> seconds.merge(
                        routines.stream()
                                .filter(routine -> routine.kernel.equals(kernel))
                                .map(routine -> routine.phase)
                                .findFirst()
                                .orElseGet(() -> otherPhase.apply(kernel)),
                        time,
                        Double::sum)));
        seconds.remove(OBSERVING);
        return seconds;
    }

    public Map<String, Double> seconds() {
        return seconds(kernel -> SORTING);
    }
}
