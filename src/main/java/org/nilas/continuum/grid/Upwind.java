package org.nilas.continuum.grid;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.continuum.CellFields;
import org.nilas.continuum.Continuum;
import org.nilas.continuum.Parcels;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.particles.ParticleStore;
import org.nilas.particles.Use;
import org.nilas.physics.thermo.IceElements;

/**
 * The cells carry the ice themselves. The concentration and thickness that cross a face are upwind values with van
 * Leer's limited slopes, so neither gains a new extreme by being carried. Twin: kernels/continuum/grid/upwind.cl.
 */
final class Upwind implements Transport {
    private static final String PHASE = "transport";

    /** The share of a cell that ice may cross in half a step. */
    private static final double MOST_TRAVEL = 0.5;

    private final GridSetup setup;
    private final SeaGrid basin;
    private final Grid grid;
    private final Faces faces;
    private final double density;
    private final Parcels drifters;
    private final CellFields cells;
    private final RealArray drift;
    private final RealArray packing;
    private final Workspace workspace;
    private final KernelModule module;
    private final IceElements carriers;

    /** The mass that has left and that has entered through each cell's open sides, kg. */
    private final RealArray exchange;

    private final KernelPair surveyCells;
    private Runnable carry = () -> {};

    Upwind(
            GridSetup setup,
            Parcels drifters,
            CellFields cells,
            GridMomentum momentum,
            Workspace workspace,
            KernelModule module) {
        this.setup = setup;
        this.drifters = drifters;
        this.cells = cells;
        drift = momentum.drift;
        packing = momentum.stress.packing;
        this.workspace = workspace;
        this.module = module;
        Continuum continuum = setup.continuum();
        basin = continuum.seaGrid();
        grid = basin.grid();
        faces = new Faces(basin);
        density = continuum.parameters().density();
        int count = grid.cells();
        ParticleStore store = new ParticleStore(workspace, "cells", "cell");
        store.create(count);
        carriers = new IceElements(
                store,
                workspace
                        .numbers("cellCentre", Element.DOUBLE2, count)
                        .write(IntStream.range(0, 2 * count)
                                .mapToDouble(index -> grid.cellCentre(index / 2).along(index % 2))
                                .toArray()),
                store.reals(Field.scalar("cellMass", Element.DOUBLE, "kg", 1), Use.SAVED)
                        .write(IntStream.range(0, count)
                                .mapToDouble(continuum::initialMass)
                                .toArray()),
                store.reals(Field.scalar("cellThickness", Element.REAL, "m", 1e-3), Use.SAVED)
                        .write(continuum.initialCover().thickness()));
        store.present.write(Arrays.stream(continuum.initialCover().concentration())
                .mapToInt(share -> share > 0 ? 1 : 0)
                .toArray());
        exchange = workspace.numbers("exchange", Element.DOUBLE2, count);
        workspace.keep("cell_exchange", exchange);
        // A drifter weighs nothing, and takes the thickness of its cell. Its area stays that of the ice it started
        // with.
        drifters.store
                .output()
                .variable(Variable.MASS, chosen -> new double[chosen.count()])
                .variable(Variable.THICKNESS, chosen -> {
                    double[] position = chosen.get(drifters.position);
                    return store.select(IntStream.range(0, chosen.count())
                                    .map(row -> basin.cellOf(Vector.at(position, row)))
                                    .toArray())
                            .get(carriers.thickness());
                });
        surveyCells = module.pair("surveyCells", PHASE, this::surveyCell);
    }

    @Override
    public Optional<IceElements> eulerianIce() {
        return Optional.of(carriers);
    }

    @Override
    public void begin(AdvectedColumns cargo) {
        RealArray before = workspace.reals(
                new Field(
                        "columnsBefore", Element.DOUBLE, cargo.columns().field().components(), false),
                cargo.size() > 0 ? grid.cells() : 1);
        KernelPair carryCells = module.pair("carryCells", PHASE, cell -> carryCell(cell, cargo, before));
        carry = () -> {
            before.copyFrom(cargo.columns(), cargo.size() > 0 ? grid.cells() : 1);
            carryCells.run(grid.cells());
        };
    }

    @Override
    public void carry() {
        carry.run();
    }

    @Override
    public void survey() {
        surveyCells.run(grid.cells());
    }

    @Override
    public void report(Map<Variable, double[]> values, Map<Total, Double> totals) {
        double[] crossed = exchange.read(0, grid.cells());
        totals.put(
                Total.OUTFLOW_MASS,
                IntStream.range(0, grid.cells())
                        .mapToDouble(cell -> crossed[2 * cell])
                        .sum());
        totals.put(
                Total.INFLOW_MASS,
                IntStream.range(0, grid.cells())
                        .mapToDouble(cell -> crossed[2 * cell + 1])
                        .sum());
    }

