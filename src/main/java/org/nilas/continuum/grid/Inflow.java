package org.nilas.continuum.grid;

import java.util.Arrays;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.continuum.Parcels;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.particles.Use;

/**
 * Gives the ice no gradient across an open side: a particle that moves inward out of the last cell is followed by a copy,
 * one cell behind it. Twin: kernels/continuum/grid/scatter.cl.
 */
final class Inflow {
    private final SeaGrid basin;
    private final Parcels parcels;
    private final RealArray territory;
    private final AdvectedColumns cargo;
    private final Workspace workspace;
    private final IntArray followers;
    private final Scalar firstBorn;
    private final KernelPair findInflow;
    private final KernelPair admitParticles;
    private double mass;

    Inflow(
            SeaGrid basin,
            Parcels parcels,
            RealArray territory,
            AdvectedColumns cargo,
            Workspace workspace,
            KernelModule module) {
        this.territory = territory;
        this.basin = basin;
        this.parcels = parcels;
        this.cargo = cargo;
        this.workspace = workspace;
        followers = parcels.store.integers(Field.integer("followers"), Use.SCRATCH);
        firstBorn = workspace.scalar("firstBorn");
        findInflow = module.pair(
                "findInflow",
                Workspace.SORTING,
                particle -> followers.set(particle, behind(particle).length() > 0 ? 1 : 0));
        admitParticles = module.pair("admitParticles", Workspace.SORTING, this::admitParticle);
        workspace.keep("inflow_mass", () -> mass, saved -> mass = saved);
    }

    /** All that has come in, kg. */
    double mass() {
        return mass;
    }

    /** The particles must have moved, and still be listed in their old cells. */
    void admit() {
        int count = parcels.count();
        findInflow.run(count);
        int more = workspace.countsToStarts(followers, count);
        firstBorn.set(parcels.store.create(more));
        admitParticles.run(more > 0 ? count : 0);
        mass += Arrays.stream(parcels.mass.read(count, more)).sum();
    }

    /** The step back to the last cell along an axis, if that was left inward. */
    private static int backward(int from, int to, int count) {
        return (from == 0 && to == 1) || (from == count - 1 && to == count - 2) ? from - to : 0;
    }

    /** From a particle to its follower; zero if it has none. */
    private Vector behind(int particle) {
        Grid grid = basin.grid();
        int old = parcels.cells.keys().get(particle);
        int column = grid.column(parcels.position.vector(particle).x());
        int row = grid.row(parcels.position.vector(particle).y());
        int alongX = backward(old % grid.columns(), column, grid.columns());
        int alongY = backward(old / grid.columns(), row, grid.rows());
        return parcels.present.get(particle) != 0 && basin.isSea(column + alongX, row + alongY)
                ? new Vector(alongX * grid.cellWidth(), alongY * grid.cellHeight())
                : Vector.ZERO;
    }

    private void admitParticle(int particle) {
        if (followers.get(particle + 1) == followers.get(particle)) {
            return;
        }
        int copy = firstBorn.whole() + followers.get(particle);
        parcels.position.set(copy, parcels.position.vector(particle).plus(behind(particle)));
        parcels.mass.set(copy, parcels.mass.get(particle));
        parcels.thickness.set(copy, parcels.thickness.get(particle));
        territory.set(copy, territory.get(particle));
        parcels.present.set(copy, 1);
        for (int part = 0; part < cargo.size(); part++) {
            cargo.columns().set(copy * cargo.size() + part, cargo.columns().get(particle * cargo.size() + part));
        }
        if (cargo.size() > 0) {
            cargo.heat().set(copy, parcels.mass.get(copy) * cargo.specificEnergy(cargo.columns(), copy));
        }
    }
}
