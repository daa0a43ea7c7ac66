package org.nilas.input;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.units.Dimension;

/**
 * A horizontal axis of a CF variable, put in ascending order.
 *
 * @param position which of the variable's dimensions it is
 * @param values degrees or metres
 * @param reversed whether the file holds it in descending order
 */
record CfAxis(Role role, int position, double[] values, boolean reversed) {
    /** What a coordinate variable measures. */
    enum Role {
        LONGITUDE,
        LATITUDE,
        X,
        Y,
        TIME,
        OTHER;

        static Role of(NetcdfReader.Entry coordinate) {
            String units = coordinate.text("units").orElse("").toLowerCase(Locale.ROOT);
            String name = coordinate.name().toLowerCase(Locale.ROOT);
            String standardName = coordinate.text("standard_name").orElse("");
            String axis = coordinate.text("axis").orElse("");
            if (units.contains(" since ") || standardName.equals("time") || name.equals("time")) {
                return TIME;
            }
            if (standardName.startsWith("grid_l")) {
                return OTHER;
            }
            if (units.matches("degrees?_?e(ast)?")
                    || standardName.equals("longitude")
                    || name.matches("lon(gitude)?")) {
                return LONGITUDE;
            }
            if (units.matches("degrees?_?n(orth)?") || standardName.equals("latitude") || name.matches("lat(itude)?")) {
                return LATITUDE;
            }
            if (standardName.equals("projection_x_coordinate") || axis.equals("X") || name.matches("xc?")) {
                return X;
            }
            return standardName.equals("projection_y_coordinate") || axis.equals("Y") || name.matches("yc?")
                    ? Y
                    : OTHER;
        }
    }

    static CfAxis read(NetcdfReader.Entry coordinate, Role role, int position) {
        double[] values = coordinate.read();
        if (role == Role.LONGITUDE) {
            // A regional grid over the date line jumps by a whole turn.
            for (int index = 1; index < values.length; index++) {
                values[index] -= 360 * Math.rint((values[index] - values[index - 1]) / 360);
            }
        } else if (role != Role.LATITUDE) {
            String units = coordinate
                    .text("units")
                    .orElseThrow(
                            () -> new InputException(coordinate.name() + " has no units. Give it \"m\" or \"km\"."));
            double factor = InputException.at(coordinate.name(), () -> Dimension.LENGTH.factorFrom(units));
            Arrays.setAll(values, index -> values[index] * factor);
        }
        boolean reversed = values.length > 1 && values[1] < values[0];
        double[] ascending = IntStream.range(0, values.length)
                .mapToDouble(index -> values[reversed ? values.length - 1 - index : index])
                .toArray();
        if (values.length < 2
                || !IntStream.range(1, values.length).allMatch(index -> ascending[index] > ascending[index - 1])) {
            throw new InputException(coordinate.name()
                    + " must have at least two values, and rise or fall throughout. Sort the file along it.");
        }
        return new CfAxis(role, position, ascending, reversed);
    }

    /** Where in the file's order an ascending index lies. */
    int stored(int index) {
        return reversed ? values.length - 1 - index : index;
    }
}
