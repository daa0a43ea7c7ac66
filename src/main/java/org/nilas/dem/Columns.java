package org.nilas.dem;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.nilas.geometry.Vector;
import org.nilas.model.Variable;

/** Collects the values of output variables, one row at a time. */
final class Columns {
    private final Map<Variable, DoubleStream.Builder> builders = new EnumMap<>(Variable.class);

    /** Starts a column for every variable over one kind of thing, so that each is there even when it stays empty. */
    Columns(Variable.Over over) {
        Arrays.stream(Variable.values())
                .filter(variable -> variable.over() == over)
                .forEach(variable -> builders.put(variable, DoubleStream.builder()));
    }

    Columns add(Variable variable, double value) {
        Objects.requireNonNull(builders.get(variable)).add(value);
        return this;
    }

    void moveInto(Map<Variable, double[]> values) {
        builders.forEach(
                (variable, builder) -> values.put(variable, builder.build().toArray()));
        builders.clear();
    }

    /** The direction of a line from the x axis, 0 to π. */
    static double direction(Vector along) {
        return (Math.atan2(along.y(), along.x()) + Math.PI) % Math.PI;
    }
}
