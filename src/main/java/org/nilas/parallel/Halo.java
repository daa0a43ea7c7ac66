package org.nilas.parallel;

import com.google.common.primitives.Doubles;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.Workspace;
import org.nilas.particles.ParticleStore;

/** The particles along a rank's border, of which other ranks hold ghosts, and the exchange that keeps those ghosts up to date. */
public final class Halo {
    /** The rows of the table of time by phase: the exchanges, and migration. */
    public static final String PHASE = "halo";

    public static final String MIGRATION_PHASE = "division";

    private final ParticleStore store;
    private final Communicator world;
    private final Side sent;
    private final Side received;

    /** For each rank, the ids that go to it or come from it, in order; and the slots of them all. */
    private static final class Side {
        final IntArray slots;
        int[][] ids = {};

        Side(IntArray slots) {
            this.slots = slots;
        }

        int count() {
            return Stream.of(ids).mapToInt(list -> list.length).sum();
        }

        /** Ids that are no longer in the store are dropped. */
        void locate(Map<Integer, Integer> slotOfId) {
            ids = Stream.of(ids)
                    .map(list ->
                            Arrays.stream(list).filter(slotOfId::containsKey).toArray())
                    .toArray(int[][]::new);
            slots.reserve(count());
            slots.write(Stream.of(ids)
                    .flatMapToInt(Arrays::stream)
                    .map(id -> slotOfId.getOrDefault(id, 0))
                    .toArray());
        }
    }

    public Halo(ParticleStore store, Communicator world, Workspace workspace) {
        this.store = store;
        this.world = world;
        sent = new Side(workspace.integers(Field.integer(store.name() + "Sent"), 1));
        received = new Side(workspace.integers(Field.integer(store.name() + "Received"), 1));
    }

    void set(int[][] sentIds, int[][] receivedIds) {
        sent.ids = sentIds;
        received.ids = receivedIds;
        locate();
    }

    /** Finds the slots again after a sort or a removal. A particle and its ghosts must be removed at the same time. */
    public void locate() {
        if (world.size() == 1) {
            return;
        }
        BitSet wanted = new BitSet();
        Stream.of(sent.ids, received.ids)
                .flatMap(Stream::of)
                .flatMapToInt(Arrays::stream)
                .forEach(id -> wanted.set(id % ParticleStore.RESERVED_IDS));
        int[] ids = store.id.read(0, store.count());
        Map<Integer, Integer> slotOfId = new HashMap<>();
        IntStream.range(0, ids.length)
                .filter(slot -> wanted.get(ids[slot] % ParticleStore.RESERVED_IDS))
                .forEach(slot -> slotOfId.put(ids[slot], slot));
        sent.locate(slotOfId);
        received.locate(slotOfId);
    }

    /** The slots of the ghosts that an exchange updates. */
    public IntArray ghostSlots() {
        return received.slots;
    }

    public int ghostCount() {
        return received.count();
    }

    /** Sends the ghosts the fields that were declared for them. */
    public void exchange() {
        exchange(store.ghostMessage());
    }

    /** Sends the ghosts some fields. */
    public void exchange(ParticleStore.Message message) {
        if (world.size() > 1) {
            double[][] outgoing =
                    split(message, message.pack(sent.slots, sent.count()).get());
            unpack(message, world.exchange(outgoing, expected(message)));
        }
    }

    /** Rows that are being packed on the device. */
    public interface Packed {
        /** Waits for them and starts the exchange. It returns the rest, which waits for the other ranks and queues the unpacking. */
        Runnable send();
    }

    /** An exchange in stages. So one wait on the device can serve another read too, and kernels can run while the messages travel. */
    public Packed pack(ParticleStore.Message message) {
        Supplier<double[]> packing = message.pack(sent.slots, sent.count());
        return () -> {
            Supplier<double[][]> incoming = world.beginExchange(split(message, packing.get()), expected(message));
            return () -> unpack(message, incoming.get());
        };
    }

    /** The packed rows that go to each rank. */
    private double[][] split(ParticleStore.Message message, double[] packed) {
        double[][] outgoing = Stream.of(sent.ids)
                .map(list -> new double[message.width() * list.length])
                .toArray(double[][]::new);
        Stream.of(outgoing).forEach(DoubleBuffer.wrap(packed)::get);
        return outgoing;
    }

    private int[] expected(ParticleStore.Message message) {
        return Stream.of(received.ids)
                .mapToInt(list -> message.width() * list.length)
                .toArray();
    }

    private void unpack(ParticleStore.Message message, double[][] incoming) {
        message.unpack(received.slots, Doubles.concat(incoming));
    }
}
