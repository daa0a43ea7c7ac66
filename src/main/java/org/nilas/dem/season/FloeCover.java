package org.nilas.dem.season;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.dem.body.Body;
import org.nilas.forcing.Domain;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.physics.thermo.MixedLayer;
import org.nilas.physics.thermo.Thermodynamics;

/**
 * Sums the floes into the cells of the mixed layer. Outlines are clipped to the cells exactly, and each piece is rounded to whole units.
 * Sums of those do not depend on their order or on the ranks, and a floe can later claim just what it put in.
 * Kernels: kernels/dem/season/cover.cl.
 */
final class FloeCover {
    /** A cell's area has this many units. */
    static final double UNITS = 1 << 26;

    /** A piece counts its heat and its velocity in its units of area times these, J/m² and m/s. */
    static final double HEAT_UNIT = 1L << 33;

    static final double SPEED_UNIT = 8;

    private static final int WIDTH = 4;

    /** For each cell: the units of area, of the heat that would melt the ice, and of the velocity. */
    final IntArray sums;

    /** The area of the ice that has come in through an open side, and is not yet a floe, m² on the map. It covers the water too. */
    final RealArray inflowArea;

    private final SeasonState state;
    private final Grid grid;
    private final KernelPair coverCells;
    private final KernelPair describeCover;

    /** The part of a floe that lies in a cell. */
    record Piece(int cell, int units) {
        double heatUnits(double heatPerArea) {
            return Math.rint(units * (heatPerArea / HEAT_UNIT));
        }
    }

    FloeCover(SeasonState state, Workspace workspace, KernelModule module) {
        this.state = state;
        grid = state.water().grid;
        sums = workspace.integers(Field.integer("coverSums", "area", "heat", "u", "v"), grid.cells());
        inflowArea = workspace.reals(Field.scalar("inflowArea", Element.DOUBLE, "m2", 1), grid.cells());
        workspace.keep("inflow_area", inflowArea);
        coverCells = module.pair("coverCells", Thermodynamics.PHASE, this::coverCells);
        describeCover = module.pair("describeCover", Thermodynamics.PHASE, this::describeCover);
    }

    /** Tells the water what ice it bears. */
    void update() {
        sums.clear();
        coverCells.run(state.bodies().freeCount());
        if (state.world().size() > 1) {
            sums.writeNumbers(0, state.world().sum(sums.readNumbers(0, grid.cells())));
        }
        describeCover.run(grid.cells());
    }

    double cellArea() {
        return grid.cellWidth() * grid.cellHeight();
    }

    /** The cell at a column and row that may lie outside the grid, or −1 if there is none. */
    int cellAt(int column, int row) {
        boolean inside = column >= 0 && column < grid.columns() && row >= 0 && row < grid.rows();
        return inside || state.bodies().context.domain().boundary() == Domain.Boundary.PERIODIC
                ? Math.floorMod(row, grid.rows()) * grid.columns() + Math.floorMod(column, grid.columns())
                : -1;
    }

    /** The cells that a circle's bounding box meets. */
    IntStream cellsNear(Vector centre, double radius) {
        return IntStream.rangeClosed(grid.row(centre.y() - radius), grid.row(centre.y() + radius))
                .flatMap(
                        row -> IntStream.rangeClosed(grid.column(centre.x() - radius), grid.column(centre.x() + radius))
                                .map(column -> cellAt(column, row)))
                .filter(cell -> cell >= 0);
    }

    /** For a reference method. */
    List<Piece> piecesOf(Body floe) {
        List<ConvexPolygon> parts =
                floe.outline().map(corner -> corner.rotate(floe.heading())).parts();
        Vector centre = floe.position();
        List<Piece> pieces = new ArrayList<>();
        for (int row = grid.row(centre.y() - floe.radius()); row <= grid.row(centre.y() + floe.radius()); row++) {
            for (int column = grid.column(centre.x() - floe.radius());
                    column <= grid.column(centre.x() + floe.radius());
                    column++) {
                Vector lower = grid.point(column, row).minus(centre);
                Vector upper = grid.point(column + 1, row + 1).minus(centre);
                double area = 0;
                for (ConvexPolygon part : parts) {
                    area += part.within(new Extent(lower.x(), lower.y(), upper.x(), upper.y()))
                            .area();
                }
                int units = (int) Math.rint(area / cellArea() * UNITS);
                if (units > 0 && cellAt(column, row) >= 0) {
                    pieces.add(new Piece(cellAt(column, row), units));
                }
            }
        }
        return pieces;
    }

    /** For a reference method: the true area of some units of a cell, m². */
    double trueArea(int cell, double units) {
        return units / UNITS * state.water().areas.get(cell, 0);
    }

    private void coverCells(int slot) {
        Body floe = state.bodies().at(slot);
        if (!floe.isPresent() || floe.isGhost()) {
            return;
        }
        double heatPerArea = state.ice().heatToMelt(slot, state.thermodynamics()) / floe.trueArea();
        for (Piece piece : piecesOf(floe)) {
            sums.add(WIDTH * piece.cell(), piece.units());
            sums.add(WIDTH * piece.cell() + 1, (int) piece.heatUnits(heatPerArea));
            sums.add(WIDTH * piece.cell() + 2, (int)
                    Math.rint(piece.units() * (floe.velocity().x() / SPEED_UNIT)));
            sums.add(WIDTH * piece.cell() + 3, (int)
                    Math.rint(piece.units() * (floe.velocity().y() / SPEED_UNIT)));
        }
    }

    private void describeCover(int cell) {
        MixedLayer water = state.water();
        Vector areas = water.areas.vector(cell);
        double units = sums.get(cell, 0);
        double speed = units > 0 ? SPEED_UNIT / units * Math.sqrt(areas.x() / cellArea()) : 0;
        water.cover.set(cell, MixedLayer.AREA, trueArea(cell, units));
        water.cover.set(cell, MixedLayer.ENERGY, trueArea(cell, sums.get(cell, 1)) * HEAT_UNIT);
        water.cover.set(cell, MixedLayer.VELOCITY, new Vector(sums.get(cell, 2), sums.get(cell, 3)).times(speed));
        water.cover.set(
                cell,
                MixedLayer.CONCENTRATION,
                areas.y() > 0 ? (units / UNITS + inflowArea.get(cell) / cellArea()) * (areas.x() / areas.y()) : 0);
    }
}
