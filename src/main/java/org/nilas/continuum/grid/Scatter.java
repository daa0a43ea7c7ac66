package org.nilas.continuum.grid;

import java.util.Map;
import java.util.Optional;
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
 * Particles carry the ice, and give their mass and area back to the cells. Twin: kernels/continuum/grid/scatter.cl.
 *
 * <p>Each cell sums its own particles in a fixed order into nine shares, for itself and its neighbours, and then collects the
 * shares meant for it. So no sum depends on who finishes first.
 */
final class Scatter implements Transport {
    private static final String PHASE = "scatter";

    private final GridSetup setup;
    private final boolean bilinear;
    private final SeaGrid basin;
    private final Grid grid;
    private final Parcels parcels;
    private final CellFields cells;
    private final ParticleAreas territories;
    private final Workspace workspace;
    private final KernelModule module;

    /** Of the mass, and of the mass over the thickness. */
    private final RealArray shares;

    private final RealArray territoryShares;
    private final KernelPair sumParticles;
    private final KernelPair depositCells;
    private Optional<Inflow> inflow = Optional.empty();

    Scatter(
            GridSetup setup,
            Parcels parcels,
            CellFields cells,
            ParticleAreas territories,
            Workspace workspace,
            KernelModule module) {
        this.territories = territories;
        this.setup = setup;
        this.parcels = parcels;
        this.cells = cells;
        this.workspace = workspace;
        this.module = module;
        basin = setup.continuum().seaGrid();
        grid = basin.grid();
        bilinear = setup.particles().orElseThrow().deposit() == GridSetup.Deposit.BILINEAR;
        shares = workspace.numbers("shares", Element.DOUBLE2, 9L * grid.cells());
        territoryShares = workspace.numbers("territoryShares", Element.DOUBLE, 9L * grid.cells());
        sumParticles = module.pair("sumParticles", PHASE, this::sumParticles);
        depositCells = module.pair("depositCells", PHASE, this::depositCell);
    }

    @Override
    public Optional<IceElements> eulerianIce() {
        return Optional.empty();
    }

    @Override
    public void begin(AdvectedColumns cargo) {
        if (setup.inflow() && basin.domain().boundary() == Domain.Boundary.OPEN) {
            inflow = Optional.of(new Inflow(basin, parcels, territories.areas, cargo, workspace, module));
        }
    }

    @Override
    public void carry() {
        inflow.ifPresent(Inflow::admit);
    }

    @Override
    public void survey() {
        parcels.listByCell();
        sumParticles.run(grid.cells());
        depositCells.run(grid.cells());
    }

    @Override
    public void report(Map<Variable, double[]> values, Map<Total, Double> totals) {

        totals.put(Total.INFLOW_MASS, inflow.map(Inflow::mass).orElse(0.0));
    }

    /** Along one axis, of the centre that lies some step from a particle's own. */
    private double weightOf(double offset, int step) {
        if (!bilinear) {
            return step == 0 ? 1 : 0;
        }
        return step == 0 ? 1 - Math.abs(offset) : offset * step > 0 ? offset * step : 0;
    }

    private void sumParticles(int cell) {
        Vector perCell = new Vector(1 / grid.cellWidth(), 1 / grid.cellHeight());
        double[] sums = new double[2 * 9];
        double[] claims = new double[9];
        for (int entry = parcels.cells.start(cell); entry < parcels.cells.start(cell + 1); entry++) {
            int particle = parcels.cells.member(entry);
            Vector ice = new Vector(
                    parcels.mass.get(particle), parcels.mass.get(particle) / parcels.thickness.get(particle));
            double territory = territories.of(particle, cell);
            Vector offset = basin.domain()
                    .nearestImage(parcels.position.vector(particle).minus(grid.cellCentre(cell)))
                    .each(perCell);
            for (int share = 0; share < 9; share++) {
                double weight = weightOf(offset.x(), share % 3 - 1) * weightOf(offset.y(), share / 3 - 1);
                sums[2 * share] += ice.x() * weight;
                sums[2 * share + 1] += ice.y() * weight;
                claims[share] += territory * weight;
            }
        }
        for (int share = 0; share < 9; share++) {
            shares.set(9 * cell + share, Vector.at(sums, share));
            territoryShares.set(9 * cell + share, claims[share]);
        }
    }

    /** A share that would fall on land or outside the domain stays in its own cell, so even ice stays even up to a coast. */
    private void depositCell(int cell) {
        Vector sum = Vector.ZERO;
        double claimed = 0;
        for (int share = 0; share < 9 && cells.sea().get(cell) != 0; share++) {
            int column = cell % grid.columns() + share % 3 - 1;
            int row = cell / grid.columns() + share / 3 - 1;
            int source = basin.isInside(column, row) && basin.isSea(column, row)
                    ? 9 * basin.cellAt(column, row) + 8 - share
                    : 9 * cell + share;
            sum = sum.plus(shares.vector(source));
            claimed += territoryShares.get(source);
        }
        double perArea = cells.scale().get(cell) * cells.scale().get(cell) / basin.cellArea();
        cells.ice().set(cell, sum.times(perArea / setup.continuum().parameters().density()));
        territories.pack(cell, cells.ice().vector(cell).y(), claimed * perArea);
    }
}
