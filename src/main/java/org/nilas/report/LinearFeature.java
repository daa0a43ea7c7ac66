package org.nilas.report;

import com.google.common.collect.ImmutableList;
import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.geometry.Vector;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;

/** Leads and ridges, which a DEM run lists as line segments in each frame. */
@SuppressWarnings("ImmutableEnumChecker") // Variable is an immutable record.
enum LinearFeature {
    LEADS(0x001a33, Variable.LEAD_X, Variable.LEAD_Y, Variable.LEAD_LENGTH, Variable.LEAD_ANGLE, Variable.LEAD_WIDTH),
    RIDGES(
            0xd1301f,
            Variable.RIDGE_X,
            Variable.RIDGE_Y,
            Variable.RIDGE_LENGTH,
            Variable.RIDGE_ANGLE,
            Variable.RIDGE_WIDTH);

    private final int color;
    private final ImmutableList<Variable> variables;

    LinearFeature(int color, Variable... variables) {
        this.color = color;
        this.variables = ImmutableList.copyOf(variables);
    }

    static boolean needs(Variable variable) {
        return Stream.of(values()).anyMatch(feature -> feature.variables.contains(variable));
    }

    Color color() {
        return new Color(color);
    }

    /** The end points of each segment, or of the widest {@code max} segments if there are more. */
    List<List<Vector>> segments(Snapshot frame, int max) {
        if (!variables.stream().allMatch(frame::has)) {
            return List.of();
        }
        double[][] columns = variables.stream().map(frame::get).toArray(double[][]::new);
        double[] widths =
                Arrays.stream(columns[4]).filter(Double::isFinite).sorted().toArray();
        double minWidth = widths.length > max ? widths[widths.length - max] : Double.NEGATIVE_INFINITY;
        return IntStream.range(0, columns[0].length)
                .filter(line -> columns[4][line] >= minWidth)
                .limit(max)
                .mapToObj(line -> {
                    Vector middle = new Vector(columns[0][line], columns[1][line]);
                    Vector half = Vector.heading(columns[3][line]).times(columns[2][line] / 2);
                    return List.of(middle.minus(half), middle.plus(half));
                })
                .toList();
    }
}
