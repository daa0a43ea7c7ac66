package org.nilas.continuum.sph;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.nilas.compute.FieldArray;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.Workspace;
import org.nilas.continuum.CellFields;
import org.nilas.continuum.Continuum;
import org.nilas.continuum.ExternalForcing;
import org.nilas.continuum.Layout;
import org.nilas.continuum.Parcels;
import org.nilas.continuum.Scheme;
import org.nilas.forcing.ForcingArrays;
import org.nilas.geometry.Grid;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.model.Work;
import org.nilas.particles.Use;
import org.nilas.physics.thermo.Thermodynamics;

/** The order of an SPH step: substeps of stress and velocity among fixed neighbours, then a move, then new neighbours and sums. */
final class SphScheme implements Scheme {
    /** From how many particles the number of pairs is estimated. */
    private static final int SAMPLE = 1000;

    /** About what a cell costs, in particles. It keeps some rows for each rank where there is no ice yet. */
    private static final double CELL_WORK = 0.05;

    private final SphSetup setup;
    private final int realBytes;
    private final Parcels parcels;
    private final CellFields cells;
    private final NeighborSearch search;
    private final ExternalForcing forcing;
    private final SphMotion motion;
    private final PackedLayout layout;
    private final KernelPair packParticles;
    private final KernelPair sumNeighbors;
    private final KernelPair sumAtCells;
    private final KernelPair strainParticles;
    private final KernelPair kickParticles;
    private final KernelPair moveParticles;

    /** Whether steps are queued without waiting to see if their neighbours fit the lists. Ranks wait for their halos anyway. */
    private final BooleanSupplier queues;

    SphScheme(SphSetup setup, Workspace workspace) {
        this.setup = setup;
        Continuum continuum = setup.continuum();
        realBytes = workspace.realBytes();
        queues = () -> workspace.device().isPresent() && continuum.world().size() == 1 && !workspace.isAuditing();
        layout = new PackedLayout(setup, workspace);
        LandShadows shadows = new LandShadows(setup, workspace);
        KernelModule module =
                workspace.load("continuum/sph/motion.cl", shadows.define(layout.define(setup.constants())));
        Layout single = Layout.single(continuum.seaGrid());
        cells = CellFields.of(continuum, single, CELL_WORK, workspace);
        // A rank computes its neighbours' stress itself, so it needs their neighbours too.
        int reach = (int) Math.ceil(2
                * setup.support()
                * setup.longestLength()
                / continuum.seaGrid().grid().cellHeight());
        parcels = new Parcels(continuum, single, cells.strips(), reach, workspace, module, Use.SAVED);
        search = new NeighborSearch(setup, parcels);
        Summation sums = new Summation(setup, parcels, search, shadows, cells, workspace);
        forcing = new ExternalForcing(
                continuum,
                parcels.position,
                parcels.store.reals(ExternalForcing.SAMPLES, Use.SCRATCH),
                workspace,
                module);
        motion = new SphMotion(setup, parcels, search, sums, forcing, workspace);
        PackedChecks checks = new PackedChecks(setup, workspace, layout, parcels, search, sums, motion);

        packParticles = module.deviceOnly("packParticles", Workspace.SORTING);
        sumNeighbors = module.pairWhole("sumNeighbors", "density", count -> sums.sumNeighbors())
                .withWorkItems(layout::listingItems);
        sumAtCells =
                module.pair("sumAtCells", Workspace.OBSERVING, sums::sumAtCell).inLanes();
        strainParticles = module.pairWhole("strainParticles", "stress", count -> {
                    checks.loadNeighbors();
                    motion.strainParticles();
                })
                .inLanes();
        kickParticles = module.pairWhole("kickParticles", "momentum", count -> {
                    checks.loadNeighbors();
                    checks.loadScaledStress();
                    motion.kickParticles();
                })
                .inLanes();
        moveParticles = module.pair("moveParticles", "motion", motion::moveParticle);
        parcels.store
                .output()
                .total(
                        Total.RESIDUAL,
                        chosen -> Arrays.stream(chosen.get(motion.residual))
                                .map(residual -> residual * residual)
                                .toArray());
        checks.checkPacking(packParticles);
        checks.checkNeighbors(sumNeighbors);
        checks.checkScaledStress(strainParticles);
        checks.checkVelocity(kickParticles);
    }

