package org.nilas.parallel;

import java.util.Arrays;
import org.nilas.model.ChunkCodec;
import org.nilas.particles.ParticleStore;
import org.nilas.particles.Selection;

/** The particles that a rank owns, in blocks of ids, so that few are on the host at a time. There is at least one block. */
final class IdBlocks {
    /** The ids in a block. Its values then fill one chunk of a file. */
    static final int SIZE = ChunkCodec.LENGTH;

    private final ParticleStore store;
    private final int[] slots;

    /** Where each block begins among the slots, and after the last their number. */
    private final int[] starts;

    IdBlocks(ParticleStore store) {
        this.store = store;
        slots = store.ownedSlots();
        starts = new int[Math.max(1, (store.nextId() + SIZE - 1) / SIZE) + 1];
        int[] ids = store.id.read(0, store.count());
        for (int slot : slots) {
            starts[Math.min(ids[slot] / SIZE + 1, count())]++;
        }
        Arrays.parallelPrefix(starts, Integer::sum);
    }

    int count() {
        return starts.length - 1;
    }

    /** The first id of a block, and after the last the next id of the store. */
    int firstId(int block) {
        return Math.min(block * SIZE, store.nextId());
    }

    /** In the order of their ids. */
    Selection own(int block) {
        return store.select(Arrays.copyOfRange(slots, starts[block], starts[block + 1]));
    }
}
