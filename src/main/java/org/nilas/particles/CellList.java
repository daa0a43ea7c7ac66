package org.nilas.particles;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.nilas.compute.Audit;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Constants;

/**
 * Items listed by cell, by a counting sort. Each cell's items are in rising order, so sums over a cell repeat to the bit.
 * Kernels know its arrays by a prefix and Key, Start or Members. Kernels: kernels/particles/cell_list.cl.
 */
public final class CellList {
    /** The key of an item that is left out. */
    public static final int NONE = -1;

    /** The items that a work-item takes on a CPU, whose atomic additions are slow. */
    private static final int CPU_SHARE = 256;

    private final Workspace workspace;
    private final IntArray keys;
    private final IntArray starts;
    private final IntArray members;
    private final KernelPair countCells;
    private final KernelPair fillCells;
    private final KernelPair sortCells;
    private int cells;

    /** The items are the rows of a table, and the keys are one of its fields. */
    public CellList(Workspace workspace, String prefix, Table table, int cells, Use... keyUses) {
        this(workspace, prefix, table.integers(Field.integer(prefix + "Key"), keyUses), cells);
    }

    public CellList(Workspace workspace, String prefix, IntArray keys, int cells) {
        this.workspace = workspace;
        this.keys = keys;
        this.cells = cells;
        starts = workspace.integers(Field.integer(prefix + "Start"), cells + 1L);
        members = workspace.integers(Field.integer(prefix + "Members"), 1);
        int share = workspace.lanes() == 1 ? 1 : CPU_SHARE;
        KernelModule module = workspace
                .load("particles/cell_list.cl", new Constants().integer("SHARE", share))
                .bind("keys", keys)
                .bind("starts", starts)
                .bind("members", members);
        IntUnaryOperator shares = items -> (items + share - 1) / share;
        countCells = module.pairWhole("countCells", Workspace.SORTING, this::countCells)
                .withWorkItems(shares);
        fillCells = module.pairWhole("fillCells", Workspace.SORTING, this::fillCells)
                .withWorkItems(shares)
                .comparing("members", this::compareAsSets);
        sortCells = module.pairWhole("sortCells", Workspace.SORTING, count -> {
            if (workspace.isAuditing()) {
                IntStream.range(0, count).forEach(this::sortCell);
            }
        });
    }

    /** Each item's cell, which a kernel must set before each sort. */
    public IntArray keys() {
        return keys;
    }

    public IntArray starts() {
        return starts;
    }

    public IntArray members() {
        return members;
    }

    /** Where a cell's entries begin, and those of the one before it end. */
    public int start(int cell) {
        return starts.get(cell);
    }

    public int member(int entry) {
        return members.get(entry);
    }

    /** Changes the number of cells. */
    public void resize(int count) {
        cells = count;
        starts.reserve(count + 1L);
    }

    /** How many items have a cell. It waits for the device. */
    public int listed() {
        return starts.read(cells, 1)[0];
    }

    /** Lists the first items. A cell is counted in the next one's start, which then serves as its cursor, and so ends up right. */
    public void sort(int items) {
        starts.clear();
        countCells.run(items);
        workspace.scan(starts, cells);
        members.reserve(items);
        fillCells.run(items);
        sortWithinCells();
    }

    /** The last pass of {@link #sort}. Before it, a device's threads leave each cell's items in any order. */
    public void sortWithinCells() {
        sortCells.run(cells);
    }

    private void countCells(int items) {
        for (int item = 0; item < items; item++) {
            int cell = keys.get(item);
            if (cell != NONE) {
                starts.set(cell + 1, starts.get(cell + 1) + 1);
            }
        }
    }

    /** One thread fills each cell in order, so the reference has nothing left to sort, unless it starts from a device's list. */
    private void fillCells(int items) {
        for (int item = 0; item < items; item++) {
            int cell = keys.get(item);
            if (cell != NONE) {
                members.set(starts.get(cell + 1), item);
                starts.set(cell + 1, starts.get(cell + 1) + 1);
            }
        }
    }

    private void sortCell(int cell) {
        int[] sorted = IntStream.range(start(cell), start(cell + 1))
                .map(members::get)
                .sorted()
                .toArray();
        IntStream.range(0, sorted.length).forEach(index -> members.set(start(cell) + index, sorted[index]));
    }

    private void compareAsSets(Audit.Output output) {
        int[] filled = members.read(0, start(cells));
        IntStream.range(0, cells).forEach(cell -> Arrays.sort(filled, start(cell), start(cell + 1)));
        output.compareExactly(
                "members",
                tally -> IntStream.range(0, filled.length)
                        .forEach(entry -> tally.add(member(entry), member(entry), filled[entry])));
    }
}
