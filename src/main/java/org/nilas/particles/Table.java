package org.nilas.particles;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.nilas.compute.Field;
import org.nilas.compute.FieldArray;
import org.nilas.compute.IntArray;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;

/** Rows with declared fields, each in a flat array. A row may own lists of further rows, such as the corners of an outline. */
public abstract sealed class Table permits ParticleStore, RowList {
    final Workspace workspace;
    final RowKernels kernels;
    final List<Column> columns = new ArrayList<>();
    final List<RowList> lists = new ArrayList<>();
    private final String name;
    private int count;
    private int capacity;
    private IntUnaryOperator particleOfRow = row -> row;

    /** A declared field. */
    record Column(FieldArray array, List<Use> uses) {
        String name() {
            return array.field().name();
        }

        boolean isSaved() {
            return uses.contains(Use.SAVED) || uses.contains(Use.SAVED_OR_ZERO);
        }
    }

    Table(String name, Workspace workspace, RowKernels kernels) {
        this.name = name;
        this.workspace = workspace;
        this.kernels = kernels;
    }

    /** Its name in checkpoints. */
    public String name() {
        return name;
    }

    /** How many slots are in use. */
    public int count() {
        return count;
    }

    /** Declares a field of real numbers. It starts as zero in every row. */
    public RealArray reals(Field field, Use... uses) {
        return declare(workspace.reals(field, capacity + 1L), uses);
    }

    /**
     * Declares a field that takes no memory of its own on a device. Its values last until a table is sorted, or another such field
     * is set.
     */
    public RealArray temporaryReals(Field field) {
        return declare(workspace.temporaryReals(field, capacity + 1L), Use.SCRATCH);
    }

    /** The same for whole numbers. */
    public IntArray temporaryIntegers(Field field) {
        return declare(workspace.temporaryIntegers(field, capacity + 1L), Use.SCRATCH);
    }

    /** Declares a field of whole numbers. It starts as zero in every row. */
    public IntArray integers(Field field, Use... uses) {
        return declare(workspace.integers(field, capacity + 1L), uses);
    }

    <T extends FieldArray> T declare(T array, Use... uses) {
        array.identifyRows(row -> row < count ? particleOfRow.applyAsInt(row) : row);
        columns.add(new Column(array, List.of(uses)));
        return array;
    }

    /** Declares a list for each row, which is saved with it. Kernels find it through the {@code int2} array of this name. */
    public RowList list(String spansName) {
        RowList list = new RowList(spansName, this);
        lists.add(list);
        return list;
    }

    /** Says which particle a row belongs to, for the message of a failed comparison. */
    public void identifyRows(IntUnaryOperator particle) {
        particleOfRow = particle;
    }

    /** Makes room for some rows, and for one more that stays zero or takes the total of a prefix sum. */
    public void reserve(int rows) {
        if (rows > capacity) {
            capacity = rows;
            columns.forEach(column -> column.array().reserve(rows + 1L));
        }
    }

    public Selection select(int[] slots) {
        return new Selection(this, slots);
    }

    /** Adds rows of zeros, and returns the slot of the first. */
    int add(int more) {
        reserve(Math.addExact(count, more));
        count += more;
        return count - more;
    }

    /** Adds rows with their lists, and returns the slot of the first. A field that they do not name is zero. */
    public int append(Rows rows) {
        int first = add(rows.count());
        rows.columns().forEach((field, values) -> {
            if (!rows.lists().containsKey(field)) {
                columns.stream()
                        .filter(column -> column.name().equals(field))
                        .findFirst()
                        .orElseThrow(() -> new IllegalArgumentException(name + " has no field " + field))
                        .array()
                        .writeNumbers(first, values);
            }
        });
        lists.stream()
                .filter(list -> rows.lists().containsKey(list.name()))
                .forEach(list -> list.appendLists(first, rows));
        return first;
    }

    /** Removes every row. */
    public void clear() {
        count = 0;
        columns.forEach(column -> column.array().clear());
        lists.forEach(Table::clear);
    }

    /** Slot i takes the row that was in slot {@code order[i]}, or zeros if that is negative. Rows that are not named are lost. */
    void gather(IntArray order, int newCount) {
        reserve(newCount);
        for (Column column : columns) {
            if (!column.uses().contains(Use.SCRATCH)) {
                kernels.gather(column.array(), order, newCount, newCount < count);
            }
        }
        count = newCount;
    }
}
