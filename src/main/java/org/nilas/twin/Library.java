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
        Routine routine = new Routine(this, kernel, phase, twin);
        workspace.routines.add(routine);
        return routine;
    }
}