    private double trueArea(int cell) {
        return basin.cellArea() / (cells.scale().get(cell) * cells.scale().get(cell));
    }

    private void surveyCell(int cell) {
        double mean = carriers.mass().get(cell) / (density * trueArea(cell));
        cells.ice()
                .set(
                        cell,
                        new Vector(mean, mean > 0 ? mean / carriers.thickness().get(cell) : 0));
        packing.set(cell, new Vector(Math.min(cells.ice().vector(cell).y(), 1), 1));
    }

    /** Half the harmonic mean of two differences, or none at an extreme. */
    private static double limited(double behind, double ahead) {
        return behind * ahead > 0 ? behind * ahead / (behind + ahead) : 0;
    }

    /** The thickness and concentration of a neighbour, as far as it has them, and otherwise the donor's own. */
    private Vector beside(int column, int row, Vector own) {
        Vector ice = cells.ice().vector(basin.cellAt(column, row));
        return basin.isSea(column, row)
                ? new Vector(ice.y() > Faces.TRACE ? ice.x() / ice.y() : own.x(), ice.y())
                : own;
    }

    /** The mass and the area that cross a face along its axis in half a step. */
    private Vector flux(int axis, int column, int row) {
        int other = 1 - axis;
        double travel = faces.valueAt(drift, axis, column, row);
        int x = travel > 0 ? column - other : column;
        int y = travel > 0 ? row - axis : row;
        Vector ice = cells.ice().vector(basin.cellAt(x, y));
        if (travel == 0 || ice.y() <= Faces.TRACE || !(setup.inflow() || basin.isInside(x, y))) {
            return Vector.ZERO;
        }
        int step = travel > 0 ? 1 : -1;
        Vector own = new Vector(ice.x() / ice.y(), ice.y());
        Vector behind = own.minus(beside(x - step * other, y - step * axis, own));
        Vector ahead = beside(x + step * other, y + step * axis, own).minus(own);
        double scale = (cells.scale().get(basin.cellAt(column, row))
                        + cells.scale().get(basin.cellAt(column - other, row - axis)))
                / 2;
        double crossed = Math.abs(travel) * scale / faces.spacing(axis);
        if (!(crossed <= MOST_TRAVEL)) {
            drifters.markUnstable(basin.cellAt(x, y));
        }
        Vector atFace =
                own.plus(new Vector(limited(behind.x(), ahead.x()), limited(behind.y(), ahead.y())).times(1 - crossed));
        double area = travel * faces.spacing(other) / scale * atFace.y();
        return new Vector(density * area * atFace.x(), area);
    }

    private void carryCell(int cell, AdvectedColumns cargo, RealArray before) {
        if (cells.sea().get(cell) == 0) {
            return;
        }
        Vector held =
                new Vector(carriers.mass().get(cell), cells.ice().vector(cell).y() * trueArea(cell));
        double[] gains = new double[4];
        int[] sources = new int[4];
        for (int side = 0; side < 4; side++) {
            int axis = side / 2;
            int column = cell % grid.columns() + side % 2 * (1 - axis);
            int row = cell / grid.columns() + side % 2 * axis;
            Vector gain = flux(axis, column, row).times(side % 2 == 0 ? 1 : -1);
            held = held.plus(gain);
            gains[side] = gain.x();
            column -= (1 - side % 2) * (1 - axis);
            row -= (1 - side % 2) * axis;
            sources[side] = basin.cellAt(column, row);
            if (!basin.isInside(column, row)) {
                exchange.set(
                        cell, exchange.vector(cell).plus(new Vector(Math.max(-gain.x(), 0), Math.max(gain.x(), 0))));
                if (cargo.size() > 0) {
                    cargo.heat().add(cell, gain.x() * cargo.specificEnergy(before, cell));
                }
            }
        }
        if (!(held.x() >= 0 && held.y() >= 0)) {
            drifters.markUnstable(cell);
            return;
        }
        for (int part = 0; part < cargo.size() && held.x() > 0; part++) {
            double own = before.get(cell * cargo.size() + part);
            double change = 0;
            for (int side = 0; side < 4; side++) {
                change += Math.max(gains[side], 0) * (before.get(sources[side] * cargo.size() + part) - own);
            }
            cargo.columns().set(cell * cargo.size() + part, own + change / held.x());
        }
        carriers.mass().set(cell, held.x());
        carriers.thickness().set(cell, held.x() > 0 ? held.x() / (density * Math.min(held.y(), trueArea(cell))) : 0);
        carriers.store().present.set(cell, held.x() > 0 ? 1 : 0);
    }
}
