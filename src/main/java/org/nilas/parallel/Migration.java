package org.nilas.parallel;

import com.google.common.primitives.Ints;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.particles.ParticleStore;
import org.nilas.particles.Rows;
import org.nilas.particles.Selection;

/** Hands particles to their new owners, and makes ghosts. Every rank must make the same calls. */
record Migration(DistributedStore particles, Halo halo, Function<Selection, Rows> fields) {
    /** Cuts a line of places into runs of equal work, and returns the rank that takes each place. */
    static int[] balance(double[] work, int size) {
        double whole = Arrays.stream(work).sum();
        int[] ranks = new int[work.length];
        double before = 0;
        for (int place = 0; place < work.length; place++) {
            ranks[place] = (int) Math.min(size - 1, (before + work[place] / 2) / whole * size);
            before += work[place];
        }
        return ranks;
    }

    /** Moves to each other rank the owned particles in the slots given for it, and removes all ghosts. */
    void migrate(IntFunction<int[]> slots) {
        int[][] leaving = forOtherRanks(slots);
        List<Rows> arriving = send(leaving);
        particles.store().removeGhosts(Ints.concat(leaving));
        arriving.forEach(particles.store()::append);
    }

    /** Gives each other rank ghosts of the particles in the slots given for it. There must be no ghosts yet. */
    void makeGhosts(IntFunction<int[]> slots) {
        ParticleStore store = particles.store();
        int[][] border = forOtherRanks(slots);
        int[][] sentIds = Stream.of(border)
                .map(chosen -> wholeNumbers(store.select(chosen).get(store.id)))
                .toArray(int[][]::new);
        List<Rows> ghosts = send(border);
        ghosts.forEach(store::appendGhosts);
        halo.set(
                sentIds,
                ghosts.stream().map(rows -> wholeNumbers(rows.get(store.id))).toArray(int[][]::new));
    }

    private static int[] wholeNumbers(double[] values) {
        return Arrays.stream(values).mapToInt(value -> (int) value).toArray();
    }

    private int[][] forOtherRanks(IntFunction<int[]> slots) {
        return IntStream.range(0, particles.world().size())
                .mapToObj(rank -> rank == particles.world().rank() ? new int[0] : slots.apply(rank))
                .toArray(int[][]::new);
    }

    /** Sends each rank the particles in some slots, and returns those from each. */
    private List<Rows> send(int[][] slots) {
        Function<int[], Rows> rowsOf = chosen -> fields.apply(particles.store().select(chosen));
        Rows none = rowsOf.apply(new int[0]);
        double[][] outgoing = Stream.of(slots).map(rowsOf).map(Rows::encode).toArray(double[][]::new);
        return Stream.of(particles.world().exchange(outgoing))
                .map(message -> none.decode(DoubleBuffer.wrap(message)))
                .toList();
    }
}
