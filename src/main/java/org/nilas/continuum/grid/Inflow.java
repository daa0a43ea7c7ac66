package org.nilas.continuum.grid;

import java.util.Arrays;
import java.util.List;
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
import org.nilas.particles.Rows;
import org.nilas.particles.Use;

/**
 * The zero-gradient condition of particle-in-cell at an open side: a particle that moves inward out of a boundary cell is followed
 * by a copy, one cell behind it. Kernel: kernels/continuum/grid/inflow.cl.
 */
final class Inflow {
    private final SeaGrid seaGrid;
    private final Parcels parcels;
    private final AdvectedColumns advected;
    private final Workspace workspace;

    /** The fields that a copy takes unchanged. */
    private final List<RealArray> inherited;

    /** 1 for each particle that gets a copy, and then the prefix sums of those. */
    private final IntArray copyStarts;

    private final Scalar firstNewSlot;
    private final KernelPair findInflow;
    private final KernelPair admitParticles;
    private double mass;

    Inflow(
            SeaGrid seaGrid,
            Parcels parcels,
            RealArray areas,
            AdvectedColumns advected,
            Workspace workspace,
            KernelModule module) {
        this.seaGrid = seaGrid;
        this.parcels = parcels;
        this.advected = advected;
        this.workspace = workspace;
        inherited = List.of(parcels.mass, parcels.thickness, areas);
        copyStarts = parcels.store.integers(Field.integer("copyStarts"), Use.SCRATCH);
        firstNewSlot = workspace.scalar("firstNewSlot");
        findInflow = module.pair(
                "findInflow",
                Workspace.SORTING,
                particle -> copyStarts.set(particle, offsetOfCopy(particle).length() > 0 ? 1 : 0));
        admitParticles = module.pair("admitParticles", Workspace.SORTING, this::admitParticle);
        workspace.keep("inflow_mass", () -> mass, saved -> mass = saved);
    }

    /** The mass that has entered since the start, kg. */
    double mass() {
        return mass;
    }

    /** The particles must have moved, and still be listed in their old cells. */
    void admit() {
        int count = parcels.count();
        findInflow.run(count);
        int more = workspace.countsToStarts(copyStarts, count);
        int nextId = parcels.store.nextId();
        firstNewSlot.set(parcels.population.createCopies(copyStarts, more));
        admitParticles.run(more > 0 ? count : 0);
        if (parcels.store.nextId() > nextId) {
            Rows own = new Rows(more)
                    .put(parcels.store.id, parcels.store.id.readNumbers(count, more))
                    .put(parcels.mass, parcels.mass.read(count, more));
            mass += Arrays.stream(parcels.population.all.allGather(own).get(parcels.mass))
                    .sum();
        }
    }

    /** Along one axis, the step back to the boundary cell if a particle has just left it inward, and otherwise 0. */
    private static int stepToBoundary(int from, int to, int count) {
        return (from == 0 && to == 1) || (from == count - 1 && to == count - 2) ? from - to : 0;
    }

    /** From a particle to its copy; zero if it has none. */
    private Vector offsetOfCopy(int particle) {
        Grid grid = seaGrid.grid();
        int old = parcels.cells.keys().get(particle);
        int column = grid.column(parcels.position.vector(particle).x());
        int row = grid.row(parcels.position.vector(particle).y());
        int alongX = stepToBoundary(old % grid.columns(), column, grid.columns());
        int alongY = stepToBoundary(old / grid.columns(), row, grid.rows());
        return parcels.present.get(particle) != 0
                        && parcels.store.ghost.get(particle) == 0
                        && seaGrid.canReach(column, row, alongX, alongY)
                ? new Vector(alongX * grid.cellWidth(), alongY * grid.cellHeight())
                : Vector.ZERO;
    }

    private void admitParticle(int particle) {
        if (copyStarts.get(particle + 1) == copyStarts.get(particle)) {
            return;
        }
        int copy = firstNewSlot.whole() + copyStarts.get(particle);

        parcels.position.set(copy, parcels.position.vector(particle).plus(offsetOfCopy(particle)));
        inherited.forEach(field -> field.setRow(copy, field, particle));
        if (advected.width() > 0) {
            advected.columns().setRow(copy, advected.columns(), particle);
            advected.heat().set(copy, parcels.mass.get(copy) * advected.specificEnergy(advected.columns(), copy));
        }
    }
}
