package org.nilas.model;

import java.time.Instant;
import java.util.Collection;
import java.util.List;

/** The frames that a run has written. */
public interface Frames {
    Instant start();

    /** The time of each frame, in seconds after the start. */
    double[] times();

    /** The number of particle ids used, including those of particles that no longer exist. */
    int particles();

    boolean has(Variable variable);

    /** Every variable that the frames hold. */
    List<Variable> variables();

    /** Some variables of a frame, with its totals. */
    Snapshot snapshot(int frame, Collection<Variable> variables);
}
