package org.nilas.continuum;

import java.util.Map;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.geometry.Grid;
import org.nilas.model.Total;
import org.nilas.model.Variable;

/** Something that rides on a model's velocity, and does nothing to it. */
public interface PassiveTracer {
    /** Makes a passenger, which will find the velocity on the map at the centre of each cell in {@code flow}. */
    interface Factory {
        PassiveTracer board(Workspace workspace, RealArray flow);
    }

    /** Moves with the flow as it now stands for some seconds, which end at {@code time}. */
    void ride(double seconds, double time);

    /** Adds its fields on a grid, and its totals. */
    void report(Grid grid, Map<Variable, double[]> values, Map<Total, Double> totals);
}
