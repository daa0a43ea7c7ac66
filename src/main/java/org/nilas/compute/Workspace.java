package org.nilas.compute;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.nilas.compute.device.Buffer;
import org.nilas.compute.device.Constants;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Element;
import org.nilas.compute.device.KernelSource;
import org.nilas.compute.device.Precision;
import org.nilas.compute.device.Program;
import org.nilas.compute.device.Trace;

/** The arrays, scalars and kernels of one model, by the names that the kernels use, on a device or else in Java. */
public final class Workspace {
    /** The phase of the kernels that sort, scan and list. */
    public static final String SORTING = "neighbors";

    /** The phase of the kernels whose time is measured with what they serve, such as output. {@link #seconds()} leaves it out. */
    public static final String OBSERVING = "observing";

    final Map<String, FieldArray> arrays = new LinkedHashMap<>();
    final Map<String, Scalar> scalars = new HashMap<>();
    final List<KernelPair> pairs = new ArrayList<>();
    final Scalar firstItem = scalar("firstItem");
    private final Stopwatch stopwatch;
    private final Optional<Device> device;
    private final Optional<Audit> audit;
    private final Map<String, Program> programs = new HashMap<>();
    private final Map<String, Archived> kept = new LinkedHashMap<>();
    private final Optional<Buffer> scratch;
    private final Optional<Buffer> messages;
    private @Nullable PrefixSum prefixSum;

    private record Archived(Consumer<Archive> save, Consumer<Archive.Saved> restore) {}

    /** With an audit, kernels are checked against the reference whenever it is active. */
    public Workspace(Optional<Device> device, Optional<Audit> audit) {
        this(device, audit, Trace.NONE);
    }

