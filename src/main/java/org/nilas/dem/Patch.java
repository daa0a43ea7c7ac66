package org.nilas.dem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.parallel.Communicator;
import org.nilas.parallel.Packer;
import org.nilas.parallel.Unpacker;

/**
 * How one rank numbers what it holds. Its floes, its own and its ghosts, count from 0 in the order of their permanent ids, so
 * every sum runs in the order that it would on any other rank. Land follows them, and walls are negative.
 *
 * <p>Between ranks and in files, a floe goes by its permanent id, a wall by −1 to −4, and land by −5 downward.
 *
 * @param ids the permanent id of each floe
 * @param own the floes that this rank moves, in order
 */
record Patch(int[] ids, int[] own) {
    /** The number here of a floe that another rank alone holds. */
    static final int ABSENT = Integer.MIN_VALUE;

    private static final int FIRST_LAND = -5;

    /** The rows of so many floes are gone again before Java moves them to its old generation. */
    private static final int BLOCK = 1 << 13;

    /** Numbers the bodies of some records, which are in id order. */
    static Patch of(List<FloeRecord> records) {
        IntStream.range(0, records.size())
                .forEach(index -> records.get(index).body().number(index));
        return new Patch(
                records.stream().mapToInt(FloeRecord::id).toArray(),
                IntStream.range(0, records.size())
                        .filter(index -> !records.get(index).body().ghost)
                        .toArray());
    }

    int floes() {
        return ids.length;
    }

    int permanent(int owner) {
        return owner < 0 ? owner : owner < ids.length ? ids[owner] : FIRST_LAND - (owner - ids.length);
    }

    int here(int permanent) {
        if (permanent < 0) {
            return permanent > FIRST_LAND ? permanent : ids.length + FIRST_LAND - permanent;
        }
        int found = Arrays.binarySearch(ids, permanent);
        return found >= 0 ? found : ABSENT;
    }

    /**
     * Brings a row of numbers from every floe of every rank to the root, a block of permanent ids at a time and in their order.
     * A row begins with that id, and is asked for from any thread.
     */
    void gather(Communicator world, int total, IntFunction<double[]> rowOf, Consumer<List<double[]>> onRoot) {
        int from = 0;
        for (int first = 0; first < total; first += BLOCK) {
            int to = from;
            while (to < own.length && ids[own[to]] < first + BLOCK) {
                to++;
            }
            List<double[]> rows = new ArrayList<>(
                    Arrays.stream(own, from, to).parallel().mapToObj(rowOf).toList());
            Packer message = new Packer();
            if (!world.isRoot()) {
                rows.forEach(message::addArray);
            }
            Stream.of(world.gather(message.toArray())).map(Unpacker::arrays).forEach(rows::addAll);
            if (world.isRoot()) {
                rows.sort(Comparator.comparingDouble(row -> row[0]));
                onRoot.accept(rows);
            }
            from = to;
        }
    }
}
