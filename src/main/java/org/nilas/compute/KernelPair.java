package org.nilas.compute;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.nilas.compute.device.Bindings;
import org.nilas.compute.device.KernelSource;
import org.nilas.compute.device.Program;

/** A kernel and its twin. */
public final class KernelPair {
    /** Fewer items stay on one thread, where they are done before another could start. */
    private static final int FEWEST_IN_PARALLEL = 1000;

    /** A step may launch a kernel hundreds of times, and its first launches show all that it does. */
    private static final int AUDITS_A_STEP = 4;

    final String kernel;
    final String phase;

    private final Workspace workspace;
    private final Optional<Program> program;
    private final List<KernelSource.Parameter> parameters;
    private final IntConsumer twin;
    private final boolean inLanes;
    private final Bindings bindings = new Bindings();
    private long auditedStep = -1;
    private int audits;

    KernelPair(KernelModule library, String kernel, String phase, IntConsumer twin, boolean inLanes) {
        this.inLanes = inLanes;
        this.kernel = kernel;
        this.phase = phase;
        this.twin = twin;
        workspace = library.workspace;
        program = library.program;
        parameters = program.map(compiled -> compiled.parameters(kernel)).orElse(List.of());
    }

    public void run(int items) {
        if (program.isEmpty()) {
            workspace.stopwatch.time(phase, () -> runTwin(items));
        } else if (isAudited()) {
            parameters.stream()
                    .filter(KernelSource.Parameter::array)
                    .forEach(parameter -> store(parameter).fetch());
            runTwin(items);
            launch(program.get(), items);
            parameters.stream()
                    .filter(parameter -> parameter.array() && !parameter.readOnly())
                    .forEach(parameter ->
                            store(parameter).check(workspace.audit().orElseThrow(), kernel, parameter.name(), items));
        } else {
            launch(program.get(), items);
        }
    }

    private void launch(Program compiled, int items) {
        if (inLanes) {
            compiled.launchInLanes(kernel, items, bound());
        } else {
            compiled.launch(kernel, items, bound());
        }
    }

    void warmUp() {
        program.ifPresent(compiled -> compiled.warmUp(kernel, bound()));
    }

    private void runTwin(int items) {
        IntStream all = IntStream.range(0, items);
        (items < FEWEST_IN_PARALLEL ? all : all.parallel()).forEach(twin);
    }

    private boolean isAudited() {
        Optional<Audit> audit = workspace.audit().filter(Audit::isActive);
        if (audit.isEmpty()) {
            return false;
        }
        audits = audit.get().step() == auditedStep ? audits + 1 : 1;
        auditedStep = audit.get().step();
        return audits <= AUDITS_A_STEP;
    }

    private FieldArray store(KernelSource.Parameter parameter) {
        return Objects.requireNonNull(workspace.stores.get(parameter.name()), parameter.name());
    }

    private Bindings bound() {
        for (KernelSource.Parameter parameter : parameters) {
            String name = parameter.name();
            if (parameter.array()) {
                bindings.with(name, store(parameter).buffer.orElseThrow());
            } else {
                Scalar scalar = Objects.requireNonNull(workspace.scalars.get(name), name);
                bindings.with(name, scalar.get()).with(name, scalar.whole());
            }
        }
        return bindings;
    }
}
