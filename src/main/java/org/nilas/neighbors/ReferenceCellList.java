package org.nilas.neighbors;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A cell list in plain Java. Twin: kernels/neighbors/cell_list.cl. */
public final class ReferenceCellList<T extends Disc> {
    private final Cells cells;
    private final List<T> discs;
    private final int[] cellStart;
    private final int[] cellMembers;

    public ReferenceCellList(Cells cells, List<T> discs) {
        this.cells = cells;
        this.discs = discs;
        cellStart = new int[cells.grid().cells() + 1];
        discs.forEach(disc -> forEachCell(disc, (column, row) -> cellStart[cells.cellAt(column, row) + 1]++));
        Arrays.parallelPrefix(cellStart, Integer::sum);
        cellMembers = new int[cellStart[cellStart.length - 1]];
        int[] cursor = cellStart.clone();
        for (int index = 0; index < discs.size(); index++) {
            int member = index;
            forEachCell(discs.get(index), (column, row) -> cellMembers[cursor[cells.cellAt(column, row)]++] = member);
        }
    }

    public List<T> members(int cell) {
        return Arrays.stream(cellMembers, cellStart[cell], cellStart[cell + 1])
                .mapToObj(discs::get)
                .toList();
    }

    /** The discs that share a cell with this one, each once, in no set order. */
    public List<T> near(Disc disc) {
        Cells.Span columns = cells.columnsOf(disc.position(), disc.radius());
        Cells.Span rows = cells.rowsOf(disc.position(), disc.radius());
        List<T> found = new ArrayList<>();
        forEachCell(disc, (column, row) -> {
            int cell = cells.cellAt(column, row);
            for (int entry = cellStart[cell]; entry < cellStart[cell + 1]; entry++) {
                T other = discs.get(cellMembers[entry]);
                if (Cells.firstShared(
                                column,
                                columns,
                                cells.columnsOf(other.position(), other.radius()),
                                cells.grid().columns())
                        && Cells.firstShared(
                                row,
                                rows,
                                cells.rowsOf(other.position(), other.radius()),
                                cells.grid().rows())) {
                    found.add(other);
                }
            }
        });
        return found;
    }

    private interface CellVisitor {
        void visit(int column, int row);
    }

    private void forEachCell(Disc disc, CellVisitor visitor) {
        Cells.Span columns = cells.columnsOf(disc.position(), disc.radius());
        Cells.Span rows = cells.rowsOf(disc.position(), disc.radius());
        for (int row = rows.first(); row <= rows.last(); row++) {
            for (int column = columns.first(); column <= columns.last(); column++) {
                visitor.visit(column, row);
            }
        }
    }
}
