package org.nilas.forcing;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.nilas.compute.device.Constants;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.units.Words;

/** The grid of a domain at its resolution, with a land mask taken at the cell centres. Kernel: kernels/forcing/sea_grid.cl. */
public final class SeaGrid {
    /** The least Java memory that any method needs for a cell. */
    private static final double MIN_BYTES_PER_CELL = 100;

    private final Domain domain;
    private final Grid grid;
    private final int[] sea;

    public SeaGrid(Domain domain) {
        this.domain = domain;
        Extent extent = domain.extent();
        double cells =
                Math.max(1, extent.width() / domain.resolution()) * Math.max(1, extent.height() / domain.resolution());
        Limit.CELLS.check("a resolution of " + Words.length(domain.resolution()) + " makes", cells);
        Limit.checkMemory(Words.count((long) cells) + " cells", MIN_BYTES_PER_CELL * cells);
        grid = Grid.of(extent, domain.resolution(), (double) Limit.CELLS.most());
        sea = IntStream.range(0, grid.cells())
                .parallel()
                .map(cell -> domain.land().covers(grid.cellCentre(cell)) ? 0 : 1)
                .toArray();
        if (Arrays.stream(sea).sum() == 0) {
            throw new InputException("every cell is on land. Check domain.extent and domain.coast.");
        }
    }

    public Domain domain() {
        return domain;
    }

    public Grid grid() {
        return grid;
    }

    /** For each cell, 1 at sea and 0 on land. */
    public int[] mask() {
        return sea;
    }

    /** The square root of a cell's area on the map, m. */
    public double spacing() {
        return Math.sqrt(cellArea());
    }

    /** A cell's area on the map, m². */
    public double cellArea() {
        return grid.cellWidth() * grid.cellHeight();
    }

    /** Maps a column or row index into the grid: it wraps in a periodic domain, and is otherwise clamped. */
    public int wrapOrClamp(int index, int count) {
        return domain.boundary() == Domain.Boundary.PERIODIC
                ? Math.floorMod(index, count)
                : Math.max(0, Math.min(index, count - 1));
    }

    public int cellAt(int column, int row) {
        return wrapOrClamp(row, grid.rows()) * grid.columns() + wrapOrClamp(column, grid.columns());
    }

    /** The cell that contains a point. A point outside the domain is mapped as by {@link #wrapOrClamp}. */
    public int cellOf(Vector point) {
        return cellAt(grid.column(point.x()), grid.row(point.y()));
    }

    public boolean isInside(int column, int row) {
        return domain.boundary() == Domain.Boundary.PERIODIC
                || (column >= 0 && column < grid.columns() && row >= 0 && row < grid.rows());
    }

    /** Whether a cell is neither land nor behind a wall. */
    public boolean isSea(int column, int row) {
        return (domain.boundary() != Domain.Boundary.WALL || isInside(column, row)) && sea[cellAt(column, row)] != 0;
    }

    private boolean isSea(Vector point) {
        return isSea(grid.column(point.x()), grid.row(point.y()));
    }

    /** Tries a move along x and then along y, and drops each component that would end on land. */
    public Vector allowedMove(Vector from, Vector move) {
        double alongX = isSea(from.plus(new Vector(move.x(), 0))) ? move.x() : 0;
        return new Vector(alongX, isSea(from.plus(new Vector(alongX, move.y()))) ? move.y() : 0);
    }

    /** Adds the constants that sea_grid.cl needs besides those of the environment. */
    public Constants define(Constants constants) {
        return constants
                .integer("COLUMNS", grid.columns())
                .integer("ROWS", grid.rows())
                .exact("STEP_X", grid.cellWidth())
                .exact("STEP_Y", grid.cellHeight());
    }
}
