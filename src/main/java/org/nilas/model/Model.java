package org.nilas.model;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.nilas.compute.Archive;
import org.nilas.geometry.Grid;

/** A simulation in progress. */
public interface Model {
    /** The number of particle ids used, including those of particles that no longer exist. */
    int particles();

    /**
     * Takes steps until {@code step} of them are done.
     *
     * @throws RunException if the run becomes unstable or its state invalid
     */
    void advanceTo(long step);

    /** Goes on from the present step by another schedule, which starts there. Its steps may be no longer than the first one's. */
    void reschedule(Schedule next);

    /** Ends an interval of some seconds. Frames then give the mean fluxes over it, if the case asks for them. */
    default void closeInterval(double seconds) {}

    /** Some variables of the particles, which may cost much less than a frame. It is for one rank. */
    default Snapshot particles(Grid grid, Set<Variable> wanted) {
        return FrameSink.collect(sink -> writeFrame(grid, sink.only(wanted::contains)));
    }

    /** The state now, with deformation and means on the cells of {@code grid}. Taking it changes no later result. */
    Snapshot snapshot(Grid grid);

    /** Writes the same as {@link #snapshot} to a sink. On several ranks, only the root's sink receives anything. */
    default void writeFrame(Grid grid, FrameSink sink) {
        sink.finish(snapshot(grid));
    }

    /** The totals of a frame now, at less cost. On several ranks, only the root gets them. */
    default Map<Total, Double> totals(Grid grid) {
        return FrameSink.collect(sink -> writeFrame(grid, sink.only(variable -> false)))
                .totals();
    }

    /** What its frames can hold in particles.nc. */
    default Set<Variable> particleVariables() {
        return Set.of();
    }

    /** Saves everything that later steps depend on, in a form that any back end can restore. */
    void save(Archive archive);

    /** Restores what a model of the same case saved after {@code step} steps. It must be the first call on this model. */
    void restore(Archive.Saved saved, long step);

    /** Statistics of the domain decomposition, by name. */
    default Map<String, Double> facts() {
        return Map.of();
    }

    /** The loads on its ships and platforms since the last call. */
    default List<BodyLoad> takeLoads() {
        return List.of();
    }

    /** The present values at each station. Reading them changes no later result. */
    List<Reading> read(List<Station> stations);

    /**
     * The period, in steps, of occasional work. A step whose number is a multiple of it, and one that ends in a frame, together run
     * every kernel.
     */
    default int workPeriod() {
        return 1;
    }

    /** The bytes and operations of its main kernels in one step from the present state, by kernel name. */
    default Map<String, Work> work() {
        return Map.of();
    }

    /** The time spent so far in each phase of the steps. */
    Map<String, Double> phaseSeconds();
}
