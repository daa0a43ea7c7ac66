package org.nilas.continuum;

import java.util.Map;
import java.util.Optional;
import org.nilas.compute.Archive;
import org.nilas.forcing.ForcingArrays;
import org.nilas.geometry.Grid;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.model.Work;
import org.nilas.physics.thermo.IceElements;
import org.nilas.physics.thermo.Thermodynamics;

/** The part of a continuum model that differs between SPH, particle-in-cell and finite differences. */
public interface Scheme {
    Parcels parcels();

    CellFields cells();

    ForcingArrays forcing();

    /**
     * The ice, where the cells hold it and the parcels only mark its drift. Its store has one slot for each cell. The model saves
     * and restores that store, and never removes its absent rows.
     */
    default Optional<IceElements> eulerianIce() {
        return Optional.empty();
    }

    /** Is called once before the first step, with the columns if there are any. */
    void initialize(Optional<Thermodynamics> thermodynamics);

    /**
     * Recomputes the lists and sums that follow from the ice's positions and masses. It is called after growth, after parcels
     * are removed and after a restore. Calling it again changes no bit.
     */
    void updateDerived();

    /** Queues one step from a time, s. The derived data are up to date once it has been awaited. */
    void advance(double time, double length);

    /** Comes after some steps were queued, and returns how many of them were taken. The rest changed nothing, and must be queued again. */
    default int awaitSteps(int queued) {
        return queued;
    }

    /** Brings the cells' ice and velocity, and the parcels' velocity, up to date. It changes no later result. */
    void updateDiagnostics();

    /**
     * Adds the method's own cell variables and totals to a frame. The diagnostics are up to date, and every parcel is present.
     * Variables of the parcels are not among the values: they go through {@code parcels().store.output()}.
     */
    void report(Grid grid, Map<Variable, double[]> values, Map<Total, Double> totals);

    /** Saves any state besides the parcels, the Eulerian ice and what the workspace keeps. */
    default void save(Archive archive) {}

    /** Restores what {@link #save} wrote, after the rest of the state. */
    default void restore(Archive.Saved saved) {}

    /** What its main kernels must do in a step of some length. */
    Map<String, Work> work(double length);
}
