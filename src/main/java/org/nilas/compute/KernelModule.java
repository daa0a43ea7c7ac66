package org.nilas.compute;

import java.util.Optional;
import java.util.function.IntConsumer;
import org.nilas.compute.device.Program;

/** The kernels of one file, to be paired with their twins. */
public final class KernelModule {
    final Workspace workspace;
    final Optional<Program> program;

    KernelModule(Workspace workspace, Optional<Program> program) {
        this.workspace = workspace;
        this.program = program;
    }

    /** Pairs a kernel with the method that does the same for one item. Its time counts toward {@code phase}. */
    public KernelPair routine(String kernel, String phase, IntConsumer twin) {
        return add(new KernelPair(this, kernel, phase, twin, false));
    }

    /** The same for a kernel whose work-items each take a lane's worth of items. */
    public KernelPair routineInLanes(String kernel, String phase, IntConsumer twin) {
        return add(new KernelPair(this, kernel, phase, twin, true));
    }

    private KernelPair add(KernelPair routine) {
        workspace.routines.add(routine);
        return routine;
    }
}
