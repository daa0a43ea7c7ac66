package org.nilas.model;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.nilas.geometry.Vector;

/**
 * A model's state at one time. NaN marks a particle that does not exist, or a cell with no ice.
 *
 * @param time seconds after the start
 */
public record Snapshot(double time, Map<Variable, double[]> values, Map<Total, Double> totals) {
    public double[] get(Variable variable) {
        return Objects.requireNonNull(values.get(variable), variable.name());
    }

    public double get(Total total) {
        return Objects.requireNonNull(totals.get(total), total.name());
    }

    public Vector position(int particle) {
        return new Vector(get(Variable.X)[particle], get(Variable.Y)[particle]);
    }

    public Vector velocity(int particle) {
        return new Vector(get(Variable.U)[particle], get(Variable.V)[particle]);
    }

    /** The corners of a floe on the map; none if it does not exist. */
    public List<Vector> outline(int floe) {
        int start = (int) get(Variable.OUTLINE_START)[floe];
        return IntStream.range(start, start + (int) get(Variable.OUTLINE_COUNT)[floe])
                .mapToObj(corner -> new Vector(get(Variable.OUTLINE_X)[corner], get(Variable.OUTLINE_Y)[corner]))
                .toList();
    }
}