    public Workspace(Optional<Device> device, Optional<Audit> audit, Trace trace) {
        stopwatch = new Stopwatch(trace);
        device.ifPresent(open -> open.traceTo(trace));
        this.device = device;
        this.audit = audit;
        scratch = device.map(open -> new Buffer(open, Element.INT, 1));
        messages = device.map(open -> new Buffer(open, Element.INT, 1));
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

    public int rowBytes(Field field) {
        return field.width() * field.type().bytes(device.map(Device::precision).orElse(Precision.DOUBLE));
    }

    public Optional<Audit> audit() {
        return audit;
    }

    public boolean isAuditing() {
        return audit.isPresent() && audit.get().isActive();
    }

    /** A new array of zeros, which kernels know by the field's name. */
    public RealArray reals(Field field, long rows) {
        return declare(new RealArray(field, device.map(open -> new Buffer(open, field.type(), 0))), rows);
    }

    /** A new array of zeros, which kernels know by the field's name. */
    public IntArray integers(Field field, long rows) {
        return declare(new IntArray(field, device.map(open -> new Buffer(open, Element.INT, 0))), rows);
    }

    private <T extends FieldArray> T declare(T array, long rows) {
        if (array.field().type().isInteger() != array instanceof IntArray) {
            throw new IllegalArgumentException(array.field() + " has the wrong type");
        }
        array.reserve(Math.max(1, rows));
        if (arrays.putIfAbsent(array.field().name(), array) != null) {
            throw new IllegalArgumentException(array.field().name() + " is taken");
        }
        return array;
    }

    /** A nameless array with any contents. On a device it shares its memory with all others, so it lasts until the next call. */
    public FieldArray temporary(Field field, int rows) {
        return viewOf(scratch, field, rows);
    }

    /** The same for values on their way to or from the host. These have a memory of their own, so that a temporary can be read. */
    public FieldArray message(Field field, int rows) {
        return viewOf(messages, field, rows);
    }

    private static FieldArray viewOf(Optional<Buffer> memory, Field field, int rows) {
        Optional<Buffer> view = memory.map(shared -> shared.viewFor(field.type(), (long) rows * field.width()));
        FieldArray array = field.type().isInteger() ? new IntArray(field, view) : new RealArray(field, view);
        if (view.isPresent()) {
            array.capacity = rows;
        } else {
            array.reserve(rows);
        }
        return array;
    }

    /** A named array that lies in the memory of {@link #temporary}, and so lasts only until another one there is written. */
    public RealArray temporaryReals(Field field, long rows) {
        return declareTemporary(new RealArray(field, scratch.map(shared -> shared.viewFor(field.type(), 0))), rows);
    }

    /** The same for whole numbers. */
    public IntArray temporaryIntegers(Field field, long rows) {
        return declareTemporary(new IntArray(field, scratch.map(shared -> shared.viewFor(Element.INT, 0))), rows);
    }

    private <T extends FieldArray> T declareTemporary(T array, long rows) {
        array.temporary = true;
        return declare(array, rows);
    }

    /** The scalar of a name, which all who ask for it share. */
    public Scalar scalar(String name) {
        return scalars.computeIfAbsent(name, key -> new Scalar());
    }

    /** The kernels of a file under kernels/. A file is compiled once for each set of constants. */
    public KernelModule load(String file, Constants constants) {
        return new KernelModule(
                this,
                device.map(open -> programs.computeIfAbsent(
                        file + constants.text(), key -> new Program(open, KernelSource.load(file, constants)))));
    }

    /** Turns the first counts into the starts of their runs. The array needs one more row, which becomes the total and is returned. */
    public int countsToStarts(IntArray counts, int length) {
        scan(counts, length);
        return counts.read(length, 1)[0];
    }

    /** The same without waiting for the total. */
    public void scan(IntArray counts, int length) {
        prefixSum = prefixSum == null ? new PrefixSum(this) : prefixSum;
        prefixSum.scan(counts, length + 1, 0);
    }

    /** Saves an array of fixed length, such as one over cells, under a name that the checkpoint's format fixes. */
    public Workspace keep(String name, FieldArray array) {
        int piece = Math.max(1, Archive.PIECE / array.width);
        return keep(
                name,
                new Archived(
                        archive -> {
                            for (long first = 0; first < array.capacity; first += piece) {
                                archive.append(name, array.readNumbers((int) first, (int)
                                        Math.min(piece, array.capacity - first)));
                            }
                        },
                        saved -> {
                            long rows = Math.min(array.capacity, saved.length(name) / array.width);
                            for (long first = 0; first < rows; first += piece) {
                                array.writeNumbers(
                                        (int) first,
                                        saved.read(
                                                name,
                                                first * array.width,
                                                (int) Math.min(piece, rows - first) * array.width));
                            }
                        }));
    }

    /** The same, for an array that stays zero when an older checkpoint lacks it. */
    public Workspace keepOrZero(String name, FieldArray array) {
        Archived whole = Objects.requireNonNull(keep(name, array).kept.get(name));
        return keep(name, new Archived(whole.save(), saved -> {
            if (saved.has(name)) {
                whole.restore().accept(saved);
            }
        }));
    }

    /** Saves a number that the host holds. */
    public Workspace keep(String name, DoubleSupplier value, DoubleConsumer restore) {
        return keep(
                name,
                new Archived(
                        archive -> archive.append(name, value.getAsDouble()),
                        saved -> restore.accept(saved.read(name)[0])));
    }

    private Workspace keep(String name, Archived item) {
        kept.put(name, item);
        return this;
    }

    /** Saves what was given to {@code keep}. Particle stores save themselves. */
    public void save(Archive archive) {
        kept.values().forEach(item -> item.save().accept(archive));
    }

    public void restore(Archive.Saved saved) {
        kept.values().forEach(item -> item.restore().accept(saved));
    }

    /** Has the driver finish compiling every kernel, so that no step is charged for it. */
    public void warmUp() {
        pairs.forEach(KernelPair::warmUp);
    }

    /** Times work that the host does for the steps. */
    public <T> T measure(String phase, Supplier<T> work) {
        return stopwatch.measure(phase, work);
    }

    public void time(String phase, Runnable work) {
        stopwatch.time(phase, work);
    }

    /** The time spent so far, by phase. */
    public Map<String, Double> seconds() {
        Map<String, Double> seconds = stopwatch.seconds();
        Map<String, String> phases = new HashMap<>();
        pairs.forEach(pair -> phases.put(pair.kernel, pair.phase));
        device.ifPresent(open -> open.kernelSeconds()
                .forEach((kernel, time) -> seconds.merge(phases.getOrDefault(kernel, OBSERVING), time, Double::sum)));
        seconds.remove(OBSERVING);
        return seconds;
    }
}
