package org.nilas.model;

import java.util.Arrays;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.nilas.forcing.Environment;
import org.nilas.forcing.ForcingArrays;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;

/** The stress of the ice on the water at one time, from a cell's means: A ρ C |u − U| R(θ) (u − U), with U the current at its centre. */
public final class OceanStress {
    private OceanStress() {}

    /** Makers of its components, if a frame has the cells' ice and no mean stress. The forcing must have been moved to its time. */
    public static Map<Variable, Supplier<double[]>> of(Snapshot frame, Grid grid, ForcingArrays forcing) {
        if (!frame.has(Variable.CELL_CONCENTRATION) || frame.has(Variable.CELL_OCEAN_STRESS_X)) {
            return Map.of();
        }
        Environment environment = forcing.environment;
        double[] current = forcing.current.window().at(frame.time());
        double[] concentration = frame.get(Variable.CELL_CONCENTRATION);
        double[] u = frame.get(Variable.CELL_U);
        double[] v = frame.get(Variable.CELL_V);
        Vector turning = Vector.heading(environment.water().turningAngle());
        IntFunction<Vector> stress = cell -> {
            if (!(concentration[cell] > 0 && Double.isFinite(u[cell]))) {
                return Vector.ZERO;
            }
            Vector slip = new Vector(u[cell], v[cell])
                    .minus(environment.vectorAt(current, environment.gridPositionOf(grid.cellCentre(cell))));
            return slip.rotate(turning)
                    .times(concentration[cell] * environment.water().dragFactor() * slip.length());
        };
        return Map.of(
                Variable.CELL_OCEAN_STRESS_X,
                () -> component(grid, stress, Vector::x),
                Variable.CELL_OCEAN_STRESS_Y,
                () -> component(grid, stress, Vector::y));
    }

    private static double[] component(Grid grid, IntFunction<Vector> stress, ToDoubleFunction<Vector> axis) {
        double[] values = new double[grid.cells()];
        Arrays.parallelSetAll(values, cell -> axis.applyAsDouble(stress.apply(cell)));
        return values;
    }
}
