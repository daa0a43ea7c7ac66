package org.nilas.io.input.grid.cf;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.io.input.grid.NetcdfReader;

/**
 * A horizontal axis of a gridded variable, sorted into ascending order.
 *
 * @param position the index of its dimension in the variable
 * @param values degrees, metres or indices
 * @param order the index in the file of each value
 */
public record CfAxis(int position, double[] values, int[] order) {
    /** What a coordinate variable measures. */
    public enum Role {
        LONGITUDE,
        LATITUDE,
        X,
        Y,
        TIME,
        OTHER;

        public static Role of(NetcdfReader.Entry coordinate) {
            String units = coordinate.text("units").orElse("").toLowerCase(Locale.ROOT);
            String name = coordinate.name().toLowerCase(Locale.ROOT);
            String standardName = coordinate.text("standard_name").orElse("");
            String axis = coordinate.text("axis").orElse("");
            if (CfCalendar.isTime(units) || standardName.equals("time") || name.equals("time")) {
                return TIME;
            }
            if (standardName.equals("grid_longitude")
                    || name.equals("rlon")
                    || standardName.equals("projection_x_coordinate")) {
                return X;
            }
            if (standardName.equals("grid_latitude")
                    || name.equals("rlat")
                    || standardName.equals("projection_y_coordinate")) {
                return Y;
            }
            if (units.matches("degrees?_?e(ast)?")
                    || standardName.equals("longitude")
                    || name.matches("(nav_|[tux])?lon(g|s|gitudes?|_\\w+)?")) {
                return LONGITUDE;
            }
            if (units.matches("degrees?_?n(orth)?")
                    || standardName.equals("latitude")
                    || name.matches("(nav_|[tux])?lat(s|itudes?|_\\w+)?")) {
                return LATITUDE;
            }
            return axis.equals("X") || name.matches("x(c|grid)?")
                    ? X
                    : axis.equals("Y") || name.matches("y(c|grid)?") ? Y : OTHER;
        }
    }

    /** An axis whose values are its indices. */
    static CfAxis ofIndices(int position, int length) {
        return of("a dimension", position, length, index -> index);
    }

    public static CfAxis of(String name, int position, int length, IntToDoubleFunction value) {
        return of(name, position, IntStream.range(0, length).mapToDouble(value).toArray());
    }

    /** Unwraps the 360° jump of a regional grid across the date line, or of a rolled global grid. */
    static CfAxis ofLongitudes(String name, int position, double[] degrees) {
        for (int index = 1; index < degrees.length; index++) {
            degrees[index] -= 360 * Math.rint((degrees[index] - degrees[index - 1]) / 360);
        }
        return of(name, position, degrees);
    }

    public static CfAxis of(String name, int position, double[] values) {
        int[] order = IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingDouble(index -> values[index]))
                .mapToInt(index -> index)
                .toArray();
        double[] ascending =
                Arrays.stream(order).mapToDouble(index -> values[index]).toArray();
        if (values.length < 2
                || !IntStream.range(1, values.length).allMatch(index -> ascending[index] > ascending[index - 1])) {
            throw new InputException(name
                    + " must have at least two values, with none missing or repeated. Mend it, or take a wider area.");
        }
        return new CfAxis(position, ascending, order);
    }

    CfAxis scaled(double factor) {
        return new CfAxis(
                position, Arrays.stream(values).map(value -> value * factor).toArray(), order);
    }
}
