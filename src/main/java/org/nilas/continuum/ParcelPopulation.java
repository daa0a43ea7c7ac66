package org.nilas.continuum;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nilas.compute.Archive;
import org.nilas.compute.FieldArray;
import org.nilas.compute.IntArray;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.parallel.DistributedStore;
import org.nilas.parallel.StripDecomposition;
import org.nilas.parallel.Strips;
import org.nilas.particles.ParticleStore;

/** Makes, removes and saves the parcels of all ranks, and keeps their ghosts up to date. Every rank must make the same calls. */
public final class ParcelPopulation {
    public final DistributedStore all;
    private final ParticleStore store;
    private final ParcelOrder order;

    /** Empty on one rank. */
    private final Optional<StripDecomposition> decomposition;

    /** The store's next id when the ghosts were made, or −1 if there have been other changes to the slots since. */
    private int distributedAt = -1;

    /** A rank must hold the parcels within {@code reach} rows of its own. */
    ParcelPopulation(ParticleStore store, RealArray position, Strips strips, int reach, Workspace workspace) {
        this.store = store;
        all = new DistributedStore(store, strips.world());
        order = new ParcelOrder(store, strips.world(), workspace);
        decomposition = strips.world().size() == 1
                ? Optional.empty()
                : Optional.of(new StripDecomposition(store, position, strips, reach, workspace));
    }

    /** Makes parcels for this rank's cells, in the order of those, and returns the slot of the first. */
    int create(int more) {
        int first = all.createInRankOrder(more);
        order.noteBirths(first);
        return first;
    }

    /** Makes one parcel for each parent, and returns the slot of the first. {@code starts} has the prefix sums of 1 for each parent. */
    public int createCopies(IntArray starts, int more) {
        if (decomposition.isEmpty()) {
            return store.create(more);
        }
        int[] sums = more > 0 ? starts.read(0, store.count() + 1) : new int[1];
        int first = all.create(order.keysOf(IntStream.range(0, sums.length - 1)
                .filter(slot -> sums[slot + 1] > sums[slot])
                .toArray()));
        order.noteBirths(first);
        return first;
    }

    /** Gives the ghosts their owners' state, or makes them anew if parcels were born or have moved far. */
    public void updateGhosts() {
        decomposition.ifPresent(shared -> {
            if (distributedAt == store.nextId()) {
                shared.exchange(store.savedFields());
            }
            if (distributedAt != store.nextId() || shared.hasMovedFar()) {
                shared.redistribute(order::sort);
                distributedAt = store.nextId();
            }
        });
    }

    /** Sends one field to the ghosts, and returns whether there are other ranks. */
    public boolean exchange(FieldArray field) {
        decomposition.ifPresent(shared -> shared.exchange(List.of(field)));
        return decomposition.isPresent();
    }

    /** Returns whether any rank had absent parcels. */
    boolean removeAbsent() {
        boolean removed = all.world().any(store.removeAbsent());
        distributedAt = removed ? -1 : distributedAt;
        return removed;
    }

    /** Drops the absent parcels and the ghosts, and has {@code sortByCell} give the rest their new order. */
    void reorder(Runnable sortByCell) {
        decomposition.ifPresentOrElse(
                shared -> {
                    shared.migrate();
                    order.sort();
                    sortByCell.run();
                    order.number();
                },
                () -> {
                    store.removeAbsent();
                    sortByCell.run();
                });
        distributedAt = -1;
    }

    void save(Archive archive) {
        if (decomposition.isEmpty()) {
            order.number();
        }
        all.save(archive);
    }

    void restore(Archive.Saved saved) {
        all.restore(saved);
        order.restore();
        distributedAt = -1;
    }
}
