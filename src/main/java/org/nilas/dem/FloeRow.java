package org.nilas.dem;

import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.nilas.geometry.Vector;
import org.nilas.model.CellMeans;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.parallel.Packer;
import org.nilas.parallel.Unpacker;

/** One floe's part of a frame: its values, its rows of the tables, its terms of the totals, and its pieces in the cells. */
final class FloeRow {
    private static final Variable[] VARIABLES = {
        Variable.X,
        Variable.Y,
        Variable.U,
        Variable.V,
        Variable.THICKNESS,
        Variable.MASS,
        Variable.AREA,
        Variable.ANGLE,
        Variable.OMEGA,
        Variable.FORCE_X,
        Variable.FORCE_Y,
        Variable.TORQUE,
        Variable.STRESS_XX,
        Variable.STRESS_YY,
        Variable.STRESS_XY,
        Variable.SNOW,
        Variable.SURFACE_TEMPERATURE,
        Variable.OUTLINE_START,
        Variable.OUTLINE_COUNT,
        Variable.OUTLINE_X,
        Variable.OUTLINE_Y,
        Variable.RIDGE_FIRST,
        Variable.RIDGE_SECOND,
        Variable.RIDGE_X,
        Variable.RIDGE_Y,
        Variable.RIDGE_LENGTH,
        Variable.RIDGE_WIDTH,
        Variable.RIDGE_ANGLE,
        Variable.LEAD_FIRST,
        Variable.LEAD_SECOND,
        Variable.LEAD_X,
        Variable.LEAD_Y,
        Variable.LEAD_LENGTH,
        Variable.LEAD_WIDTH,
        Variable.LEAD_ANGLE
    };
    static final List<Variable> ALL = List.of(VARIABLES);
    private static final Total[] TOTALS = Total.values();

    private final int id;

    /** Each a variable's ordinal and a value. */
    private final Packer values = new Packer();

    /** Each a total's ordinal and a term. */
    private final Packer terms = new Packer();

    private final Packer pieces = new Packer();

    /** The id is the permanent one. */
    FloeRow(int id) {
        this.id = id;
    }

    void add(Variable variable, double value) {
        values.add(ALL.indexOf(variable), value);
    }

    void add(Total total, double term) {
        terms.add(total.ordinal(), term);
    }

    /** A ridge or a lead toward a body of some permanent number. The variables of both stand in the same order. */
    void addLine(Variable.Over kind, int second, Vector middle, Vector along, double width) {
        int first = ALL.indexOf(kind == Variable.Over.RIDGE ? Variable.RIDGE_FIRST : Variable.LEAD_FIRST);
        double[] line = {
            id,
            Math.max(second, -1),
            middle.x(),
            middle.y(),
            along.length(),
            width,
            (Math.atan2(along.y(), along.x()) + Math.PI) % Math.PI
        };
        for (int column = 0; column < line.length; column++) {
            add(VARIABLES[first + column], line[column]);
        }
    }

    void addPiece(int column, int row, double area, double thickness, Vector velocity) {
        pieces.add(column, row, area, thickness).add(velocity);
    }

    double[] pack() {
        return new Packer()
                .add(id)
                .addArray(values.toArray())
                .addArray(terms.toArray())
                .addArray(pieces.toArray())
                .toArray();
    }

    /** Hands on all that a packed row holds, in the order that it was added. */
    static void unpack(
            double[] packed, ObjDoubleConsumer<Variable> value, ObjDoubleConsumer<Total> term, CellMeans means) {
        Unpacker row = new Unpacker(packed);
        row.whole();
        for (Unpacker in = new Unpacker(row.array()); in.hasMore(); ) {
            value.accept(VARIABLES[in.whole()], in.number());
        }
        for (Unpacker in = new Unpacker(row.array()); in.hasMore(); ) {
            term.accept(TOTALS[in.whole()], in.number());
        }
        for (Unpacker in = new Unpacker(row.array()); in.hasMore(); ) {
            means.add(in.whole(), in.whole(), in.number(), in.number(), in.vector());
        }
    }
}
