package org.nilas.dem.neighbor;

import org.nilas.compute.device.Constants;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;

/**
 * The cells of the neighbour search. A body is listed in every cell that the box round its bounding circle meets, so that bodies
 * of very different sizes share one grid. Kernels: kernels/dem/neighbor/cells.cl.
 *
 * @param wrap whether opposite sides of the grid are joined
 * @param margin what is added to each radius, m
 * @param curveBits Morton's curve runs through a square of this many bits a side
 */
public record SearchGrid(Grid grid, boolean wrap, double margin, int curveBits) {
    private static final int CELLS_PER_BODY = 8;
    private static final int MOST_CURVE_BITS = 13;

    /** A run of cells along one axis. On a periodic axis it may pass either end. */
    record Span(int first, int last) {}

    /** The cells that a body meets. */
    record Box(Span columns, Span rows) {
        int count() {
            return (columns.last - columns.first + 1) * (rows.last - rows.first + 1);
        }
    }

    /** Cells that suit some number of bodies of the given typical and largest radius. */
    public static SearchGrid of(
            Extent extent, boolean wrap, double margin, int bodies, double typicalRadius, double largestRadius) {
        Grid grid = Grid.of(extent, 2 * (typicalRadius + margin), CELLS_PER_BODY * Math.max(bodies, 1000.0));
        if (wrap) {
            // Two spans that could meet on both sides of a ring would report their pair twice.
            double reach = 4 * (largestRadius + margin);
            grid = new Grid(
                    extent,
                    reach + 4 * grid.cellWidth() > extent.width() ? 1 : grid.columns(),
                    reach + 4 * grid.cellHeight() > extent.height() ? 1 : grid.rows());
        }
        return new SearchGrid(
                grid,
                wrap,
                margin,
                Math.min(MOST_CURVE_BITS, (Integer.SIZE - Integer.numberOfLeadingZeros(bodies)) / 2));
    }

    /** Adds the constants that cells.cl needs. */
    public Constants define(Constants constants) {
        return constants
                .flag("CELLS_WRAP", wrap)
                .exact("CELL_MARGIN", margin)
                .exact("CELLS_MIN_X", grid.extent().minX())
                .exact("CELLS_MIN_Y", grid.extent().minY())
                .exact("CELL_WIDTH", grid.cellWidth())
                .exact("CELL_HEIGHT", grid.cellHeight())
                .integer("CELL_COLUMNS", grid.columns())
                .integer("CELL_ROWS", grid.rows())
                .integer("CURVE_BITS", curveBits)
                .exact("CURVE_SPACING", curveSpacing());
    }

    private double curveSpacing() {
        return grid.extent().longerSide() / (1 << curveBits);
    }

    int curveKeys() {
        return 1 << (2 * curveBits);
    }

    /** The place of a point along Morton's curve. */
    int curveKey(Vector point) {
        int last = (1 << curveBits) - 1;
        int column =
                Math.max(0, Math.min(last, (int) ((point.x() - grid.extent().minX()) / curveSpacing())));
        int row = Math.max(0, Math.min(last, (int) ((point.y() - grid.extent().minY()) / curveSpacing())));
        int key = 0;
        for (int bit = 0; bit < curveBits; bit++) {
            key |= (((column >> bit) & 1) | (((row >> bit) & 1) << 1)) << (2 * bit);
        }
        return key;
    }

    Box boxOf(Vector centre, double radius) {
        double reach = radius + margin;
        return new Box(
                spanOf(grid.column(centre.x() - reach), grid.column(centre.x() + reach), grid.columns()),
                spanOf(grid.row(centre.y() - reach), grid.row(centre.y() + reach), grid.rows()));
    }

    private Span spanOf(int first, int last, int cells) {
        return wrap
                ? new Span(first, Math.min(last, first + cells - 1))
                : new Span(Math.max(0, Math.min(first, cells - 1)), Math.max(0, Math.min(last, cells - 1)));
    }

    int cellAt(int column, int row) {
        return Math.floorMod(row, grid.rows()) * grid.columns() + Math.floorMod(column, grid.columns());
    }

    /** Whether a cell is the first that two boxes share. Reporting a pair only there reports it once. */
    boolean isFirstShared(int column, int row, Box own, Box other) {
        return isFirstShared(column, own.columns, other.columns, grid.columns())
                && isFirstShared(row, own.rows, other.rows, grid.rows());
    }

    /** Two spans first share a cell where one of them starts. */
    private static boolean isFirstShared(int cell, Span own, Span other, int cells) {
        return cell == own.first || Math.floorMod(cell, cells) == Math.floorMod(other.first, cells);
    }
}
