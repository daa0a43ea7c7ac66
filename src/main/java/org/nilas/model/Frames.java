package org.nilas.model;

import java.time.Instant;
import java.util.Collection;
import java.util.List;

/** The frames that a run has written. */
public interface Frames {
    Instant start();

    /** The time of each, in seconds after the start. */
    double[] times();

    /** How many particles there are or have been. */
    int particles();

    boolean has(Variable variable);

    /** Every variable that the frames hold. */
    List<Variable> variables();

    /** Some variables of a frame, with its totals. */
    Snapshot snapshot(int frame, Collection<Variable> variables);
}
