package org.nilas.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.nilas.compute.Audit;
import org.nilas.compute.Field;
import org.nilas.compute.device.Argument;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Dialect;
import org.nilas.compute.device.Kernel;
import org.nilas.compute.device.KernelSource;
import org.nilas.compute.device.Memory;
import org.nilas.compute.device.Tampered;
import org.nilas.run.Plan;

/** A device that watches what audited kernels write, and can spoil one component of it by 1%. It compiles each source once. */
final class ErrorPlanter extends Tampered {
    private final Map<Memory, Long> sizes = new IdentityHashMap<>();
    private final Map<String, Map<String, Kernel>> compiled = new HashMap<>();
    private final Map<Array, BitSet> changedWords = new HashMap<>();
    private Audit audit;
    private Target target;

    /** An array parameter that a kernel may write. */
    record Array(String kernel, String parameter) {}

    /** One component of the rows of an array. With {@code unwritten}, it is a flag that a sound run never raises. */
    record Target(Array array, Field field, int component, boolean unwritten) {
        @Override
        public String toString() {
            return array.kernel() + " " + array.parameter() + " " + field.label(component);
        }
    }

    ErrorPlanter(Device device) {
        super(device, source -> source);
    }

    /** Runs a sound comparison, and returns the components that the kernels changed in it. */
    List<Target> findTargets(Plan plan) {
        changedWords.clear();
        assertThat(compare(plan, null).failure()).isEmpty();
        List<Target> targets = new ArrayList<>();
        changedWords.forEach((array, words) -> {
            Field field = fieldOf(array);
            int wordsInValue = field.type().bytes(precision()) / Integer.BYTES;
            words.stream()
                    .map(word -> word / wordsInValue % field.width())
                    .distinct()
                    .filter(component -> field.components().get(component).role() != Field.Role.PADDING)
                    .forEach(component -> targets.add(new Target(array, field, component, false)));
            if (words.isEmpty()) {
                targets.add(new Target(array, field, 0, true));
            }
        });
        return targets;
    }

    /** The store's kernels move fields of any type, which are then spoiled as plain words. */
    private Field fieldOf(Array array) {
        List<Field> fields = audit.outputs().stream()
                .filter(output -> array.equals(new Array(output.kernel(), output.parameter())))
                .map(output -> output.field().named(array.parameter()))
                .distinct()
                .toList();
        assertThat(fields).as("comparisons of %s", array).isNotEmpty();
        return fields.size() == 1 ? fields.get(0) : Field.integer(array.parameter());
    }

    Comparison compare(Plan plan, Target spoiled) {
        target = spoiled;
        audit = new Audit(Comparer.tolerance(precision()));
        Comparison comparison = Comparer.compare(plan, this, audit);
        sizes.keySet().forEach(Memory::close);
        sizes.clear();
        return comparison;
    }

    @Override
    public Memory allocate(long bytes) {
        Memory memory = super.allocate(bytes);
        sizes.put(memory, bytes);
        return memory;
    }

    @Override
    public Map<String, Kernel> compile(KernelSource source) {
        return compiled.computeIfAbsent(source.text(Dialect.OPENCL, precision(), lanes()), text -> {
            Map<String, List<KernelSource.Parameter>> parameters = source.kernels();
            Map<String, Kernel> kernels = new HashMap<>(super.compile(source));
            kernels.replaceAll((name, kernel) -> (items, arguments) ->
                    launch(name, parameters.get(name), arguments, () -> kernel.launch(items, arguments)));
            return kernels;
        });
    }

    private void launch(
            String kernel, List<KernelSource.Parameter> parameters, List<Argument> arguments, Runnable launch) {
        Map<Array, Memory> watched = new HashMap<>();
        for (int index = 0; index < parameters.size() && audit.isActive(); index++) {
            Array array = new Array(kernel, parameters.get(index).name());
            if (arguments.get(index) instanceof Argument.Address address
                    && !parameters.get(index).readOnly()
                    && (target == null || target.array().equals(array))) {
                watched.put(array, address.memory());
            }
        }
        // A launch with no items only has the driver compile the kernel.
        if (arguments.get(0).equals(new Argument.Int32(0))) {
            watched.clear();
        }
        Map<Array, ByteBuffer> before = new HashMap<>();
        watched.forEach((array, memory) -> before.put(array, read(memory)));
        launch.run();
        watched.forEach((array, memory) -> {
            ByteBuffer old = before.get(array);
            ByteBuffer now = read(memory);
            if (target == null) {
                IntStream.range(0, now.capacity() / Integer.BYTES)
                        .filter(word -> now.getInt(Integer.BYTES * word) != old.getInt(Integer.BYTES * word))
                        .forEach(changedWords.computeIfAbsent(array, key -> new BitSet())::set);
            } else {
                spoil(old, now);
                memory.write(0, now);
            }
        });
    }

    private ByteBuffer read(Memory memory) {
        ByteBuffer bytes =
                ByteBuffer.allocateDirect(Math.toIntExact(sizes.get(memory))).order(ByteOrder.nativeOrder());
        memory.read(0, bytes);
        return bytes.clear();
    }

    /** A coordinate, or a value that was set to zero, is off by 1% of its change. */
    private static double spoiled(double old, double now, boolean coordinate) {
        return now + 0.01 * (coordinate || now == 0 ? now - old : now);
    }

    /** Adds 1% to each changed value, and to a whole number at least 1. */
    private void spoil(ByteBuffer old, ByteBuffer now) {
        Field field = target.field();
        int size = field.type().bytes(precision());
        boolean coordinate = field.components().get(target.component()).role() == Field.Role.COORDINATE;
        for (int at = size * target.component(); at + size <= now.capacity(); at += size * field.width()) {
            if (old.slice(at, size).equals(now.slice(at, size)) && !(target.unwritten() && at == 0)) {
                continue;
            }
            if (field.type().isInteger()) {
                now.putInt(at, now.getInt(at) + Math.max(1, now.getInt(at) / 100));
            } else if (size == Float.BYTES) {
                now.putFloat(at, (float) spoiled(old.getFloat(at), now.getFloat(at), coordinate));
            } else {
                now.putDouble(at, spoiled(old.getDouble(at), now.getDouble(at), coordinate));
            }
        }
    }
}
