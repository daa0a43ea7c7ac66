package org.nilas.parallel;

import com.google.common.primitives.Doubles;
import java.math.BigDecimal;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.compute.Archive;
import org.nilas.model.FrameSink;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.particles.ParticleStore;
import org.nilas.particles.Rows;
import org.nilas.particles.Selection;
import org.nilas.particles.StoreArchive;

/**
 * The particles of all ranks together: new ids, frames and checkpoints. Each goes by the order of the ids, so no result depends
 * on the number of ranks. Every rank must make the same calls.
 */
public record DistributedStore(ParticleStore store, Communicator world) {
    /** The particles whose ids lie in a range, in order. */
    public record Block(int firstId, int endId, IntUnaryOperator idOfRow, Rows rows) {
        /** A value for each id of the range, from that of each row, or {@code missing} where no particle has the id. */
        public double[] byId(double[] values, double missing) {
            if (rows.count() == endId - firstId) {
                return values;
            }
            double[] spread = new double[endId - firstId];
            Arrays.fill(spread, missing);
            for (int row = 0; row < rows.count(); row++) {
                spread[idOfRow.applyAsInt(row) - firstId] = values[row];
            }
            return spread;
        }
    }

    /** What a method adds to each block of a frame, beyond the store's own output. The calls come in this order. */
    public interface Extras {
        /** Adds columns or lists to the rows of some of a rank's particles. */
        default void describe(Selection particles, Rows rows) {}

        /** On the rank that has been sent a whole block, adds variables from its rows. */
        void derive(Block block, Map<Variable, double[]> part);

        /** Then mends any indices in them, given where the block's values begin along each dimension. */
        default void offset(Map<Variable, double[]> part, ToLongFunction<Variable.Over> first) {}

        /** What the root needs of the block, such as terms of sums. */
        default List<double[]> summarize(Block block, Map<Variable, double[]> part) {
            return List.of();
        }

        /** On the root, takes those summaries in the order of the blocks. */
        default void collect(List<double[]> summary) {}
    }

    /**
     * Makes a particle for each key, and returns the slot of the first. Ids are handed out in the order of the keys, and for equal
     * keys in the order given. A key, such as a parent's id or a cell, must come from only one rank.
     */
    public int create(int[] keys) {
        double[] all = Doubles.concat(
                world.allGather(Arrays.stream(keys).asDoubleStream().toArray()));
        Arrays.sort(all);
        int firstId = store.takeIds(all.length);
        Map<Integer, Integer> nextOfKey = new HashMap<>();
        IntStream.range(0, all.length).forEach(index -> nextOfKey.putIfAbsent((int) all[index], firstId + index));
        return store.create(Arrays.stream(keys)
                .map(key -> nextOfKey.merge(key, 1, Integer::sum) - 1)
                .toArray());
    }

    /** Makes some particles, whose ids follow those that lower ranks make, and returns the slot of the first. */
    public int createInRankOrder(int more) {
        double[] counts = Doubles.concat(world.allGather(more));
        int firstId = store.takeIds((int) Arrays.stream(counts).sum())
                + (int) Arrays.stream(counts, 0, world.rank()).sum();
        return store.create(IntStream.range(firstId, firstId + more).toArray());
    }

    /** Gives every rank the rows of all, in the order of their ids, which must be among the columns. */
    public Rows allGather(Rows own) {
        return join(own, world.allGather(own.encode()));
    }

    /** Joins messages of rows that have the same columns as some others, in the order of their ids. */
    Rows join(Rows like, double[][] messages) {
        Rows rows = Rows.concat(Stream.of(messages)
                .map(message -> like.decode(DoubleBuffer.wrap(message)))
                .toList());
        double[] ids = rows.get(store.id);
        return rows.pick(IntStream.range(0, ids.length)
                .mapToLong(row -> (long) ids[row] << Integer.SIZE | row)
                .sorted()
                .mapToInt(key -> (int) key)
                .toArray());
    }

    /**
     * Gives the root's sink the particles' variables, indexed by id, and returns their totals there. The caller ends the frame.
     * Absent particles must have been removed.
     */
    public Map<Total, Double> writeFrame(FrameSink sink, Extras extras) {
        Map<Total, Double> totals = new FrameAssembly(this, sink, extras).write();
        store.output()
                .removed()
                .forEach((total, own) -> totals.merge(total, sumOverRanks(own).doubleValue(), Double::sum));
        return totals;
    }

    private BigDecimal sumOverRanks(BigDecimal own) {
        return sum(Doubles.concat(world.allGather(terms(own))));
    }

    /** Doubles that add up to a sum of doubles exactly. */
    private static double[] terms(BigDecimal exact) {
        return Stream.iterate(
                        exact, rest -> rest.signum() != 0, rest -> rest.subtract(new BigDecimal(rest.doubleValue())))
                .mapToDouble(BigDecimal::doubleValue)
                .toArray();
    }

    private static BigDecimal sum(double[] terms) {
        return Arrays.stream(terms).mapToObj(BigDecimal::new).reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    private String removedName(Total total) {
        return store.name() + ".removed." + total.columnName();
    }

    /** Only the root's archive is given the particles. */
    public void save(Archive archive) {
        archive.append(store.name() + ".next_id", store.nextId());
        store.output().removed().forEach((total, own) -> archive.append(removedName(total), terms(sumOverRanks(own))));
        IdBlocks blocks = new IdBlocks(store);
        for (int block = 0; block < blocks.count(); block++) {
            Rows own = blocks.own(block).saved();
            double[][] messages = world.size() == 1 ? new double[0][] : world.gather(own.encode());
            if (world.isRoot()) {
                StoreArchive.write(archive, store, world.size() == 1 ? own : join(own, messages));
            }
        }
    }

    /** Replaces all that the store holds. Each rank takes an equal run of the saved particles, and has no ghosts. */
    public void restore(Archive.Saved saved) {
        store.clear();
        store.takeIds((int) saved.read(store.name() + ".next_id")[0]);
        store.output()
                .removed()
                .replaceAll((total, old) -> world.isRoot() && saved.has(removedName(total))
                        ? sum(saved.read(removedName(total)))
                        : BigDecimal.ZERO);
        long count = saved.length(store.name() + "." + store.id.field().name());
        long first = count * world.rank() / world.size();
        long end = count * (world.rank() + 1) / world.size();
        StoreArchive reader = new StoreArchive(store, saved);
        for (long row = 0; row < first; row += IdBlocks.SIZE) {
            reader.skip((int) Math.min(IdBlocks.SIZE, first - row));
        }
        reader.reserve(1.0 / world.size());
        for (long row = first; row < end; row += IdBlocks.SIZE) {
            store.append(reader.read((int) Math.min(IdBlocks.SIZE, end - row)));
        }
    }
}
