package org.nilas.continuum.grid;

import java.util.Map;
import java.util.Optional;
import org.nilas.compute.Field;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.continuum.CellFields;
import org.nilas.continuum.Parcels;
import org.nilas.forcing.Domain;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.physics.thermo.IceElements;

/**
 * Particle-in-cell transport (Ji, Yue and Zhao 2003): particles carry the ice, and deposit their mass and area on the cells.
 * Kernel: kernels/continuum/grid/scatter.cl.
 *
 * <p>Each cell sums its own particles in a fixed order into nine shares, for itself and its neighbours, and then collects the
 * shares meant for it. So no sum depends on the order of the threads.
 */
final class Scatter implements Transport {
    private static final String PHASE = "scatter";

    private static final int MASS = 0;
    private static final int MASS_OVER_THICKNESS = 1;
    private static final int AREA = 2;

    private final GridSetup setup;
    private final boolean bilinear;
    private final SeaGrid seaGrid;
    private final Grid grid;
    private final Parcels parcels;
    private final CellFields cells;
    private final ParticleAreas areas;
    private final Workspace workspace;
    private final KernelModule module;

    /** Nine rows for each cell: what its particles deposit on it and on each neighbour. */
    private final RealArray shares;

    private final KernelPair sumParticles;
    private final KernelPair depositCells;
    private Optional<Inflow> inflow = Optional.empty();

    Scatter(
            GridSetup setup,
            Parcels parcels,
            CellFields cells,
            ParticleAreas areas,
            Workspace workspace,
            KernelModule module) {
        this.areas = areas;
        this.setup = setup;
        this.parcels = parcels;
        this.cells = cells;
        this.workspace = workspace;
        this.module = module;
        seaGrid = setup.continuum().seaGrid();
        grid = seaGrid.grid();
        bilinear = setup.particles().orElseThrow().deposit() == GridSetup.Deposit.BILINEAR;
        double smallArea = ParticleAreas.smallArea(seaGrid);
        double density = setup.continuum().parameters().density();
        shares = workspace.reals(
                Field.of("shares", Element.DOUBLE)
                        .with("mass", "kg", density * smallArea)
                        .with("massOverThickness", "kg m-1", density * smallArea)
                        .with("area", "m2", smallArea),
                9L * grid.cells());
        parcels.store.output().variable(Variable.CONCENTRATION, areas::concentrations);
        sumParticles = module.pair("sumParticles", PHASE, this::sumParticles);
        depositCells = module.pair("depositCells", PHASE, this::depositCell);
    }

    @Override
    public Optional<IceElements> eulerianIce() {
        return Optional.empty();
    }

    @Override
    public void initialize(AdvectedColumns advected) {
        if (setup.inflow() && seaGrid.domain().boundary() == Domain.Boundary.OPEN) {
            inflow = Optional.of(new Inflow(seaGrid, parcels, areas.values, advected, workspace, module));
        }
    }

    @Override
    public void advect() {
        inflow.ifPresent(Inflow::admit);
    }

    @Override
    public void updateCells() {
        parcels.listByCell();
        cells.strips().run(sumParticles, shares);
        cells.strips().run(depositCells, cells.ice(), areas.packing);
    }

    @Override
    public void report(Map<Total, Double> totals) {
        totals.put(Total.INFLOW_MASS, inflow.map(Inflow::mass).orElse(0.0));
    }

    /** The weight along one axis of the cell that lies −1, 0 or 1 steps from a particle's own. */
    private double weightOf(double offset, int step) {
        if (!bilinear) {
            return step == 0 ? 1 : 0;
        }
        return step == 0 ? 1 - Math.abs(offset) : offset * step > 0 ? offset * step : 0;
    }

    private void sumParticles(int cell) {
        Vector perCell = new Vector(1 / grid.cellWidth(), 1 / grid.cellHeight());
        double[] sums = new double[3 * 9];
        for (int entry = parcels.cells.start(cell); entry < parcels.cells.start(cell + 1); entry++) {
            int particle = parcels.cells.member(entry);
            double mass = parcels.mass.get(particle);
            double massOverThickness = mass / parcels.thickness.get(particle);
            double area = areas.of(particle, cell);
            Vector offset = seaGrid.domain()
                    .nearestImage(parcels.position.vector(particle).minus(grid.cellCentre(cell)))
                    .each(perCell);
            for (int share = 0; share < 9; share++) {
                double alongX = weightOf(offset.x(), share % 3 - 1);
                double alongY = weightOf(offset.y(), share / 3 - 1);
                sums[3 * share + MASS] += mass * alongX * alongY;
                sums[3 * share + MASS_OVER_THICKNESS] += massOverThickness * alongX * alongY;
                sums[3 * share + AREA] += area * alongX * alongY;
            }
        }
        for (int part = 0; part < sums.length; part++) {
            shares.set(9 * cell + part / 3, part % 3, sums[part]);
        }
    }

    /**
     * A share that would fall on land, behind it or outside the domain stays in its own cell, so uniform ice stays uniform up to a
     * coast.
     */
    private void depositCell(int cell) {
        double mass = 0;
        double massOverThickness = 0;
        double area = 0;
        for (int share = 0; share < 9 && cells.sea().get(cell) != 0; share++) {
            int column = cell % grid.columns() + share % 3 - 1;
            int row = cell / grid.columns() + share / 3 - 1;
            int source = seaGrid.isInside(column, row)
                            && seaGrid.canReach(
                                    cell % grid.columns(), cell / grid.columns(), share % 3 - 1, share / 3 - 1)
                    ? 9 * seaGrid.cellAt(column, row) + 8 - share
                    : 9 * cell + share;
            mass += shares.get(source, MASS);
            massOverThickness += shares.get(source, MASS_OVER_THICKNESS);
            area += shares.get(source, AREA);
        }
        double perArea = cells.scale().get(cell) * cells.scale().get(cell) / seaGrid.cellArea();
        cells.ice()
                .set(
                        cell,
                        new Vector(mass, massOverThickness)
                                .times(perArea / setup.continuum().parameters().density()));
        areas.updatePacking(cell, cells.concentration(cell), area * perArea);
    }
}
