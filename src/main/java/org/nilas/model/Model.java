package org.nilas.model;

import java.util.Map;
import org.nilas.geometry.Grid;

/** A simulation in progress. */
public interface Model {
    /** How many particles there are or have been. */
    int particles();

    /**
     * Takes steps until {@code step} of them are done.
     *
     * @throws RunException if the state goes bad
     */
    void advanceTo(long step);

    /** The state now, with deformation and means on the cells of {@code grid}. Taking it changes no later result. */
    Snapshot snapshot(Grid grid);

    /** Every step whose count is a multiple of this does all that any step does. */
    int cycle();

    /** The time spent so far in each phase of the steps. */
    Map<String, Double> phaseSeconds();
}
