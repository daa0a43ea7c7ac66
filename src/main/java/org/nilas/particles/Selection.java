package org.nilas.particles;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.nilas.compute.FieldArray;

/** Some slots of a table, whose fields are copied to the host as they are asked for. It holds until the table next changes. */
public final class Selection {
    private final Table table;
    private final int[] slots;
    private final Map<FieldArray, double[]> copies = new HashMap<>();

    Selection(Table table, int[] slots) {
        this.table = table;
        this.slots = slots;
    }

    public int count() {
        return slots.length;
    }

    public int slot(int row) {
        return slots[row];
    }

    /** The rows of a field, one after another. The caller must not change them. */
    public double[] get(FieldArray array) {
        return copies.computeIfAbsent(array, key -> table.kernels.messages.read(array, slots));
    }

    /** One component of a field, for each row. */
    public double[] component(FieldArray array, int component) {
        double[] values = get(array);
        int width = array.field().width();
        if (width == 1) {
            return values;
        }
        double[] chosen = new double[slots.length];
        for (int row = 0; row < chosen.length; row++) {
            chosen[row] = values[row * width + component];
        }
        return chosen;
    }

    /** The rows of these rows' lists, one list after another. */
    public Selection members(RowList list) {
        double[] spans = get(list.spans());
        return list.select(Rows.runs(slots.length, row -> (int) spans[2 * row], row -> (int) spans[2 * row + 1]));
    }

    /** The length of each row's list. */
    public double[] lengths(RowList list) {
        return component(list.spans(), 1);
    }

    /** A value for each row, computed on all cores from the row's number in this selection. */
    public double[] map(IntToDoubleFunction value) {
        return IntStream.range(0, slots.length).parallel().mapToDouble(value).toArray();
    }

    /** Every saved field, with the lists. */
    public Rows saved() {
        return rows(Table.Column::isSaved);
    }

    /** The same, with the other fields that follow a particle, such as those that are only output. */
    public Rows whole() {
        return rows(column -> !column.uses().contains(Use.SCRATCH));
    }

    private Rows rows(Predicate<Table.Column> wanted) {
        Rows rows = new Rows(slots.length);
        table.columns.stream().filter(wanted).forEach(column -> rows.put(column.name(), get(column.array())));
        table.lists.forEach(
                list -> rows.putList(list.name(), lengths(list), members(list).rows(wanted)));
        return rows;
    }
}
