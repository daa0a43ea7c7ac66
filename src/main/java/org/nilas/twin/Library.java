package org.nilas.twin;

import java.util.Optional;
import java.util.function.IntConsumer;
import org.nilas.device.Program;

/** The kernels of one file, to be paired with their twins. */
public final class Library {
    final Workspace workspace;
    final Optional<Program> program;

    Library(Workspace workspace, Optional<Program> program) {
        this.workspace = workspace;
        this.program = program;
    }

    /** Pairs a kernel with the method that does the same for one item. Its time counts toward {@code phase}. */
    public Routine routine(String kernel, String phase, IntConsumer twin) {
        return add(new Routine(this, kernel, phase, twin, false));
    }

    /** The same for a kernel whose work-items each take a lane's worth of items. */
    public Routine routineInLanes(String kernel, String phase, IntConsumer twin) {
        return add(new Routine(this, kernel, phase, twin, true));
    }

    private Routine add(Routine routine) {
        workspace.routines.add(routine);
        return routine;
    }
}
