package org.nilas.continuum.grid;

import org.nilas.compute.RealArray;
import org.nilas.forcing.Domain;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;

/**
 * The faces of a C-grid. Each cell owns its low face along x (axis 0) and along y (axis 1), which hold that component of
 * the velocity. The far face of a walled or periodic domain is the first one again. The face on an open side maps to the
 * next one inside, so the velocity has no gradient there. Kernel: kernels/continuum/grid/faces.cl.
 */
record Faces(SeaGrid seaGrid) {
    /** A concentration below this counts as no ice. */
    static final double TRACE_CONCENTRATION = 1e-12;

    private int foldFace(int index, int count) {
        return seaGrid.domain().boundary() == Domain.Boundary.OPEN
                ? Math.min(Math.max(index, 1), count - 1)
                : Math.floorMod(index, count);
    }

    int faceAt(int axis, int column, int row) {
        Grid grid = seaGrid.grid();
        return 2
                        * (axis == 0
                                ? seaGrid.wrapOrClamp(row, grid.rows()) * grid.columns()
                                        + foldFace(column, grid.columns())
                                : foldFace(row, grid.rows()) * grid.columns()
                                        + seaGrid.wrapOrClamp(column, grid.columns()))
                + axis;
    }

    /** Whether there is sea on both sides, and no barrier. */
    boolean isOpen(int axis, int column, int row) {
        return seaGrid.isSea(column, row) && seaGrid.canStep(axis, column, row, -1);
    }

    /** Whether a barrier lies between a face and the next one to a side, −1 or 1. */
    boolean hasBarrierBeside(int axis, int column, int row, int side) {
        int other = 1 - axis;
        int x = column + Math.max(side, 0) * axis;
        int y = row + Math.max(side, 0) * other;
        return seaGrid.isBarrier(other, x, y) || seaGrid.isBarrier(other, x - other, y - axis);
    }

    /** Whether both of a face's cells are closed toward a side, as along a straight shore. */
    boolean isAlongShore(int axis, int column, int row, int side) {
        int other = 1 - axis;
        return !seaGrid.canStep(other, column, row, side) && !seaGrid.canStep(other, column - other, row - axis, side);
    }

    /** Whether there is sea on neither side. */
    boolean isInland(int axis, int column, int row) {
        return !seaGrid.isSea(column, row) && !seaGrid.isSea(column - 1 + axis, row - axis);
    }

    /** A face's value, which is 0 behind a wall. */
    double valueAt(RealArray values, int axis, int column, int row) {
        boolean walled = seaGrid.domain().boundary() == Domain.Boundary.WALL
                && !seaGrid.isInside(axis * column, (1 - axis) * row);
        return walled ? 0 : values.get(faceAt(axis, column, row));
    }

    /** The mean of a cell's two faces along each axis. */
    Vector centreOf(RealArray values, int column, int row) {
        return new Vector(
                        valueAt(values, 0, column, row) + valueAt(values, 0, column + 1, row),
                        valueAt(values, 1, column, row) + valueAt(values, 1, column, row + 1))
                .times(0.5);
    }

    /** The mean of the other component's four faces around a face. */
    double transverseAt(RealArray values, int axis, int column, int row) {
        int other = 1 - axis;
        return (valueAt(values, other, column, row)
                        + valueAt(values, other, column - other, row - axis)
                        + valueAt(values, other, column + axis, row + other)
                        + valueAt(values, other, column - other + axis, row - axis + other))
                / 4;
    }

    double spacing(int axis) {
        return axis == 0 ? seaGrid.grid().cellWidth() : seaGrid.grid().cellHeight();
    }
}
