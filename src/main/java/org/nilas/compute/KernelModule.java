package org.nilas.compute;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;
import org.nilas.compute.device.Program;

/** The kernels of one file, to be paired with their reference methods. */
public final class KernelModule {
    final Workspace workspace;
    final Optional<Program> program;
    final Map<String, FieldArray> aliases = new HashMap<>();

    KernelModule(Workspace workspace, Optional<Program> program) {
        this.workspace = workspace;
        this.program = program;
    }

    /** Binds a parameter of these kernels to an array that has another name in the workspace, or none. */
    public KernelModule bind(String parameter, FieldArray array) {
        aliases.put(parameter, array);
        return this;
    }

    /** Pairs a kernel with the Java method that does the same for one item. Its time counts toward {@code phase}. */
    public KernelPair pair(String kernel, String phase, IntConsumer forOneItem) {
        return pairWhole(kernel, phase, items -> {
            int first = workspace.firstItem.whole();
            KernelPair.forEach(items - first, KernelPair.MANY_LIGHT_ITEMS, index -> forOneItem.accept(first + index));
        });
    }

    /** Pairs a kernel with a Java method that is given the number of items, and does them all. */
    public KernelPair pairWhole(String kernel, String phase, IntConsumer forAllItems) {
        KernelPair pair = new KernelPair(this, kernel, phase, forAllItems);
        workspace.pairs.add(pair);
        return pair;
    }

    /** A kernel that only makes derived data for other kernels. Each of its outputs needs {@link KernelPair#comparing}. */
    public KernelPair deviceOnly(String kernel, String phase) {
        return pairWhole(kernel, phase, items -> {});
    }
}
