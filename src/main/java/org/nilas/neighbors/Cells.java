package org.nilas.neighbors;

import java.util.stream.IntStream;
import org.nilas.compute.device.Constants;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;

/**
 * The cells of the neighbour search. A disc is listed in every cell that its bounding box meets, so that discs of very
 * different sizes share one grid. Twin: kernels/neighbors/cells.cl.
 *
 * @param wrap whether opposite sides of the grid are joined
 * @param margin what is added to each disc's radius, m
 */
public record Cells(Grid grid, boolean wrap, double margin) {
    private static final int CELLS_PER_DISC = 8;

    /** A run of cells along one axis. On a periodic axis it may pass either end. */
    record Span(int first, int last) {}

    /** Cells that suit {@code discs} discs of the given typical and largest radius. */
    public static Cells of(
            Extent extent, boolean wrap, double margin, int discs, double typicalRadius, double largestRadius) {
        Grid grid = Grid.of(extent, 2 * (typicalRadius + margin), CELLS_PER_DISC * Math.max(discs, 1000.0));
        if (wrap) {
            // Two spans that could meet on both sides of a ring would report their pair twice.
            double reach = 4 * (largestRadius + margin);
            grid = new Grid(
                    extent,
                    reach + 4 * grid.cellWidth() > extent.width() ? 1 : grid.columns(),
                    reach + 4 * grid.cellHeight() > extent.height() ? 1 : grid.rows());
        }
        return new Cells(grid, wrap, margin);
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
                .integer("CELL_ROWS", grid.rows());
    }

    /** The place of a point along Morton's curve through a square of some bits a side. */
    public int curveKey(Vector point, int bits) {
        double spacing = grid.extent().longerSide() / (1 << bits);
        int last = (1 << bits) - 1;
        int column =
                Math.max(0, Math.min(last, (int) ((point.x() - grid.extent().minX()) / spacing)));
        int row = Math.max(0, Math.min(last, (int) ((point.y() - grid.extent().minY()) / spacing)));
        return IntStream.range(0, bits)
                .map(bit -> (((column >> bit) & 1) | (((row >> bit) & 1) << 1)) << (2 * bit))
                .sum();
    }

    Span columnsOf(Vector centre, double radius) {
        return spanOf(
                grid.column(centre.x() - (radius + margin)),
                grid.column(centre.x() + (radius + margin)),
                grid.columns());
    }

    Span rowsOf(Vector centre, double radius) {
        return spanOf(grid.row(centre.y() - (radius + margin)), grid.row(centre.y() + (radius + margin)), grid.rows());
    }

    private Span spanOf(int first, int last, int cells) {
        return wrap
                ? new Span(first, Math.min(last, first + cells - 1))
                : new Span(Math.max(0, Math.min(first, cells - 1)), Math.max(0, Math.min(last, cells - 1)));
    }

    int cellAt(int column, int row) {
        return Math.floorMod(row, grid.rows()) * grid.columns() + Math.floorMod(column, grid.columns());
    }

    /** Two spans that share a cell first do so where one of them starts. Reporting a pair only there reports it once. */
    static boolean firstShared(int cell, Span own, Span other, int cells) {
        return cell == own.first() || Math.floorMod(cell, cells) == Math.floorMod(other.first(), cells);
    }
}
