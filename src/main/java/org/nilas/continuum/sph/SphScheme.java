package org.nilas.continuum.sph;

import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nilas.compute.KernelModule;
import org.nilas.compute.Workspace;
import org.nilas.continuum.CellFields;
import org.nilas.continuum.Layout;
import org.nilas.continuum.Parcels;
import org.nilas.continuum.Scheme;
import org.nilas.geometry.Grid;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.model.Work;
import org.nilas.particles.Use;
import org.nilas.physics.thermo.Thermodynamics;

/** The order of an SPH step: substeps of stress and velocity among fixed neighbours, a move, and new sums. */
final class SphScheme implements Scheme {
    private final int real;
    private final Parcels parcels;
    private final CellFields cells;
    private final Neighbors neighbors;
    private final Summation sums;
    private final SphMotion motion;

    SphScheme(SphSetup setup, Workspace workspace) {
        KernelModule module = workspace.load(
                "continuum/sph/motion.cl", Neighbors.Storage.of(workspace).define(setup.constants()));
        real = workspace.realBytes();
        cells = CellFields.of(setup.continuum(), workspace);
        parcels = new Parcels(
                setup.continuum(), Layout.single(setup.continuum().seaGrid()), workspace, module, Use.SAVED);
        neighbors = new Neighbors(setup, parcels, workspace, module);
        sums = new Summation(setup, parcels, neighbors, cells, workspace, module);
        motion = new SphMotion(setup, parcels, neighbors, sums, workspace, module);
        parcels.store.output().variable(Variable.CONCENTRATION, particles -> {
            double[] ice = particles.get(sums.ice);
            return particles.map(row -> Math.min(1, ice[2 * row + 1]));
        });
    }

    @Override
    public Parcels parcels() {
        return parcels;
    }

    @Override
    public CellFields cells() {
        return cells;
    }

    @Override
    public void initialize(Optional<Thermodynamics> thermodynamics) {
        updateDerived();
        motion.begin();
    }

    @Override
    public void updateDerived() {

        sums.sum();
    }

    @Override
    public void advance(double time, double length) {
        motion.advance(time, length);
        updateDerived();
    }

    @Override
    public void updateDiagnostics() {
        sums.cover();
    }

    @Override
    public void report(Grid grid, Map<Variable, double[]> values, Map<Total, Double> totals) {
        int count = parcels.count();
        int[] present = parcels.present.read(0, count);
        double[] residual = motion.residual.read(0, count);
        totals.put(
                Total.RESIDUAL,
                Math.sqrt(IntStream.range(0, count)
                        .filter(particle -> present[particle] != 0)
                        .mapToDouble(particle -> residual[particle] * residual[particle])
                        .average()
                        .orElse(0)));
    }

    /** Each term is the particle's own, or one neighbour's. The zeros between neighbours are not counted. */
    @Override
    public Map<String, Work> work(double length) {
        double particles = neighbors.lined();
        double pairs = neighbors.pairs();
        int substeps = motion.substeps(length);
        return Map.of(
                "sumNeighbors",
                new Work(particles * (44 + 15 * real) + pairs * 2 * real, particles * 90 + pairs * 65, false),
                "strainParticles",
                new Work(
                        substeps * (particles * (28 + 26 * real) + pairs * 2 * real),
                        substeps * (particles * 110 + pairs * 12),
                        false),
                "kickParticles",
                new Work(
                        substeps * (particles * (92 + 15 * real) + pairs * 2 * real),
                        substeps * (particles * 90 + pairs * 18),
                        false));
    }
}
