package org.nilas.continuum;

import java.util.Map;
import org.nilas.compute.Archive;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.geometry.Grid;
import org.nilas.model.Total;
import org.nilas.model.Variable;

/** A quantity that a model's velocity advects, and that does not act on the model. */
public interface PassiveTracer {
    /** Makes a tracer. The model keeps {@code flow} filled with the velocity on the map at the centre of each cell. */
    interface Factory {
        PassiveTracer create(Workspace workspace, RealArray flow);
    }

    /** Moves with the present flow for some seconds, which end at {@code time}. */
    void advect(double seconds, double time);

    /** Adds its fields on a grid, and its totals. */
    void report(Grid grid, Map<Variable, double[]> values, Map<Total, Double> totals);

    /** Saves any state that the workspace does not keep, such as a particle store. */
    default void save(Archive archive) {}

    /** Restores what {@link #save} wrote, after the workspace has been restored. */
    default void restore(Archive.Saved saved) {}
}
