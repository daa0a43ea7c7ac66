package org.nilas.model;

import java.util.Map;
import java.util.stream.IntStream;
import org.nilas.forcing.Environment;
import org.nilas.forcing.ForcingArrays;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;

/** The stress of the ice on the water at one time, from a cell's means: A ρ C |u − U| R(θ) (u − U), with U the current at its centre. */
public final class OceanStress {
    private OceanStress() {}

    /** Adds it to a frame that has the cells' ice and no mean stress. The forcing must have been moved to the frame's time. */
    public static void addTo(Snapshot frame, Grid grid, ForcingArrays forcing) {
        if (!frame.has(Variable.CELL_CONCENTRATION) || frame.has(Variable.CELL_OCEAN_STRESS_X)) {
            return;
        }
        Environment environment = forcing.environment;
        double[] current = forcing.current.window().at(frame.time());
        double[] concentration = frame.get(Variable.CELL_CONCENTRATION);
        double[] u = frame.get(Variable.CELL_U);
        double[] v = frame.get(Variable.CELL_V);
        Vector turning = Vector.heading(environment.water().turningAngle());
        double[] x = new double[grid.cells()];
        double[] y = new double[grid.cells()];
        IntStream.range(0, grid.cells())
                .parallel()
                .filter(cell -> concentration[cell] > 0 && Double.isFinite(u[cell]))
                .forEach(cell -> {
                    Vector slip = new Vector(u[cell], v[cell])
                            .minus(environment.vectorAt(current, environment.gridPositionOf(grid.cellCentre(cell))));
                    Vector stress = slip.rotate(turning)
                            .times(concentration[cell] * environment.water().dragFactor() * slip.length());
                    x[cell] = stress.x();
                    y[cell] = stress.y();
                });
        frame.values().putAll(Map.of(Variable.CELL_OCEAN_STRESS_X, x, Variable.CELL_OCEAN_STRESS_Y, y));
    }
}
