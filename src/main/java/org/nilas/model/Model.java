package org.nilas.model;

import java.util.List;
import java.util.Map;
import org.nilas.compute.Archive;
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

    /** Hands the same to a sink. On several ranks, only the root's is given anything. */
    default void writeFrame(Grid grid, FrameSink sink) {
        sink.finish(snapshot(grid));
    }

    /** Saves all that the steps to come depend on, in a form that any back end can take up. */
    void save(Archive archive);

    /** Takes up what a model of the same case saved after some steps. It must be the first thing done with this one. */
    void restore(Archive.Saved saved, long step);

    /** Figures about how the work was shared among ranks, by name. */
    default Map<String, Double> facts() {
        return Map.of();
    }

    /** What each station sees now. Reading them changes no later result. */
    List<Reading> read(List<Station> stations);

    /** A step whose count is a multiple of this and a step that ends in a frame do, between them, all that any step does. */
    default int cycle() {
        return 1;
    }

    /** What its main kernels must do in a step from the present state, by their names. */
    default Map<String, Work> work() {
        return Map.of();
    }

    /** The time spent so far in each phase of the steps. */
    Map<String, Double> phaseSeconds();
}
