package org.nilas.continuum.sph;

import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Constants;
import org.nilas.forcing.Domain;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;

/**
 * The sea that land hides from each cell, within the reach of the SPH sums. One cell sees another if a path through open faces
 * joins them without turning back along either axis, so each sees the other or neither does. Kernel: kernels/continuum/sph/shadows.cl.
 */
final class LandShadows {
    private final SeaGrid seaGrid;
    private final Grid grid;

    /** The farthest that a sum can reach, in cells. */
    private final int reach;

    /** The side of the square of cells that a shadow covers. */
    private final int side;

    /** For each cell, 1 if a sum from it may reach land. */
    private final int[] nearLand;

    /** For each cell, where its shadow starts. All the cells from which nothing is hidden share the first one, at 0. */
    private final int[] starts;

    /** Each shadow has one bit for each cell of its square, row by row. */
    private final int[] shadows;

    LandShadows(SphSetup setup, Workspace workspace) {
        seaGrid = setup.continuum().seaGrid();
        grid = seaGrid.grid();
        reach = 1 + (int) (setup.support() * setup.longestLength() / Math.min(grid.cellWidth(), grid.cellHeight()));
        side = 2 * reach + 1;
        nearLand = findNearLand();
        List<BitSet> hidden = IntStream.range(0, grid.cells())
                .parallel()
                .filter(this::isCoastal)
                .mapToObj(this::hiddenFrom)
                .toList();
        int words = (side * side + Integer.SIZE - 1) / Integer.SIZE;
        starts = new int[grid.cells()];
        shadows = new int
                [Math.toIntExact(words
                        * (1 + hidden.stream().filter(bits -> !bits.isEmpty()).count()))];
        int[] coastal = IntStream.range(0, grid.cells()).filter(this::isCoastal).toArray();
        int next = words;
        for (int index = 0; index < coastal.length; index++) {
            if (!hidden.get(index).isEmpty()) {
                int start = next;
                starts[coastal[index]] = start;
                hidden.get(index).stream()
                        .forEach(bit -> shadows[start + bit / Integer.SIZE] |= 1 << (bit % Integer.SIZE));
                next += words;
            }
        }
        workspace.integers(Field.integer("nearLand"), nearLand.length).write(nearLand);
        workspace.integers(Field.integer("shadowStarts"), starts.length).write(starts);
        workspace.integers(Field.integer("shadows"), shadows.length).write(shadows);
    }

    Constants define(Constants constants) {
        return constants.integer("SHADOW_REACH", reach);
    }

    private int[] findNearLand() {
        IntPredicate touchesLand = cell -> seaGrid.flags()[cell] != 1;
        BiFunction<IntPredicate, Integer, int[]> widened = (marked, axis) -> IntStream.range(0, grid.cells())
                .parallel()
                .map(cell -> IntStream.rangeClosed(-reach, reach)
                                .anyMatch(step -> marked.test(seaGrid.cellAt(
                                        cell % grid.columns() + step * (1 - axis),
                                        cell / grid.columns() + step * axis)))
                        ? 1
                        : 0)
                .toArray();
        int[] alongRows = widened.apply(touchesLand, 0);
        return widened.apply(cell -> alongRows[cell] != 0, 1);
    }

    private boolean isCoastal(int cell) {
        return nearLand[cell] != 0 && seaGrid.mask()[cell] != 0;
    }

    /** A wall mirrors the land as it does the ice. */
    private int imageOf(int index, int count) {
        int folded = Math.floorMod(index, 2 * count);
        return seaGrid.domain().boundary() == Domain.Boundary.WALL ? Math.min(folded, 2 * count - 1 - folded) : index;
    }

    private boolean isLand(int column, int row) {
        return seaGrid.mask()[seaGrid.cellAt(imageOf(column, grid.columns()), imageOf(row, grid.rows()))] == 0;
    }

    /** Whether a barrier lies between two cells that share a face, either of which may be an image. */
    private boolean isBarrierBetween(int column, int row, int otherColumn, int otherRow) {
        int x = imageOf(column, grid.columns());
        int y = imageOf(row, grid.rows());
        int otherX = imageOf(otherColumn, grid.columns());
        int otherY = imageOf(otherRow, grid.rows());
        return (x != otherX || y != otherY)
                && seaGrid.isBarrier(x != otherX ? 0 : 1, Math.max(x, otherX), Math.max(y, otherY));
    }

    private int bitOf(int alongX, int alongY) {
        return (alongY + reach) * side + alongX + reach;
    }

    /** Works outward through each quadrant. A cell is seen if it is open to a seen one that is a step nearer. */
    private BitSet hiddenFrom(int cell) {
        BitSet seen = new BitSet();
        BitSet hidden = new BitSet();
        for (int quadrant = 0; quadrant < 4; quadrant++) {
            int signX = 1 - 2 * (quadrant & 1);
            int signY = 1 - (quadrant & 2);
            for (int index = 0; index < (reach + 1) * (reach + 1); index++) {
                int x = index % (reach + 1) * signX;
                int y = index / (reach + 1) * signY;
                int column = cell % grid.columns() + x;
                int row = cell / grid.columns() + y;
                if (!isLand(column, row)) {
                    boolean open = index == 0
                            || (x != 0
                                    && seen.get(bitOf(x - signX, y))
                                    && !isBarrierBetween(column, row, column - signX, row))
                            || (y != 0
                                    && seen.get(bitOf(x, y - signY))
                                    && !isBarrierBetween(column, row, column, row - signY));
                    (open ? seen : hidden).set(bitOf(x, y));
                }
            }
        }
        return hidden;
    }

    boolean isNearLand(Vector point) {
        return nearLand[seaGrid.cellOf(point)] != 0;
    }

    private boolean isHidden(Vector point, int column, int row) {
        int bit = bitOf(
                Math.max(-reach, Math.min(column - grid.column(point.x()), reach)),
                Math.max(-reach, Math.min(row - grid.row(point.y()), reach)));
        return (shadows[starts[seaGrid.cellOf(point)] + bit / Integer.SIZE] >> (bit % Integer.SIZE) & 1) != 0;
    }

    /** Whether land hides from a point whatever lies at some offset behind it. */
    boolean hides(Vector point, Vector offset) {
        return isHidden(point, grid.column(point.x() - offset.x()), grid.row(point.y() - offset.y()));
    }

    /** Whether a cell is land, or is hidden from a point and so counts as land. */
    boolean countsAsLand(Vector point, int column, int row) {
        return isLand(column, row) || isHidden(point, column, row);
    }
}
