package org.nilas.model;

import java.util.Map;
import org.nilas.compute.Workspace;

/** A method with its first state worked out on the host, the same for every back end. */
public interface Setup {
    /** The longest time step that is known to be safe, s. */
    double stableStep();

    /** How many particles there are at the start; or cells, in a method that has no particles. */
    int count();

    /** What one of those is called. */
    String noun();

    /** Rows that tell a user what would run, by label. */
    Map<String, String> description();

    /** An estimate in double precision, of the device's memory or else the reference's. */
    long stateBytes();

    /** Whether a device would have anything to do. */
    default boolean hasKernels() {
        return true;
    }

    Model start(Schedule schedule, Workspace workspace);
}
