package org.nilas.compute;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.compute.device.Bindings;
import org.nilas.compute.device.KernelSource;

/**
 * A kernel and its reference method. On the reference it runs the method, and on a device the kernel. During an audit it runs
 * both from the device's own state, and compares every array that the kernel may write or that the method did write.
 */
public final class KernelPair {
    /** With fewer items than this, a light loop ends before a second thread could start. */
    static final int MANY_LIGHT_ITEMS = 1000;

    /** A step may launch a kernel hundreds of times on the same arrays, and its first launches show all that it does. */
    private static final int AUDITS_A_STEP = 6;

    /** PoCL compiles a kernel again when it first gets this many work-items, but that version serves fewer too. */
    private static final int WARM_UP_WORK_ITEMS = 1 << 16;

    final String kernel;
    final String phase;
    private final KernelModule module;
    private final Workspace workspace;
    private final List<KernelSource.Parameter> parameters;
    private final IntConsumer reference;
    private final Bindings bindings = new Bindings();
    private final Map<String, Consumer<Audit.Output>> checks = new HashMap<>();
    private IntUnaryOperator workItems = items -> items;
    private boolean warm;

    KernelPair(KernelModule module, String kernel, String phase, IntConsumer reference) {
        this.module = module;
        this.kernel = kernel;
        this.phase = phase;
        this.reference = reference;
        workspace = module.workspace;
        parameters = module.program.map(compiled -> compiled.parameters(kernel)).orElse(List.of());
    }

    /** Runs a reference method for each item, on all cores if there are at least {@code many}. */
    public static void forEach(int items, int many, IntConsumer method) {
        IntStream all = IntStream.range(0, items);
        (items < many ? all : all.parallel()).forEach(method);
    }

    /** Says that each work-item of the kernel takes as many items as the device has lanes. */
    public KernelPair inLanes() {
        return withWorkItems(items -> (items + workspace.lanes() - 1) / workspace.lanes());
    }

    /** Says how many work-items the kernel needs for a number of items. */
    public KernelPair withWorkItems(IntUnaryOperator count) {
        workItems = count;
        return this;
    }

    /**
     * Replaces the comparison of one output, where that is a set or derived data. Inside the check, an array's {@code get} gives
     * what the reference made, and its {@code read} what the kernel made.
     */
    public KernelPair comparing(String parameter, Consumer<Audit.Output> check) {
        checks.put(parameter, check);
        return this;
    }

    /** Says that it is not to be launched early: its arguments are bound only when it runs, or it may never run. */
    public KernelPair withoutWarmUp() {
        warm = true;
        return this;
    }

    public void run(int items) {
        run(0, items);
    }

    /** Runs only the items from {@code first} on. The kernel must add the scalar {@code firstItem} to its work-item's number. */
    public void run(int first, int items) {
        workspace.firstItem.set(first);
        if (module.program.isEmpty()) {
            workspace.time(phase, () -> reference.accept(items));
        } else if (workspace.isAuditing()
                && workspace.audit().orElseThrow().countLaunch(List.of(this, outputFields())) <= AUDITS_A_STEP) {
            runBoth(items, workspace.audit().orElseThrow());
        } else {
            launch(items, workItems.applyAsInt(items - first));
        }
    }

    /** Launches the kernel with nothing to do, since some drivers compile it only then. */
    void warmUp() {
        if (module.program.isPresent() && !warm) {
            launch(0, WARM_UP_WORK_ITEMS);
        }
    }

    private void runBoth(int items, Audit audit) {
        Set<FieldArray> arrays = new LinkedHashSet<>(workspace.arrays.values());
        parameters.stream().filter(KernelSource.Parameter::array).forEach(parameter -> arrays.add(array(parameter)));
        outputs().map(this::array).filter(array -> array.temporary).forEach(FieldArray::release);
        arrays.forEach(FieldArray::fetch);
        Map<String, double[]> before = new HashMap<>();
        outputs().forEach(output -> before.put(output.name(), array(output).readNumbers(0, array(output).capacity)));
        reference.accept(items);
        launch(items, workItems.applyAsInt(items));
        for (KernelSource.Parameter parameter : outputs().toList()) {
            FieldArray array = array(parameter);
            arrays.remove(array);
            checks.getOrDefault(
                            parameter.name(),
                            output -> FieldComparison.compare(
                                    array, Objects.requireNonNull(before.get(parameter.name())), output))
                    .accept(audit.output(kernel, parameter.name(), array.field()));
        }
        for (FieldArray array : arrays) {
            if (array.changedOnHost) {
                array.fetched = false;
                FieldComparison.compare(
                        array,
                        array.readNumbers(0, array.capacity),
                        audit.output(kernel, array.field().name(), array.field()));
            }
        }
    }

    private Stream<KernelSource.Parameter> outputs() {
        return parameters.stream().filter(parameter -> parameter.array() && !parameter.readOnly());
    }

    private List<String> outputFields() {
        return outputs().map(output -> array(output).field().name()).toList();
    }

    private FieldArray array(KernelSource.Parameter parameter) {
        return Objects.requireNonNull(
                module.aliases.getOrDefault(parameter.name(), workspace.arrays.get(parameter.name())),
                parameter.name());
    }

    private void launch(int items, int threads) {
        for (KernelSource.Parameter parameter : parameters) {
            String name = parameter.name();
            if (parameter.array()) {
                FieldArray array = array(parameter);
                array.fetched &= parameter.readOnly();
                bindings.with(name, array.buffer.orElseThrow());
            } else {
                Scalar scalar = Objects.requireNonNull(workspace.scalars.get(name), name);
                bindings.with(name, scalar.get()).with(name, scalar.whole());
            }
        }
        warm |= threads > 0;
        module.program.orElseThrow().launch(kernel, items, threads, bindings);
    }
}
