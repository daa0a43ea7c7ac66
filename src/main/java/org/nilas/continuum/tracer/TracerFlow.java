package org.nilas.continuum.tracer;

import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;

/**
 * The velocity that advects a tracer's points. Positions are counted in cells from the lower left corner.
 * Kernel: kernels/continuum/tracer/flow.cl.
 *
 * @param before the velocity on the map at each cell's centre, m/s, at the earlier of two times
 * @param fraction the weight of {@code after}
 * @param step s
 */
record TracerFlow(TracerParameters parameters, RealArray before, RealArray after, Scalar fraction, Scalar step) {
    int count(int axis) {
        return axis == 0
                ? parameters.seaGrid().grid().columns()
                : parameters.seaGrid().grid().rows();
    }

    boolean isPeriodic(int axis) {
        return parameters.edge(axis, false) == TracerParameters.Edge.PERIODIC;
    }

    private int wrapOrClamp(int index, int axis) {
        return isPeriodic(axis) ? Math.floorMod(index, count(axis)) : Math.max(0, Math.min(index, count(axis) - 1));
    }

    int cellAt(int column, int row) {
        return wrapOrClamp(row, 1) * count(0) + wrapOrClamp(column, 0);
    }

    int cellOf(Vector position) {
        return cellAt((int) Math.floor(position.x()), (int) Math.floor(position.y()));
    }

    /** How far a cell's centre would move in a step. */
    Vector centreDisplacement(int column, int row) {
        Grid grid = parameters.seaGrid().grid();
        int cell = cellAt(column, row);
        return before.vector(cell)
                .toward(after.vector(cell), fraction.get())
                .each(new Vector(step.get() / grid.cellWidth(), step.get() / grid.cellHeight()));
    }

    /** The lower of the two centres to interpolate between. Beyond the last centre, the velocity is extrapolated. */
    private int lowerCentre(double position, int axis) {
        int lower = (int) Math.floor(position - 0.5);
        return isPeriodic(axis) ? lower : Math.max(0, Math.min(lower, count(axis) - 2));
    }

    private Vector bilinearDisplacement(Vector position) {
        int column = lowerCentre(position.x(), 0);
        int row = lowerCentre(position.y(), 1);
        double rightward = position.x() - 0.5 - column;
        return centreDisplacement(column, row)
                .toward(centreDisplacement(column + 1, row), rightward)
                .toward(
                        centreDisplacement(column, row + 1).toward(centreDisplacement(column + 1, row + 1), rightward),
                        position.y() - 0.5 - row);
    }

    /** How far a point moves in a step, forward (1) or back (−1). */
    Vector displacement(Vector position, double direction) {
        if (parameters.stepping() == TracerParameters.Stepping.MIDPOINT) {
            return bilinearDisplacement(
                            position.plus(bilinearDisplacement(position).times(direction / 2)))
                    .times(direction);
        }
        int column = (int) Math.floor(position.x());
        int row = (int) Math.floor(position.y());
        Vector offset = position.minus(new Vector(column + 0.5, row + 0.5));
        Vector own = centreDisplacement(column, row);
        return new Vector(
                        own.toward(centreDisplacement(column + (offset.x() < 0 ? -1 : 1), row), Math.abs(offset.x()))
                                .x(),
                        own.toward(centreDisplacement(column, row + (offset.y() < 0 ? -1 : 1)), Math.abs(offset.y()))
                                .y())
                .times(direction);
    }

    /** Whether a point can go from a sea cell to the one that lies −1 or 1 steps along an axis, as far as the land is concerned. */
    private boolean canStep(int axis, int column, int row, int step) {
        SeaGrid seaGrid = parameters.seaGrid();
        int own = cellAt(column, row);
        int next = cellAt(column + step * (1 - axis), row + step * axis);
        return seaGrid.mask()[own] != 0
                && seaGrid.mask()[next] != 0
                && (own == next || !seaGrid.hasBarrier(axis, step > 0 ? next : own));
    }

    /** Whether no land lies on the way along an axis. The way is followed for at most the domain's length. */
    private boolean isClear(int axis, Vector from, double distance) {
        int column = (int) Math.floor(from.x());
        int row = (int) Math.floor(from.y());
        int steps = (int)
                Math.min(Math.abs(Math.floor(from.along(axis) + distance) - Math.floor(from.along(axis))), count(axis));
        int step = distance > 0 ? 1 : -1;
        boolean clear = true;
        for (int done = 0; done < steps && clear; done++) {
            clear = canStep(axis, column + done * step * (1 - axis), row + done * step * axis, step);
        }
        return clear;
    }

    /** Tries a move along x and then along y, and drops each component that would meet land. Returns where it ends. */
    Vector moved(Vector from, Vector move) {
        Vector corner = new Vector(isClear(0, from, move.x()) ? from.x() + move.x() : from.x(), from.y());
        return new Vector(corner.x(), isClear(1, corner, move.y()) ? from.y() + move.y() : from.y());
    }

    /** Wraps a coordinate at a periodic side, and reflects it at a wall. Beyond any other side it stays outside. */
    double applyBoundary(double position, int axis) {
        int count = count(axis);
        if (isPeriodic(axis)) {
            return position - count * Math.floor(position / count);
        }
        if (position < 0 && parameters.edge(axis, false) == TracerParameters.Edge.WALL) {
            return -position;
        }
        return position > count && parameters.edge(axis, true) == TracerParameters.Edge.WALL
                ? 2 * count - position
                : position;
    }
}
