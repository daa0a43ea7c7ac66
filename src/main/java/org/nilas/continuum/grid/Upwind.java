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
 * Finite-difference transport: ∂A/∂t + ∇·(A u) = 0, and the same for the mass ρ A h. The concentration A and the thickness h on a
 * face are upwind values with van Leer's limited slopes, so advection makes no new extreme. Kernel: kernels/continuum/grid/upwind.cl.
 */
final class Upwind implements Transport {
    private static final String PHASE = "transport";

    /** The share of a cell that ice may cross in half a step. */
    private static final double MAX_COURANT_NUMBER = 0.5;

    private final GridSetup setup;
    private final SeaGrid seaGrid;
    private final Grid grid;
    private final Faces faces;
    private final double density;
    private final Parcels drifters;
    private final CellFields cells;
    private final RealArray displacement;
    private final RealArray packing;
    private final Workspace workspace;
    private final KernelModule module;
    private final IceElements elements;

    /** The mass that has left and that has entered through each cell's open sides, kg. */
    private final RealArray exchange;

    private final KernelPair updateCellIce;
    private Runnable advect = () -> {};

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
        displacement = momentum.displacement;
        packing = momentum.stress.packing;
        this.workspace = workspace;
        this.module = module;
        Continuum continuum = setup.continuum();
        seaGrid = continuum.seaGrid();
        grid = seaGrid.grid();
        faces = new Faces(seaGrid);
        density = continuum.parameters().density();
        int count = grid.cells();
        double smallMass = density * ParticleAreas.smallArea(seaGrid);
        ParticleStore store = new ParticleStore(workspace, "cells", "cell");
        store.create(count);
        cells.strips().markGhosts(store);
        elements = new IceElements(
                store,
                workspace
                        .reals(Field.position("cellCentre", "m", 1e-6 * seaGrid.spacing()), count)
                        .write(IntStream.range(0, 2 * count)
                                .mapToDouble(index -> grid.cellCentre(index / 2).along(index % 2))
                                .toArray()),
                store.reals(Field.scalar("cellMass", Element.DOUBLE, "kg", smallMass), Use.SAVED)
                        .write(IntStream.range(0, count)
                                .mapToDouble(continuum::initialMass)
                                .toArray()),
                store.reals(Field.scalar("cellThickness", Element.REAL, "m", 1e-3), Use.SAVED)
                        .write(continuum.initialCover().thickness()));
        store.present.write(Arrays.stream(continuum.initialCover().concentration())
                .mapToInt(share -> share > 0 ? 1 : 0)
                .toArray());
        exchange = workspace.reals(
                Field.of("exchange", Element.DOUBLE)
                        .with("outflow", "kg", smallMass)
                        .with("inflow", "kg", smallMass),
                count);
        workspace.keep("cell_exchange", exchange);
        cells.strips().declareWritten(exchange);
        // A drifter is written with no mass and its cell's thickness. Its area stays that of the ice it started with.
        drifters.store
                .output()
                .variable(Variable.MASS, chosen -> new double[chosen.count()])
                .variable(Variable.THICKNESS, chosen -> {
                    double[] position = chosen.get(drifters.position);
                    return store.select(IntStream.range(0, chosen.count())
                                    .map(row -> seaGrid.cellOf(Vector.at(position, row)))
                                    .toArray())
                            .get(elements.thickness());
                });
        updateCellIce = module.pair("updateCellIce", PHASE, this::updateCellIce);
    }

    @Override
    public Optional<IceElements> eulerianIce() {
        return Optional.of(elements);
    }

    @Override
    public void initialize(AdvectedColumns advected) {
        RealArray before = workspace.reals(
                advected.columns().field().named("columnsBefore"), advected.width() > 0 ? grid.cells() : 1);
        KernelPair carryCells = module.pair("carryCells", PHASE, cell -> carryCell(cell, advected, before));
        advect = () -> {
            if (advected.width() > 0) {
                cells.strips().exchange(advected.columns());
                before.copyFrom(advected.columns(), grid.cells());
            }
            cells.strips().run(carryCells);
        };
    }

    @Override
    public void advect() {
        advect.run();
    }

    @Override
    public void updateCells() {
        drifters.population.updateGhosts();
        cells.strips().run(updateCellIce, cells.ice(), packing, elements.thickness());
    }

    @Override
    public void report(Map<Total, Double> totals) {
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
        return seaGrid.cellArea() / (cells.scale().get(cell) * cells.scale().get(cell));
    }

    private void updateCellIce(int cell) {
        double mean = elements.mass().get(cell) / (density * trueArea(cell));
        cells.ice()
                .set(
                        cell,
                        new Vector(mean, mean > 0 ? mean / elements.thickness().get(cell) : 0));
        packing.set(cell, GridStress.CONCENTRATION, Math.min(cells.concentration(cell), 1));
        packing.set(cell, GridStress.FILLED_SHARE, 1);
    }

    /** Van Leer's limiter: half the harmonic mean of two differences, or 0 at an extreme. */
    private static double limited(double behind, double ahead) {
        return behind * ahead > 0 ? behind * ahead / (behind + ahead) : 0;
    }

    /** The thickness and concentration of a neighbour, with the donor cell's own in place of any that it lacks. */
    private Vector neighborIce(int axis, int column, int row, int step, Vector own) {
        Vector ice = cells.ice().vector(seaGrid.cellAt(column + step * (1 - axis), row + step * axis));
        return seaGrid.canStep(axis, column, row, step)
                ? new Vector(ice.y() > Faces.TRACE_CONCENTRATION ? ice.x() / ice.y() : own.x(), ice.y())
                : own;
    }

    /** The mass and the area that cross a face along its axis in half a step. */
    private Vector flux(int axis, int column, int row) {
        int other = 1 - axis;
        double distance = faces.valueAt(displacement, axis, column, row);
        int x = distance > 0 ? column - other : column;
        int y = distance > 0 ? row - axis : row;
        Vector ice = cells.ice().vector(seaGrid.cellAt(x, y));
        if (distance == 0 || ice.y() <= Faces.TRACE_CONCENTRATION || !(setup.inflow() || seaGrid.isInside(x, y))) {
            return Vector.ZERO;
        }
        int step = distance > 0 ? 1 : -1;
        Vector own = new Vector(ice.x() / ice.y(), ice.y());
        Vector behind = own.minus(neighborIce(axis, x, y, -step, own));
        Vector ahead = neighborIce(axis, x, y, step, own).minus(own);
        double scale = (cells.scale().get(seaGrid.cellAt(column, row))
                        + cells.scale().get(seaGrid.cellAt(column - other, row - axis)))
                / 2;
        double courant = Math.abs(distance) * scale / faces.spacing(axis);
        if (!(courant <= MAX_COURANT_NUMBER)) {
            drifters.markUnstable(seaGrid.cellAt(x, y));
        }
        Vector atFace =
                own.plus(new Vector(limited(behind.x(), ahead.x()), limited(behind.y(), ahead.y())).times(1 - courant));
        double area = distance * faces.spacing(other) / scale * atFace.y();
        return new Vector(density * area * atFace.x(), area);
    }

    private void carryCell(int cell, AdvectedColumns advected, RealArray before) {
        if (cells.sea().get(cell) == 0) {
            return;
        }
        Vector total =
                new Vector(elements.mass().get(cell), cells.ice().vector(cell).y() * trueArea(cell));
        double[] gains = new double[4];
        int[] sources = new int[4];
        for (int side = 0; side < 4; side++) {
            int axis = side / 2;
            int column = cell % grid.columns() + side % 2 * (1 - axis);
            int row = cell / grid.columns() + side % 2 * axis;
            Vector gain = flux(axis, column, row).times(side % 2 == 0 ? 1 : -1);
            total = total.plus(gain);
            gains[side] = gain.x();
            column -= (1 - side % 2) * (1 - axis);
            row -= (1 - side % 2) * axis;
            sources[side] = seaGrid.cellAt(column, row);
            if (!seaGrid.isInside(column, row)) {
                exchange.set(
                        cell, exchange.vector(cell).plus(new Vector(Math.max(-gain.x(), 0), Math.max(gain.x(), 0))));
                if (advected.width() > 0) {
                    advected.heat().add(cell, gain.x() * advected.specificEnergy(before, cell));
                }
            }
        }
        if (!(total.x() >= 0 && total.y() >= 0)) {
            drifters.markUnstable(cell);
            return;
        }
        for (int part = 0; part < advected.width() && total.x() > 0; part++) {
            double own = before.get(cell, part);
            double change = 0;
            for (int side = 0; side < 4; side++) {
                change += Math.max(gains[side], 0) * (before.get(sources[side], part) - own);
            }
            advected.columns().set(cell, part, own + change / total.x());
        }
        elements.mass().set(cell, total.x());
        elements.thickness().set(cell, total.x() > 0 ? total.x() / (density * Math.min(total.y(), trueArea(cell))) : 0);
        elements.store().present.set(cell, total.x() > 0 ? 1 : 0);
    }
}
