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
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.model.Work;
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
        parcels = new Parcels(setup.continuum(), Layout.single(setup.continuum().basin()), workspace, module);
        neighbors = new Neighbors(setup, parcels, workspace, module);
        sums = new Summation(setup, parcels, neighbors, cells, workspace, module);
        motion = new SphMotion(setup, parcels, neighbors, sums, workspace, module);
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
    public void begin(Optional<Thermodynamics> thermodynamics) {
        survey();
        motion.begin();
    }

    @Override
    public void survey() {

        sums.sum();
    }

    @Override
    public void advance(double time, double length) {
        motion.advance(time, length);
        survey();
    }

    @Override
    public void observe() {
        sums.cover();
    }

    @Override
    public void report(Grid grid, Map<Variable, double[]> values, Map<Total, Double> totals) {
        int count = parcels.count();
        int[] present = parcels.present.read(0, count);
        Snapshot.addColumns(
                values,
                motion.stress.read(0, 3 * count),
                present,
                Variable.STRESS_XX,
                Variable.STRESS_YY,
                Variable.STRESS_XY);
        Snapshot.addColumns(
                values,
                motion.strain.read(0, 3 * count),
                present,
                Variable.STRAIN_XX,
                Variable.STRAIN_YY,
                Variable.STRAIN_XY);
        Snapshot.addColumns(values, motion.strength.read(0, count), present, Variable.STRENGTH);
        double[] ice = sums.ice.read(0, count);
        Snapshot.addColumns(
                values,
                IntStream.range(0, count)
                        .mapToDouble(particle -> Math.min(1, ice[2 * particle + 1]))
                        .toArray(),
                present,
                Variable.CONCENTRATION);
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
