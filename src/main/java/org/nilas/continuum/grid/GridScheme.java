package org.nilas.continuum.grid;

import java.util.Map;
import java.util.Optional;
import org.nilas.compute.Archive;
import org.nilas.compute.Field;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.continuum.CellFields;
import org.nilas.continuum.Continuum;
import org.nilas.continuum.Parcels;
import org.nilas.continuum.PassiveTracer;
import org.nilas.continuum.Scheme;
import org.nilas.forcing.ForcingArrays;
import org.nilas.geometry.Grid;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.model.Work;
import org.nilas.physics.thermo.IceElements;
import org.nilas.physics.thermo.Thermodynamics;

/**
 * A step on the C-grid (Ji, Yue and Zhao 2003). It has two halves: the first updates u before v, and the second v before u. Each
 * solves for the velocity and then advects the ice. Kernel: kernels/continuum/grid/grid.cl.
 */
final class GridScheme implements Scheme {
    /** About what a cell costs over its substeps, in parcels. */
    private static final double CELL_WORK = 50;

    private final boolean particles;
    private final Grid grid;
    private final Workspace workspace;
    private final CellFields cells;
    private final Parcels parcels;
    private final GridMomentum momentum;
    private final Gather gather;
    private final Transport transport;
    private final Scalar halfLength;
    private final Optional<TracerCoupling> tracer;

    /** A tracer on the ice, and the kernel that gives it the velocity. */
    private record TracerCoupling(KernelPair averageFlow, PassiveTracer tracer) {}

    GridScheme(GridSetup setup, Workspace workspace) {
        this.workspace = workspace;
        particles = setup.particles().isPresent();
        Continuum continuum = setup.continuum();
        grid = continuum.seaGrid().grid();
        KernelModule module =
                workspace.load(particles ? "continuum/grid/scatter.cl" : "continuum/grid/upwind.cl", setup.constants());
        cells = CellFields.of(continuum, setup.layout(), CELL_WORK, workspace);
        parcels = new Parcels(continuum, setup.layout(), cells.strips(), 0, workspace, module);
        momentum = new GridMomentum(setup, cells, workspace, module);
        ParticleAreas areas = new ParticleAreas(setup, parcels, cells, momentum.stress.packing, workspace);
        gather = new Gather(setup, parcels, cells, momentum, areas, workspace, module);
        transport = particles
                ? new Scatter(setup, parcels, cells, areas, workspace, module)
                : new Upwind(setup, parcels, cells, momentum, workspace, module);
        halfLength = workspace.scalar("halfLength");
        tracer = continuum.tracer().map(factory -> {
            RealArray flow = workspace.reals(
                    Field.vector("flow", Element.DOUBLE, "m s-1", CellFields.SMALL_SPEED), grid.cells());
            Faces faces = new Faces(continuum.seaGrid());
            return new TracerCoupling(
                    module.pair(
                            "averageFlow",
                            "tracer",
                            cell -> flow.set(
                                    cell,
                                    faces.centreOf(momentum.displacement, cell % grid.columns(), cell / grid.columns())
                                            .times(cells.scale().get(cell) / halfLength.get()))),
                    factory.create(workspace, flow));
        });
    }

    @Override
    public Parcels parcels() {
        return parcels;
    }

    @Override
    public ForcingArrays forcing() {
        return momentum.forcing.arrays();
    }

    @Override
    public CellFields cells() {
        return cells;
    }

    @Override
    public Optional<IceElements> eulerianIce() {
        return transport.eulerianIce();
    }

    @Override
    public void initialize(Optional<Thermodynamics> thermodynamics) {
        transport.initialize(AdvectedColumns.of(thermodynamics, workspace));
        updateDerived();
        momentum.stress.prepare();
        momentum.stress.update();
    }

    @Override
    public void updateDerived() {
        transport.updateCells();
    }

    @Override
    public void advance(double time, double length) {
        halfLength.set(length / 2);
        for (int half = 0; half < 2; half++) {
            double from = time + half * length / 2;
            momentum.halfStep(from, length / 2, half);
            gather.moveParcels();
            transport.advect();
            updateDerived();
            tracer.ifPresent(given -> {
                // Every rank advects the whole tracer.
                cells.strips().allGather(momentum.displacement);
                given.averageFlow().run(grid.cells());
                given.tracer().advect(length / 2, from + length / 2);
            });
        }
    }

    @Override
    public void updateDiagnostics() {
        momentum.stress.updateDiagnostics();
        gather.updateVelocities();
    }

    @Override
    public void report(Grid output, Map<Variable, double[]> values, Map<Total, Double> totals) {
        momentum.stress.report(output, values, totals);
        transport.report(totals);
        tracer.ifPresent(given -> given.tracer().report(output, values, totals));
    }

    @Override
    public void save(Archive archive) {
        tracer.ifPresent(given -> given.tracer().save(archive));
    }

    @Override
    public void restore(Archive.Saved saved) {
        tracer.ifPresent(given -> given.tracer().restore(saved));
    }

    /** Bytes and operations for each particle and each cell, in both halves of the step. */
    @Override
    public Map<String, Work> work(double length) {
        double carried = 2.0 * parcels.count();
        double visited = 2.0 * grid.cells();
        int real = workspace.realBytes();
        if (!particles) {
            return Map.of();
        }
        return Map.of(
                "carryParcels",
                new Work(carried * (60 + real) + visited * 100, carried * 47, true),
                "sumParticles",
                new Work(carried * (36 + real) + visited * 232, carried * 41, true));
    }
}
