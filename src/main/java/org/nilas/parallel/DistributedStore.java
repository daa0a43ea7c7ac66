package org.nilas.parallel;

import com.google.common.collect.Sets;
import com.google.common.primitives.Doubles;
import java.math.BigDecimal;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.compute.Archive;
import org.nilas.model.FrameSink;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.particles.ParticleOutput;
import org.nilas.particles.ParticleStore;
import org.nilas.particles.Rows;
import org.nilas.particles.Selection;
import org.nilas.particles.StoreArchive;

/**
 * The particles of all ranks together: new ids, frames and checkpoints. Each goes by the order of the ids, so no result depends
 * on the number of ranks. Every rank must make the same calls.
 */
public record DistributedStore(ParticleStore store, Communicator world) {
    /** The root holds the particles of this many ids at a time. */
    private static final int BLOCK = 1 << 14;

    /** The particles whose ids lie in a range, in order. */
    public record Block(int firstId, int endId, IntUnaryOperator idOfRow, Rows rows) {
        /** A value for each id of the range, from that of each row, or {@code missing} where no particle has the id. */
        public double[] byId(IntToDoubleFunction value, double missing) {
            double[] spread = new double[endId - firstId];
            Arrays.fill(spread, missing);
            for (int row = 0; row < rows.count(); row++) {
                spread[idOfRow.applyAsInt(row) - firstId] = value.applyAsDouble(row);
            }
            return spread;
        }
    }

    /** What a method adds to each block of a frame, beyond the store's own output. */
    public interface Extras {
        /** Adds columns or lists to the rows of some of a rank's particles. */
        default void describe(Selection particles, Rows rows) {}

        /** On the root, adds variables from those of a whole block. */
        void write(Block block, Map<Variable, double[]> part);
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

    /** Brings rows that describe the owned particles to the root, a block at a time. The last block runs up to {@code endId}. */
    private void gather(int endId, Function<Selection, Rows> describe, Consumer<Block> onRoot) {
        int[] slots = store.ownedSlots();
        int[] ids = store.id.read(0, store.count());
        String idName = store.id.field().name();
        int from = 0;
        for (int firstId = 0; firstId == 0 || firstId < store.nextId(); firstId += BLOCK) {
            int end = firstId + BLOCK < store.nextId() ? firstId + BLOCK : endId;
            int to = from;
            while (to < slots.length && ids[slots[to]] < end) {
                to++;
            }
            Selection own = store.select(Arrays.copyOfRange(slots, from, to));
            Rows rows = describe.apply(own).put(idName, own.get(store.id));
            if (world.size() > 1) {
                double[][] messages = world.gather(rows.encode());
                rows = world.isRoot() ? inIdOrder(decode(rows, Stream.of(messages)), idName) : rows;
            }
            if (world.isRoot()) {
                double[] gathered = rows.get(idName);
                onRoot.accept(new Block(firstId, end, row -> (int) gathered[row], rows));
            }
            from = to;
        }
    }

    /** Gives every rank the rows of all, in the order of their ids, which must be among the columns. */
    public Rows allGather(Rows own) {
        return inIdOrder(
                decode(own, Stream.of(world.allGather(own.encode()))),
                store.id.field().name());
    }

    /** Joins messages of rows that have the same columns as some others. */
    private static Rows decode(Rows like, Stream<double[]> messages) {
        return Rows.concat(
                messages.map(message -> like.decode(DoubleBuffer.wrap(message))).toList());
    }

    private static Rows inIdOrder(Rows rows, String idName) {
        double[] ids = rows.get(idName);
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
        ParticleOutput output = store.output();
        Map<Total, DoubleSummaryStatistics> sums = new EnumMap<>(Total.class);
        // Longitude and latitude are derived from x and y.
        Set<Variable> wanted = Set.copyOf(Sets.filter(
                output.written(),
                variable -> sink.wants(variable) || variable.equals(Variable.X) || variable.equals(Variable.Y)));
        Function<Selection, Rows> describe = particles -> {
            Rows rows = output.describe(particles, wanted);
            extras.describe(particles, rows);
            return rows;
        };
        gather(store.nextId(), describe, block -> {
            Map<Variable, double[]> part = new TreeMap<>();
            for (Variable variable : wanted) {
                double[] values = block.rows().get(variable.fileName());
                part.put(variable, block.byId(row -> values[row], Double.NaN));
            }
            extras.write(block, part);
            sink.add(part);
            output.addTerms(block.rows(), sums);
        });
        Map<Total, Double> totals = new EnumMap<>(Total.class);
        sums.forEach((total, terms) -> totals.put(total, terms.getSum()));
        output.removed()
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
        gather(Integer.MAX_VALUE, Selection::saved, block -> StoreArchive.write(archive, store.name(), block.rows()));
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
        for (long row = 0; row < first; row += BLOCK) {
            reader.skip((int) Math.min(BLOCK, first - row));
        }
        reader.reserve(1.0 / world.size());
        for (long row = first; row < end; row += BLOCK) {
            store.append(reader.read((int) Math.min(BLOCK, end - row)));
        }
    }
}
