package org.nilas.parallel;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.nilas.compute.FieldArray;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.particles.ParticleStore;
import org.nilas.particles.Selection;

/**
 * Shares particles among the ranks by the {@link Strips} that they lie in. A particle keeps its owner until some particle has moved
 * as many rows as the strips' halo has, so the cells about it are always up to date there.
 */
public final class StripDecomposition {
    private final Strips strips;
    private final ParticleStore store;
    private final Communicator world;
    private final RealArray position;
    private final Workspace workspace;
    private final Halo halo;
    private final Migration migration;

    /** For each rank, the rows that it owns, and those whose particles it holds. */
    private final List<BitSet> owned;

    private final List<BitSet> held;

    /** The row of each slot when the ghosts were made. */
    private int[] rows = {};

    /** A rank gets a ghost of every particle that may come within {@code reach} rows of its strip, or of one of its own particles. */
    public StripDecomposition(ParticleStore store, RealArray position, Strips strips, int reach, Workspace workspace) {
        this.strips = strips;
        this.store = store;
        this.position = position;
        this.workspace = workspace;
        world = strips.world();
        halo = new Halo(store, world, workspace);
        migration = new Migration(new DistributedStore(store, world), halo, Selection::whole);
        owned = rowsNear(0);
        held = rowsNear(reach + (reach > 0 ? 2 : 1) * Strips.HALO_ROWS);
    }

    private List<BitSet> rowsNear(int reach) {
        return IntStream.range(0, world.size())
                .mapToObj(rank -> IntStream.range(0, strips.rows())
                        .filter(row -> strips.isNear(rank, row, reach))
                        .collect(BitSet::new, BitSet::set, BitSet::or))
                .toList();
    }

    private int[] readRows() {
        double[] points = position.read(0, store.count());
        return IntStream.range(0, store.count())
                .map(slot -> strips.rowOf(points[2 * slot + 1]))
                .toArray();
    }

    /** For a rank, the slots of the particles that lie in some rows of it. */
    private IntFunction<int[]> slotsIn(List<BitSet> wanted) {
        int[] now = readRows();
        return rank -> IntStream.range(0, now.length)
                .filter(slot -> wanted.get(rank).get(now[slot]))
                .toArray();
    }

    /** Removes the ghosts and the absent particles, and gives each of the rest to the rank of its strip. */
    public void migrate() {
        workspace.time(Halo.MIGRATION_PHASE, () -> {
            store.removeGhosts(new int[0]);
            store.removeAbsent();
            migration.migrate(slotsIn(owned));
        });
    }

    /** Migrates the particles and makes new ghosts. {@code sort} may then reorder them all. */
    public void redistribute(Runnable sort) {
        migrate();
        workspace.time(Halo.MIGRATION_PHASE, () -> {
            migration.makeGhosts(slotsIn(held));
            sort.run();
            halo.locate();
            rows = readRows();
        });
    }

    /** Whether some particle on any rank has moved too far for the ghosts that there are. */
    public boolean hasMovedFar() {
        return workspace.measure(Halo.PHASE, () -> {
            int[] now = readRows();
            return world.any(IntStream.range(0, now.length)
                    .anyMatch(slot -> strips.distance(now[slot], rows[slot]) > Strips.HALO_ROWS));
        });
    }

    /** Sends some fields to the ghosts. */
    public void exchange(List<FieldArray> fields) {
        workspace.time(Halo.PHASE, () -> halo.exchange(store.message(fields)));
    }
}
