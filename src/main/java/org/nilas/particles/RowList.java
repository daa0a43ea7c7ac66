package org.nilas.particles;

import org.nilas.compute.Field;
import org.nilas.compute.IntArray;

/**
 * A list of rows for each row of another table: the parts of a floe, the corners of a part, or the pairs that a floe owns. An
 * owner holds only the span of its list, so the rows stay in place when their owners are sorted.
 */
public final class RowList extends Table {
    private final Table owner;
    private final IntArray spans;

    RowList(String name, Table owner) {
        super(name, owner.workspace, owner.kernels);
        this.owner = owner;
        spans = owner.integers(Field.integer(name, "first", "count"));
    }

    /** For each owner, the first row of its list and the number of rows. */
    public IntArray spans() {
        return spans;
    }

    /** For a reference method: the first row of an owner's list. */
    public int first(int slot) {
        return spans.get(slot, 0);
    }

    /** For a reference method: the row after the last of an owner's list. */
    public int end(int slot) {
        return spans.get(slot, 0) + spans.get(slot, 1);
    }

    /** Replaces all the lists by those of some rows, which are the owners' in slot order. */
    public void replace(Rows owners) {
        clear();
        appendLists(0, owners);
    }

    void appendLists(int firstOwner, Rows owners) {
        int first = append(owners.list(name()));
        int[] starts = Rows.starts(owners.get(name()));
        int[] values = new int[2 * owners.count()];
        for (int row = 0; row < owners.count(); row++) {
            values[2 * row] = first + starts[row];
            values[2 * row + 1] = starts[row + 1] - starts[row];
        }
        spans.write(firstOwner, values);
    }

    /**
     * Replaces the lists by new ones, in which each row keeps the state that the same owner's row with the same key had. With
     * the other particle's id as the key, this is how the state of a pair outlives a rebuild of the neighbour list.
     *
     * @param starts where each owner's new list begins, and after the last the total
     * @param keys the field of this table that holds the keys
     */
    public void rekey(IntArray starts, int total, IntArray keys, IntArray newKeys) {
        gather(kernels.matchKeys(spans, owner.count(), starts, total, keys, newKeys), total);
        keys.copyFrom(newKeys, total);
    }

    /** Frees the rows whose owners were removed. */
    void compact() {
        RowKernels.Order order = kernels.closeGaps(spans, owner.count());
        gather(order.slots(), order.count());
        lists.forEach(RowList::compact);
    }
}
