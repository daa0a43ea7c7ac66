package org.nilas.continuum;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.Workspace;
import org.nilas.parallel.Communicator;
import org.nilas.particles.ParticleStore;
import org.nilas.particles.Use;

/**
 * Keeps each rank's parcels in the order that they would have on one rank, since sums over a cell go by slot. Each parcel has a key:
 * its place among all parcels at the last sort, or its id if it is younger. On one rank the keys are needed only in checkpoints.
 */
final class ParcelOrder {
    private final ParticleStore store;
    private final Communicator world;
    private final IntArray keys;
    private final IntArray order;

    ParcelOrder(ParticleStore store, Communicator world, Workspace workspace) {
        this.store = store;
        this.world = world;
        keys = store.integers(Field.integer("savedSlot"), Use.SAVED_OR_ZERO);
        order = workspace.integers(Field.integer("parcelOrder"), 1);
    }

    int[] keysOf(int[] slots) {
        return Arrays.stream(store.select(slots).get(keys))
                .mapToInt(key -> (int) key)
                .toArray();
    }

    /** Gives keys to the parcels that were just made, from some slot on. */
    void noteBirths(int first) {
        if (world.size() > 1) {
            keys.write(first, store.id.read(first, store.count() - first));
        }
    }

    /** Takes the present order as the right one, with each rank's parcels after those of the ranks below. There must be no ghosts. */
    void number() {
        int first = (int) Arrays.stream(Doubles.concat(world.allGather(store.count())), 0, world.rank())
                .sum();
        keys.write(IntStream.range(first, first + store.count()).toArray());
    }

    /** Comes after the store is restored. Release 0.1.0 saved no keys, and had the parcels in the order of their ids. */
    void restore() {
        if (!world.any(Arrays.stream(keys.read(0, store.count())).anyMatch(key -> key != 0))) {
            keys.copyFrom(store.id, store.count());
        }
        sort();
    }

    /** Puts the parcels in the order of their keys. */
    void sort() {
        int[] values = keys.read(0, store.count());
        order.reserve(values.length);
        store.reorder(order.write(IntStream.range(0, values.length)
                .mapToLong(slot -> (long) values[slot] << Integer.SIZE | slot)
                .sorted()
                .mapToInt(key -> (int) key)
                .toArray()));
    }
}
