package org.nilas.dem;

import java.util.function.ObjDoubleConsumer;
import org.nilas.cluster.Packer;
import org.nilas.cluster.Unpacker;
import org.nilas.geometry.Vector;
import org.nilas.model.CellMeans;
import org.nilas.model.Total;
import org.nilas.model.Variable;

/** One floe's part of a frame: its values, its rows of the tables, its terms of the totals, and its pieces in the cells. */
final class FloeRow {
    private static final Variable[] VARIABLES = Variable.values();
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
        values.add(variable.ordinal(), value);
    }

    void add(Total total, double term) {
        terms.add(total.ordinal(), term);
    }

    /** A ridge or a lead toward a body of some permanent number. The variables of both stand in the same order. */
    void addLine(Variable.Over kind, int second, Vector middle, Vector along, double width) {
        int first = (kind == Variable.Over.RIDGE ? Variable.RIDGE_FIRST : Variable.LEAD_FIRST).ordinal();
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
