package org.nilas.dem.neighbor;

import java.util.ArrayList;
import java.util.List;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.Workspace;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.Body;
import org.nilas.dem.body.Obstacles;
import org.nilas.particles.CellList;
import org.nilas.particles.Use;

/** Sorts the bodies in the store, and lists those in each cell of the search grid. Kernels: kernels/dem/neighbor/cells.cl. */
final class BodyCells {
    private final Bodies bodies;
    private final SearchGrid grid;
    private final Workspace workspace;
    private final CellList curve;
    private final CellList cells;

    /** A body has an entry for each cell that it meets. */
    private final IntArray entryStart;

    private final IntArray entryBody;
    private final KernelPair findSortKeys;
    private final KernelPair countBodyCells;
    private final KernelPair listBodyCells;

    BodyCells(Bodies bodies, SearchGrid grid, int pieces, Workspace workspace, KernelModule module) {
        this.bodies = bodies;
        this.grid = grid;
        this.workspace = workspace;
        curve = new CellList(
                workspace,
                "curve",
                bodies.store.temporaryIntegers(Field.integer("curveKey")),
                grid.curveKeys() + 1 + pieces);
        cells = new CellList(
                workspace,
                "cell",
                workspace.temporaryIntegers(Field.integer("cellKey"), 1),
                grid.grid().cells());
        entryStart = bodies.store.integers(Field.integer("entryStart"), Use.SCRATCH);
        entryBody = workspace.integers(Field.integer("entryBody"), 1);
        findSortKeys = module.pair(
                "findSortKeys", Workspace.SORTING, slot -> curve.keys().set(slot, sortKey(bodies.at(slot))));
        countBodyCells = module.pair(
                "countBodyCells",
                Workspace.SORTING,
                slot -> entryStart.set(slot, boxOf(slot).count()));
        listBodyCells = module.pair("listBodyCells", Workspace.SORTING, this::listBodyCells);
    }

    /** Floes go along Morton's curve, so that neighbours in the plane are near in memory. The other kinds follow. */
    private int sortKey(Body body) {
        return switch (body.kind()) {
            case FREE -> grid.curveKey(body.position());
            case TRACKED -> grid.curveKeys();
            case STILL -> grid.curveKeys() + 1 + (body.id() - Obstacles.FIRST_PIECE_ID);
        };
    }

    void rebuild() {
        int count = bodies.store.count();
        findSortKeys.run(count);
        curve.sort(count);
        bodies.store.sort(curve);
        int[] ends = curve.starts().read(grid.curveKeys(), 2);
        bodies.setCounts(ends[0], ends[1]);
        countBodyCells.run(count);
        int entries = workspace.countsToStarts(entryStart, count);
        cells.keys().reserve(entries);
        entryBody.reserve(entries);
        listBodyCells.run(count);
        cells.sort(entries);
    }

    private SearchGrid.Box boxOf(int slot) {
        return grid.boxOf(bodies.position.vector(slot), bodies.radius.get(slot));
    }

    private void listBodyCells(int slot) {
        SearchGrid.Box box = boxOf(slot);
        int entry = entryStart.get(slot);
        for (int row = box.rows().first(); row <= box.rows().last(); row++) {
            for (int column = box.columns().first(); column <= box.columns().last(); column++) {
                cells.keys().set(entry, grid.cellAt(column, row));
                entryBody.set(entry++, slot);
            }
        }
    }

    /** The bodies of higher id that share a cell with one, each once. */
    List<Body> candidates(Body body) {
        SearchGrid.Box box = boxOf(body.slot());
        List<Body> found = new ArrayList<>();
        for (int row = box.rows().first(); row <= box.rows().last(); row++) {
            for (int column = box.columns().first(); column <= box.columns().last(); column++) {
                int cell = grid.cellAt(column, row);
                for (int entry = cells.start(cell); entry < cells.start(cell + 1); entry++) {
                    Body other = bodies.at(entryBody.get(cells.member(entry)));
                    if (other.id() > body.id() && grid.isFirstShared(column, row, box, boxOf(other.slot()))) {
                        found.add(other);
                    }
                }
            }
        }
        return found;
    }
}
