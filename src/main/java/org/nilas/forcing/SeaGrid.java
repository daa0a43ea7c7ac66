package org.nilas.forcing;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.LineSegment;
import org.nilas.compute.device.Constants;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.units.Words;

/**
 * The grid of a domain at its resolution. A cell whose centre is on land is land. Where land lies between the centres of two sea
 * cells, their shared face is a barrier. Kernel: kernels/forcing/sea_grid.cl.
 */
public final class SeaGrid {
    /** The least Java memory that any method needs for a cell. */
    private static final double MIN_BYTES_PER_CELL = 100;

    /** The flag of a barrier on a cell's low face along x. That along y is the next bit, and the lowest bit marks sea. */
    private static final int BARRIER_FLAG = 2;

    private final Domain domain;
    private final Grid grid;
    private final int[] sea;
    private final int[] flags;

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
        flags = sea.clone();
        for (LineSegment shore : domain.land().shoresNear(extent)) {
            Vector from = inCells(shore.p0);
            Vector to = inCells(shore.p1);
            markBarriers(0, from, to);
            markBarriers(1, from, to);
        }
    }

    /** A point's position in cells from the first cell's centre. */
    private Vector inCells(Coordinate point) {
        return new Vector(
                (point.x - grid.extent().minX()) / grid.cellWidth() - 0.5,
                (point.y - grid.extent().minY()) / grid.cellHeight() - 0.5);
    }

    private int count(int axis) {
        return axis == 0 ? grid.columns() : grid.rows();
    }

    /** Marks the faces at which a piece of shore cuts the lines of centres that run along an axis. */
    private void markBarriers(int axis, Vector from, Vector to) {
        int other = 1 - axis;
        double rise = to.along(other) - from.along(other);
        int first = (int) Math.max(0, Math.ceil(Math.min(from.along(other), to.along(other))));
        int last = (int) Math.min(count(other) - 1, Math.floor(Math.max(from.along(other), to.along(other))));
        for (int line = first; line <= last && rise != 0; line++) {
            double crossing = from.toward(to, (line - from.along(other)) / rise).along(axis);
            int ahead = Math.floorMod((int) Math.ceil(crossing), count(axis));
            int behind = Math.floorMod(ahead - 1, count(axis));
            int cell = axis == 0 ? cellAt(ahead, line) : cellAt(line, ahead);
            int neighbor = axis == 0 ? cellAt(behind, line) : cellAt(line, behind);
            if (crossing >= -0.5 && crossing <= count(axis) - 0.5 && sea[cell] != 0 && sea[neighbor] != 0) {
                flags[cell] |= BARRIER_FLAG << axis;
            }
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

    /** What kernels know as {@code sea}: 0 on land, and otherwise 1 plus the flags of the cell's barriers. */
    public int[] flags() {
        return flags;
    }

    /** Whether a cell has a barrier on its low face along an axis. The first cell's is the face that it shares with the last. */
    public boolean hasBarrier(int axis, int cell) {
        return (flags[cell] & (BARRIER_FLAG << axis)) != 0;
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

    /** Whether the low face of a cell along an axis is a barrier. A side of the domain is none, unless it is periodic. */
    public boolean isBarrier(int axis, int column, int row) {
        int index = axis == 0 ? column : row;
        return (domain.boundary() == Domain.Boundary.PERIODIC || (index > 0 && index < count(axis)))
                && hasBarrier(axis, cellAt(column, row));
    }

    /** Whether ice can go from a cell to the one that lies −1, 0 or 1 steps along an axis. */
    public boolean canStep(int axis, int column, int row, int step) {
        int alongX = step * (1 - axis);
        int alongY = step * axis;
        return isSea(column + alongX, row + alongY)
                && (step == 0 || !isBarrier(axis, column + Math.max(alongX, 0), row + Math.max(alongY, 0)));
    }

    /** Whether ice can go from a cell to one of the eight around it, along either axis first. */
    public boolean canReach(int column, int row, int alongX, int alongY) {
        return (canStep(0, column, row, alongX) && canStep(1, column + alongX, row, alongY))
                || (canStep(1, column, row, alongY) && canStep(0, column, row + alongY, alongX));
    }

    /** Tries a move of up to a cell along x and then along y, and drops each component that would meet land. */
    public Vector allowedMove(Vector from, Vector move) {
        int column = grid.column(from.x());
        int row = grid.row(from.y());
        int alongX = grid.column(from.x() + move.x()) - column;
        boolean freeX = canStep(0, column, row, alongX);
        boolean freeY = canStep(1, freeX ? column + alongX : column, row, grid.row(from.y() + move.y()) - row);
        return new Vector(freeX ? move.x() : 0, freeY ? move.y() : 0);
    }

    /** Adds the constants that sea_grid.cl needs besides those of the environment. */
    public Constants define(Constants constants) {
        return constants
                .integer("BARRIER_FLAG", BARRIER_FLAG)
                .integer("COLUMNS", grid.columns())
                .integer("ROWS", grid.rows())
                .exact("STEP_X", grid.cellWidth())
                .exact("STEP_Y", grid.cellHeight());
    }
}