    @Override
    public Parcels parcels() {
        return parcels;
    }

    @Override
    public ForcingArrays forcing() {
        return forcing.arrays();
    }

    @Override
    public CellFields cells() {
        return cells;
    }

    /** Gives the particles the stress that goes with their initial velocities. */
    @Override
    public void initialize(Optional<Thermodynamics> thermodynamics) {
        updateDerived();
        strainParticles.run(parcels.count());
    }

    @Override
    public void updateDerived() {
        parcels.listByCell();
        layout.packAndList(packParticles, sumNeighbors, parcels.count());
    }

    private int substeps(double length) {
        return setup.continuum().substeps(length, setup.typicalComplianceRate());
    }

    @Override
    public void advance(double time, double length) {
        int substeps = substeps(length);
        motion.setStep(length, substeps);
        forcing.sample(time + length / 2, 0, parcels.count());
        for (int done = 0; done < substeps; done++) {
            strainParticles.run(parcels.count());
            kickParticles.run(parcels.count());
            if (parcels.population.exchange(parcels.velocity)) {
                packParticles.run(parcels.count());
            }
        }
        moveParticles.run(parcels.count());
        if (queues.getAsBoolean()) {
            parcels.listByCell();
            layout.queueListing(packParticles, sumNeighbors, parcels.count());
        } else {
            updateDerived();
        }
    }

    @Override
    public int awaitSteps(int queued) {
        return queues.getAsBoolean() ? queued - layout.awaitListing(sumNeighbors, parcels.count()) : queued;
    }

    @Override
    public void updateDiagnostics() {
        sumAtCells.run(setup.continuum().seaGrid().grid().cells());
    }

    @Override
    public void report(Grid grid, Map<Variable, double[]> values, Map<Total, Double> totals) {
        totals.computeIfPresent(
                Total.RESIDUAL,
                (total, squares) -> Math.sqrt(squares / Math.max(1, totals.getOrDefault(Total.PARTICLES, 0.0))));
    }

    /** Each term belongs to a particle or to one of its neighbours. Lanes that have no neighbour are not counted. */
    @Override
    public Map<String, Work> work(double length) {
        double particles = parcels.cells.listed();
        double pairs = particles * meanNeighbors();
        int substeps = substeps(length);
        return Map.of(
                "sumNeighbors",
                new Work(particles * (44 + 15 * realBytes) + pairs * 2 * realBytes, particles * 90 + pairs * 65, false),
                "strainParticles",
                new Work(
                        substeps * (particles * (28 + 26 * realBytes) + pairs * 2 * realBytes),
                        substeps * (particles * 110 + pairs * 12),
                        false),
                "kickParticles",
                new Work(
                        substeps * (particles * (92 + 15 * realBytes) + pairs * 2 * realBytes),
                        substeps * (particles * 90 + pairs * 18),
                        false));
    }

    /** Counted on the host, for a sample of the particles. */
    private double meanNeighbors() {
        List<FieldArray> needed =
                List.of(parcels.position, search.smoothingLength, parcels.cells.starts(), parcels.cells.members());
        needed.forEach(FieldArray::fetch);
        int listed = parcels.cells.listed();
        double mean = IntStream.iterate(0, entry -> entry < listed, entry -> entry + 1 + listed / SAMPLE)
                .map(entry -> search.countNeighbors(parcels.cells.member(entry)))
                .average()
                .orElse(0);
        needed.forEach(FieldArray::release);
        return mean;
    }
}
