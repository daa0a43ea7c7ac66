package org.nilas.model;

import java.util.Map;
import org.nilas.compute.Workspace;

/** A method with its initial state, which is computed on the host and is the same for every back end. */
public interface Setup {
    /** The longest time step that is known to be stable, s. */
    double stableStep();

    /** How many particles there are at the start; or cells, in a method that has no particles. */
    int count();

    /** The word for what {@link #count} counts, such as "floe". */
    String noun();

    /** A summary of the set-up for the user, as labelled rows. */
    Map<String, String> description();

    /** An estimate of the memory needed in double precision, on a device or on the reference. */
    long stateBytes();

    /** Whether the method runs any kernels on a device. */
    default boolean hasKernels() {
        return true;
    }

    /** Frees what only {@link #start} needs, which may not be called again. */
    default void freeInitialState() {}

    Model start(Schedule schedule, Workspace workspace);
}
