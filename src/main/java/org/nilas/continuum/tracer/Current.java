package org.nilas.continuum.tracer;

import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;

/** The velocity that carries the points, with places counted in cells from the lower left. Twin: kernels/continuum/tracer/current.cl. */
record Current(TracerParameters parameters, RealArray before, RealArray after, Scalar fraction, Scalar time) {
    int count(int axis) {
        return axis == 0
                ? parameters.basin().grid().columns()
                : parameters.basin().grid().rows();
    }

    boolean isPeriodic(int axis) {
        return parameters.edge(axis, false) == TracerParameters.Edge.PERIODIC;
    }

    private int fold(int index, int axis) {
        return isPeriodic(axis) ? Math.floorMod(index, count(axis)) : Math.max(0, Math.min(index, count(axis) - 1));
    }

    int cellAt(int column, int row) {
        return fold(row, 1) * count(0) + fold(column, 0);
    }

    int cellOf(Vector place) {
        return cellAt((int) Math.floor(place.x()), (int) Math.floor(place.y()));
    }

    /** How far a cell's centre would move in a step. */
    Vector centreMove(int column, int row) {
        Grid grid = parameters.basin().grid();
        int cell = cellAt(column, row);
        return before.vector(cell)
                .toward(after.vector(cell), fraction.get())
                .each(new Vector(time.get() / grid.cellWidth(), time.get() / grid.cellHeight()));
    }

    /** The lower of the two centres to interpolate between. Past the last centre, the line runs on. */
    private int lowerCentre(double place, int axis) {
        int lower = (int) Math.floor(place - 0.5);
        return isPeriodic(axis) ? lower : Math.max(0, Math.min(lower, count(axis) - 2));
    }

    private Vector bilinearMove(Vector place) {
        int column = lowerCentre(place.x(), 0);
        int row = lowerCentre(place.y(), 1);
        double rightward = place.x() - 0.5 - column;
        return centreMove(column, row)
                .toward(centreMove(column + 1, row), rightward)
                .toward(
                        centreMove(column, row + 1).toward(centreMove(column + 1, row + 1), rightward),
                        place.y() - 0.5 - row);
    }

    /** How far a point moves in a step, forward (1) or back (−1). */
    Vector move(Vector place, double direction) {
        if (parameters.stepping() == TracerParameters.Stepping.MIDPOINT) {
            return bilinearMove(place.plus(bilinearMove(place).times(direction / 2)))
                    .times(direction);
        }
        int column = (int) Math.floor(place.x());
        int row = (int) Math.floor(place.y());
        Vector offset = place.minus(new Vector(column + 0.5, row + 0.5));
        Vector own = centreMove(column, row);
        return new Vector(
                        own.toward(centreMove(column + (offset.x() < 0 ? -1 : 1), row), Math.abs(offset.x()))
                                .x(),
                        own.toward(centreMove(column, row + (offset.y() < 0 ? -1 : 1)), Math.abs(offset.y()))
                                .y())
                .times(direction);
    }

    /** A coordinate brought back in by a periodic side or a wall. Beyond any other it stays outside. */
    double returned(double place, int axis) {
        int count = count(axis);
        if (isPeriodic(axis)) {
            return place - count * Math.floor(place / count);
        }
        if (place < 0 && parameters.edge(axis, false) == TracerParameters.Edge.WALL) {
            return -place;
        }
        return place > count && parameters.edge(axis, true) == TracerParameters.Edge.WALL ? 2 * count - place : place;
    }
}
