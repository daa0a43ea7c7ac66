package org.nilas.parallel;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.model.FrameSink;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.parallel.DistributedStore.Block;
import org.nilas.parallel.DistributedStore.Extras;
import org.nilas.particles.ParticleOutput;
import org.nilas.particles.Rows;
import org.nilas.particles.Selection;

/**
 * Puts the particles of one frame in the order of their ids, in rounds. In each, several ranks are sent one block of ids apiece, which
 * they sort, complete and compress. The root only passes the blocks on to its sink.
 */
final class FrameAssembly {
    /** The most blocks in a round, which bounds the root's memory. */
    private static final int MOST_BLOCKS = 16;

    private final DistributedStore particles;
    private final Communicator world;
    private final ParticleOutput output;
    private final FrameSink sink;
    private final Extras extras;
    private final Set<Variable> wanted;
    private final IdBlocks blocks;
    private final int blocksInRound;
    private final Map<Total, DoubleSummaryStatistics> sums = new EnumMap<>(Total.class);

    /** How many values the earlier rounds have given each dimension of the file. */
    private final long[] written = new long[Variable.Over.values().length];

    FrameAssembly(DistributedStore particles, FrameSink sink, Extras extras) {
        this.particles = particles;
        this.sink = sink;
        this.extras = extras;
        world = particles.world();
        output = particles.store().output();
        // Longitude and latitude are derived from x and y.
        wanted = Set.copyOf(Sets.filter(
                output.written(),
                variable -> sink.wants(variable) || variable.equals(Variable.X) || variable.equals(Variable.Y)));
        blocks = new IdBlocks(particles.store());
        blocksInRound = Math.min(world.size(), MOST_BLOCKS);
    }

    /** Returns the totals of the particles on the root. */
    Map<Total, Double> write() {
        for (int first = 0; first < blocks.count(); first += blocksInRound) {
            Optional<Block> block = exchange(first);
            Map<Variable, double[]> values = new TreeMap<>();
            block.ifPresent(own -> derive(own, values));
            long[] firsts = place(values);
            Optional<FramePart> part = block.map(own -> {
                extras.offset(values, over -> firsts[over.ordinal()]);
                return new FramePart(
                        new TreeMap<>(Maps.filterKeys(values, sink::wants)),
                        output.sums(own.rows()),
                        extras.summarize(own, values));
            });
            double[][] messages = world.gather(part.filter(any -> !world.isRoot())
                    .map(own -> own.encode(over -> firsts[over.ordinal()], sink.compresses()))
                    .orElse(new double[0]));
            part.filter(any -> world.isRoot()).ifPresent(own -> passOn(own, messages));
        }
        Map<Total, Double> totals = new EnumMap<>(Total.class);
        sums.forEach((total, terms) -> totals.put(total, terms.getSum()));
        return totals;
    }

    /** Sends the rows of a round's blocks to ranks that are evenly spaced from the root on, and returns this rank's block. */
    private Optional<Block> exchange(int first) {
        double[][] outgoing = new double[world.size()][0];
        Optional<Block> own = Optional.empty();
        for (int block = first; block < Math.min(first + blocksInRound, blocks.count()); block++) {
            Selection chosen = blocks.own(block);
            Rows rows = output.describe(chosen, wanted).put(particles.store().id, chosen.get(particles.store().id));
            extras.describe(chosen, rows);
            int rank = (block - first) * world.size() / blocksInRound;
            if (rank == world.rank()) {
                own = Optional.of(block(block, rows));
            }
            outgoing[rank] = world.size() == 1 ? new double[0] : rows.encode();
        }
        if (world.size() == 1) {
            return own;
        }
        double[][] incoming = world.exchange(outgoing);
        return own.map(block -> block(block.firstId() / IdBlocks.SIZE, particles.join(block.rows(), incoming)));
    }

    private Block block(int index, Rows rows) {
        double[] ids = rows.get(particles.store().id);
        return new Block(blocks.firstId(index), blocks.firstId(index + 1), row -> (int) ids[row], rows);
    }

    private void derive(Block block, Map<Variable, double[]> values) {
        wanted.forEach(variable -> values.put(variable, block.byId(block.rows().get(variable.fileName()), Double.NaN)));
        extras.derive(block, values);
    }

    /** Where this rank's values begin along each dimension. */
    private long[] place(Map<Variable, double[]> values) {
        double[] lengths = new double[written.length];
        values.forEach((variable, own) -> lengths[variable.over().ordinal()] = own.length);
        double[][] all = world.allGather(lengths);
        long[] firsts = IntStream.range(0, written.length)
                .mapToLong(over -> written[over] + sum(all, world.rank(), over))
                .toArray();
        Arrays.setAll(written, over -> written[over] + sum(all, world.size(), over));
        return firsts;
    }

    private static long sum(double[][] lengths, int ranks, int over) {
        return Arrays.stream(lengths, 0, ranks)
                .mapToLong(own -> (long) own[over])
                .sum();
    }

    /** The root's own block comes first, and its sink compresses that while the run goes on. */
    private void passOn(FramePart own, double[][] messages) {
        sink.add(own.values());
        collect(own.sums(), own.summary());
        Stream.of(messages)
                .filter(message -> message.length > 0)
                .forEach(message -> own.decode(message, sink, this::collect));
    }

    private void collect(Map<Total, Double> ofBlock, List<double[]> summary) {
        ofBlock.forEach((total, sum) -> sums.computeIfAbsent(total, key -> new DoubleSummaryStatistics())
                .accept(sum));
        extras.collect(summary);
    }
}
