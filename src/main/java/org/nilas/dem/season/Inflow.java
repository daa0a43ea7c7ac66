package org.nilas.dem.season;

import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.physics.thermo.MixedLayer;

/** Counts the area of the ice that drifts in through the open sides, in each cell along them, until it is enough for a floe. */
record Inflow(MixedLayer water, FloeCover cover) {
    /**
     * Ice comes in only while a side's cell holds this share of the concentration farther in, so that an ice edge can move away
     * from a side.
     */
    private static final double LEAST_SHARE = 0.5;

    /** Ice that finds no room waits, up to this many cells of it. */
    private static final double MOST_CELLS = 2;

    /** Adds some seconds' worth to the areas, m² on the map. {@code ice} holds the mixed layer's cover. */
    void add(double[] areas, double[] ice, double seconds) {
        Grid grid = water.grid;
        for (int row = 0; row < grid.rows(); row++) {
            addAt(areas, ice, 0, row, new Vector(1, 0), seconds * grid.cellHeight());
            addAt(areas, ice, grid.columns() - 1, row, new Vector(-1, 0), seconds * grid.cellHeight());
        }
        for (int column = 0; column < grid.columns(); column++) {
            addAt(areas, ice, column, 0, new Vector(0, 1), seconds * grid.cellWidth());
            addAt(areas, ice, column, grid.rows() - 1, new Vector(0, -1), seconds * grid.cellWidth());
        }
    }

    /** The ice in some cells: the area of their sea, of all their ice and of their floes, and the floes' area times their velocity. */
    private record Sums(double sea, double ice, double floes, Vector transport) {}

    /** Over three cells along the side, and some number inward. */
    private Sums sum(double[] ice, int column, int row, Vector inward, int cellsDeep) {
        Sums sums = new Sums(0, 0, 0, Vector.ZERO);
        for (int index = 0; index < 3 * cellsDeep; index++) {
            int depth = index / 3;
            Vector step = inward.times(depth).plus(inward.perpendicular().times(index % 3 - 1));
            int cell = cover.cellAt(column + (int) step.x(), row + (int) step.y());
            if (cell >= 0) {
                int at = cell * water.cover.field().width();
                double area = ice[at + MixedLayer.CONCENTRATION] * water.seaArea(cell);
                Vector velocity = new Vector(ice[at + MixedLayer.VELOCITY], ice[at + MixedLayer.VELOCITY + 1]);
                sums = new Sums(
                        sums.sea() + water.seaArea(cell),
                        sums.ice() + area,
                        sums.floes() + ice[at + MixedLayer.AREA],
                        sums.transport().plus(velocity.times(ice[at + MixedLayer.AREA])));
            }
        }
        return sums;
    }

    /** The ice comes in with the concentration and the velocity of that within four cells of the side. */
    private void addAt(double[] areas, double[] ice, int column, int row, Vector inward, double secondsTimesLength) {
        int cell = cover.cellAt(column, row);
        Sums side = sum(ice, column, row, inward, 1);
        Sums inner = sum(ice, column, row, inward, 4);
        if (inner.floes() == 0 || inner.sea() == side.sea()) {
            areas[cell] = 0;
            return;
        }
        // The strip that the ice has swept since the last call is still empty, and is left out of the concentration.
        double swept = inner.transport().dot(inward) / inner.floes() * secondsTimesLength / cover.cellArea();
        double concentration = Math.min(inner.ice() / (inner.sea() - Math.max(0, Math.min(swept, 1)) * side.sea()), 1);
        if (side.ice() / side.sea() + Math.abs(swept) * concentration >= LEAST_SHARE * concentration) {
            double gain = concentration * swept * cover.cellArea() * water.seaFraction(cell);
            areas[cell] = Math.max(0, Math.min(areas[cell] + gain, MOST_CELLS * cover.cellArea()));
        }
    }
}
