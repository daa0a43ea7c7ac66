package org.nilas.geometry;

import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/**
 * The share of each cell of a grid that land covers. By Green's theorem it is ∮ clamp(x − column, 0, 1) dy along the coast within
 * the cell's row, with x and y counted in cells. That takes one pass over the coast, so it is cheap enough for every frame.
 */
public final class LandFractions {
    /** A share this near to 0 or 1 is taken to be that. */
    private static final double ROUNDING = 1e-9;

    /** A piece of coast narrower than this, in cells, counts as parallel to y. */
    private static final double NARROW = 1e-6;

    private final Grid grid;
    private final double[] shares;

    /** What each cell passes on to itself and to all the cells left of it. */
    private final double[] leftward;

    private LandFractions(Grid grid) {
        this.grid = grid;
        shares = new double[grid.cells()];
        leftward = new double[grid.cells()];
    }

    /** One share for each cell, from 0 to 1. */
    public static double[] of(Land land, Grid grid) {
        LandFractions sums = new LandFractions(grid);
        for (Polygon mass : land.masses()) {
            sums.addRing(mass.getExteriorRing(), 1);
            for (int hole = 0; hole < mass.getNumInteriorRing(); hole++) {
                sums.addRing(mass.getInteriorRingN(hole), -1);
            }
        }
        return sums.finish();
    }

    private void addRing(LinearRing ring, int sign) {
        Coordinate[] points = ring.getCoordinates();
        int weight = Orientation.isCCW(points) ? sign : -sign;
        for (int index = 1; index < points.length; index++) {
            Vector from = inCells(points[index - 1]);
            Vector to = inCells(points[index]);
            if (from.y() < to.y()) {
                addEdge(from, to, weight);
            } else if (from.y() > to.y()) {
                addEdge(to, from, -weight);
            }
        }
    }

    private Vector inCells(Coordinate point) {
        return new Vector(
                (point.x - grid.extent().minX()) / grid.cellWidth(),
                (point.y - grid.extent().minY()) / grid.cellHeight());
    }

    private void addEdge(Vector lower, Vector upper, int weight) {
        double slope = (upper.x() - lower.x()) / (upper.y() - lower.y());
        for (int row = (int) Math.max(0, lower.y()); row < Math.min(upper.y(), grid.rows()); row++) {
            double bottom = Math.max(lower.y(), row);
            double top = Math.min(upper.y(), row + 1);
            double first = lower.x() + (bottom - lower.y()) * slope;
            double second = lower.x() + (top - lower.y()) * slope;
            addPiece(row, Math.min(first, second), Math.max(first, second), weight * (top - bottom));
        }
    }

    /** Adds a piece of coast that lies within a row, and rises by a signed height. */
    private void addPiece(int row, double left, double right, double height) {
        int first = (int) Math.max(0, Math.min(left, grid.columns()));
        if (first > 0) {
            leftward[row * grid.columns() + first - 1] += height;
        }
        for (int column = first; column < Math.min(right, grid.columns()); column++) {
            double mean = right - left < NARROW
                    ? clamp((left + right) / 2 - column)
                    : (integralOfClamp(right - column) - integralOfClamp(left - column)) / (right - left);
            shares[row * grid.columns() + column] += height * mean;
        }
    }

    private static double clamp(double value) {
        return Math.max(0, Math.min(value, 1));
    }

    private static double integralOfClamp(double value) {
        return clamp(value) * clamp(value) / 2 + Math.max(value - 1, 0);
    }

    private double[] finish() {
        for (int row = 0; row < grid.rows(); row++) {
            double passed = 0;
            for (int cell = (row + 1) * grid.columns() - 1; cell >= row * grid.columns(); cell--) {
                passed += leftward[cell];
                double share = shares[cell] + passed;
                shares[cell] = share < ROUNDING ? 0 : share > 1 - ROUNDING ? 1 : share;
            }
        }
        return shares;
    }
}
