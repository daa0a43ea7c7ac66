package org.nilas.continuum.grid;

import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelPair;
import org.nilas.compute.Workspace;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Grid;

/** Flags that save the gather's kernels from looking at a cell's packing and neighbours. The reference does without them. */
final class GatherFlags {
    /** The bit of a cell whose ice may ridge. */
    static final int IS_CLOSED = 1;

    /** The bit of a cell from which a short move can meet neither land nor a side of the domain. */
    static final int IS_OFFSHORE = 2;

    private GatherFlags() {}

    /** Declares the array, and its check, for the kernel that fills it. */
    static IntArray declare(SeaGrid seaGrid, ParticleAreas areas, Workspace workspace, KernelPair kernel) {
        int cells = seaGrid.grid().cells();
        IntArray flags = workspace.integers(Field.integer("cellFlags").onlyOnDevice(), cells);
        kernel.comparing(
                "cellFlags",
                output -> output.compareExactly("cellFlags", tally -> {
                    int[] actual = flags.read(0, cells);
                    for (int cell = 0; cell < cells; cell++) {
                        tally.add(
                                cell,
                                (areas.isClosed(cell) ? IS_CLOSED : 0) + (isOffshore(seaGrid, cell) ? IS_OFFSHORE : 0),
                                actual[cell]);
                    }
                }));
        return flags;
    }

    private static boolean isOffshore(SeaGrid seaGrid, int cell) {
        Grid grid = seaGrid.grid();
        int column = cell % grid.columns();
        int row = cell / grid.columns();
        return column > 0
                && column < grid.columns() - 1
                && row > 0
                && row < grid.rows() - 1
                && IntStream.range(0, 9)
                        .allMatch(near ->
                                seaGrid.flags()[seaGrid.cellAt(column + near % 3 - 1, row + near / 3 - 1)] == 1);
    }
}
