package org.nilas.dem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.shape.fractal.HilbertCode;
import org.nilas.forcing.Domain;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.parallel.Communicator;
import org.nilas.parallel.Packer;
import org.nilas.parallel.Unpacker;

/**
 * Shares the floes out among the ranks. The domain is walked along Hilbert's curve and cut where the work is even. Each rank
 * also gets ghosts of the floes near its own, and works out every pair that one of its own is in, so that a pair across a
 * border is worked out twice, from the same numbers to the same bits.
 */
final class Division {
    /** The curve runs through a square of this many bits a side. */
    private static final int CURVE_BITS = 9;

    private static final double MOST_BINS = 2048 * 2048;

    /** How far floes may close on each other before they are shared out again, in typical sizes. */
    private static final double MARGIN = 1;

    /** A lead is followed until it is a floe wide, so with joints the ghosts reach this much further. */
    private static final double LEAD_REACH = 1.5;

    private final Communicator world;
    private final Domain domain;
    private final Grid bins;
    private final double margin;
    private final double reach;
    private final double skin;

    /** A rank's records in id order, ghosts among them, and what it must exchange at each step. */
    record Share(List<FloeRecord> records, Patch patch, Halo halo) {}

    Division(DemSetup scene) {
        world = scene.world();
        domain = scene.domain();
        bins = Grid.of(domain.extent(), scene.typicalSize() / 2, MOST_BINS);
        skin = scene.skin();
        margin = MARGIN * scene.typicalSize();
        reach = margin + (scene.parameters().bonds().isPresent() ? LEAD_REACH * scene.typicalSize() : 0);
    }

    /** How far any point may move before a floe could touch one that it has no ghost of, m. */
    double longestTravel() {
        return margin / 2;
    }

    /** Travel is known only when the pairs are listed, so the floes are shared out again well short of that. */
    double usualTravel() {
        return longestTravel() - 1.5 * skin;
    }

    /** From the floes that each rank has now, whichever those are. */
    Share divide(List<FloeRecord> held) {
        if (world.size() == 1) {
            return new Share(held, Patch.of(held), Halo.NONE);
        }
        int[] ranks = ranksAlongCurve(held);
        Map<Integer, List<FloeRecord>> byRank =
                held.stream().collect(Collectors.groupingBy(floe -> ranks[placeOnCurve(floe)]));
        List<FloeRecord> own = new ArrayList<>(byRank.getOrDefault(world.rank(), List.of()));
        send(rank -> byRank.getOrDefault(rank, List.of())).forEach(own::addAll);
        own.sort(Comparator.comparingInt(FloeRecord::id));

        List<BitSet> wanted = wantedBins(own);
        List<List<FloeRecord>> sent = IntStream.range(0, world.size())
                .mapToObj(rank -> rank == world.rank()
                        ? List.<FloeRecord>of()
                        : own.parallelStream()
                                .filter(floe -> floe.body().present
                                        && binsOf(floe.body(), 0).anyMatch(wanted.get(rank)::get))
                                .toList())
                .toList();
        List<List<FloeRecord>> ghosts = send(sent::get);
        ghosts.forEach(group -> group.forEach(floe -> floe.body().ghost = true));
        List<FloeRecord> all = Stream.concat(own.stream(), ghosts.stream().flatMap(List::stream))
                .sorted(Comparator.comparingInt(FloeRecord::id))
                .toList();
        Patch patch = Patch.of(all);
        Function<List<List<FloeRecord>>, int[][]> numbers = groups -> groups.stream()
                .map(group -> group.stream().mapToInt(floe -> floe.body().id).toArray())
                .toArray(int[][]::new);
        return new Share(all, patch, new Halo(numbers.apply(sent), numbers.apply(ghosts)));
    }

    /** Sends each other rank some records, and returns those from each. */
    private List<List<FloeRecord>> send(IntFunction<List<FloeRecord>> toRank) {
        double[][] outgoing = IntStream.range(0, world.size())
                .mapToObj(rank -> {
                    Packer out = new Packer();
                    (rank == world.rank() ? List.<FloeRecord>of() : toRank.apply(rank))
                            .forEach(floe -> out.addArray(floe.pack()));
                    return out.toArray();
                })
                .toArray(double[][]::new);
        return Stream.of(world.exchange(outgoing))
                .map(message -> Unpacker.arrays(message).stream()
                        .map(FloeRecord::unpack)
                        .toList())
                .toList();
    }

    private int placeOnCurve(FloeRecord floe) {
        Extent extent = domain.extent();
        int side = 1 << CURVE_BITS;
        Vector scaled = floe.body()
                .position
                .minus(new Vector(extent.minX(), extent.minY()))
                .times(side / extent.longerSide());
        return HilbertCode.encode(
                CURVE_BITS, Math.max(0, Math.min(side - 1, (int) scaled.x())), Math.max(0, Math.min(side - 1, (int)
                        scaled.y())));
    }

    private int[] ranksAlongCurve(List<FloeRecord> held) {
        double[] own = new double[1 << (2 * CURVE_BITS)];
        held.forEach(floe -> own[placeOnCurve(floe)] += floe.work());
        double[] work = world.sum(own);
        double whole = Arrays.stream(work).sum();
        int[] ranks = new int[work.length];
        double before = 0;
        for (int place = 0; place < work.length; place++) {
            ranks[place] = (int) Math.min(world.size() - 1, (before + work[place] / 2) / whole * world.size());
            before += work[place];
        }
        return ranks;
    }

    /** The bins that a floe's bounding box meets, once it is widened.  */
    private IntStream binsOf(Body floe, double widening) {
        double radius = floe.radius + widening;
        boolean periodic = domain.boundary() == Domain.Boundary.PERIODIC;
        IntBinaryOperator fold =
                (index, count) -> periodic ? Math.floorMod(index, count) : Math.max(0, Math.min(index, count - 1));
        return IntStream.rangeClosed(bins.row(floe.position.y() - radius), bins.row(floe.position.y() + radius))
                .flatMap(row -> IntStream.rangeClosed(
                                bins.column(floe.position.x() - radius), bins.column(floe.position.x() + radius))
                        .map(column -> fold.applyAsInt(row, bins.rows()) * bins.columns()
                                + fold.applyAsInt(column, bins.columns())));
    }

    /** For each rank, the bins within reach of its own floes. They travel as the starts and ends of their runs. */
    private List<BitSet> wantedBins(List<FloeRecord> own) {
        BitSet near = new BitSet();
        own.stream()
                .map(FloeRecord::body)
                .filter(floe -> floe.present)
                .forEach(floe -> binsOf(floe, reach).forEach(near::set));
        Packer runs = new Packer();
        for (int start = near.nextSetBit(0); start >= 0; start = near.nextSetBit(near.nextClearBit(start))) {
            runs.add(start, near.nextClearBit(start));
        }
        return Stream.of(world.share(runs.toArray()))
                .map(message -> {
                    BitSet theirs = new BitSet();
                    IntStream.range(0, message.length / 2)
                            .forEach(run -> theirs.set((int) message[2 * run], (int) message[2 * run + 1]));
                    return theirs;
                })
                .toList();
    }
}
