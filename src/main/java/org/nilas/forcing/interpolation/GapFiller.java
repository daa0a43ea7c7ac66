package org.nilas.forcing.interpolation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.nilas.geo.SourceGrid;

/** Fills missing values of a gridded field from the values around them. */
public final class GapFiller {

    private GapFiller() {}

    /** The nodes along a grid's edges. A global grid has none at its seam, and one at a pole only if {@code withPoles} is set. */
    public static IntStream rim(SourceGrid grid, boolean withPoles) {
        int columns = grid.x().length;
        int rows = grid.y().length;
        IntStream ends = IntStream.of(0, rows - 1)
                .filter(row -> withPoles
                        || !grid.isGlobal()
                        || 90 - Math.abs(grid.y()[row]) > 1.5 * (grid.y()[1] - grid.y()[0]))
                .flatMap(row -> IntStream.range(row * columns, (row + 1) * columns));
        return grid.isGlobal()
                ? ends
                : IntStream.concat(
                        ends,
                        IntStream.range(0, rows).flatMap(row -> IntStream.of(row * columns, (row + 1) * columns - 1)));
    }

    /** Works inward ring by ring; each chosen node takes the mean of its neighbours that have a value. */
    public static void fill(SourceGrid grid, double[] values, IntPredicate chosen) {
        BitSet waiting = new BitSet();
        IntStream.range(0, grid.nodes())
                .filter(node -> Double.isNaN(values[node]) && chosen.test(node))
                .forEach(waiting::set);
        int[] ring = waiting.stream()
                .filter(node -> !Double.isNaN(meanAround(grid, values, node)))
                .toArray();
        while (ring.length > 0) {
            double[] means = Arrays.stream(ring)
                    .mapToDouble(node -> meanAround(grid, values, node))
                    .toArray();
            for (int index = 0; index < ring.length; index++) {
                values[ring[index]] = means[index];
                waiting.clear(ring[index]);
            }
            ring = Arrays.stream(ring)
                    .flatMap(node -> neighbors(grid, node))
                    .filter(waiting::get)
                    .distinct()
                    .toArray();
        }
    }

    private static double meanAround(SourceGrid grid, double[] values, int node) {
        return neighbors(grid, node)
                .mapToDouble(other -> values[other])
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }

    static IntStream neighbors(SourceGrid grid, int node) {
        int columns = grid.x().length;
        int column = node % columns;
        return IntStream.of(
                        column > 0 ? node - 1 : grid.isGlobal() ? node + columns - 1 : -1,
                        column < columns - 1 ? node + 1 : grid.isGlobal() ? node - column : -1,
                        node - columns,
                        node + columns)
                .filter(other -> other >= 0 && other < grid.nodes());
    }
}
