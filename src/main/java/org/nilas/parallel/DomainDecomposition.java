package org.nilas.parallel;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.shape.fractal.HilbertCode;
import org.nilas.compute.RealArray;
import org.nilas.forcing.Domain;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.particles.ParticleStore;
import org.nilas.particles.Selection;

/**
 * Balances the load by cutting Hilbert's curve through the domain into runs of equal work, one for each rank. Particles whose
 * owner changes migrate with all their saved fields. Each rank then gets ghosts of the particles near its own.
 */
public final class DomainDecomposition {
    /** The curve runs through a square of this many bits a side. */
    private static final int CURVE_BITS = 9;

    private static final double MOST_BINS = 2048 * 2048;

    private final ParticleStore store;
    private final Communicator world;
    private final Migration migration;
    private final Domain domain;
    private final Discs discs;
    private final Grid bins;

    /**
     * Particles as discs.
     *
     * @param reach a rank gets a ghost of every disc that comes this near to one of its own, m
     * @param binSize the accuracy of that test, m
     */
    public record Discs(RealArray position, RealArray radius, double reach, double binSize) {}

    public DomainDecomposition(DistributedStore particles, Halo halo, Domain domain, Discs discs) {
        migration = new Migration(particles, halo, Selection::saved);
        this.domain = domain;
        this.discs = discs;
        store = particles.store();
        world = particles.world();
        bins = Grid.of(domain.extent(), discs.binSize(), MOST_BINS);
    }

    /** Migrates the particles and replaces all ghosts. {@code work} gives what the particle in a slot costs, as a whole number. */
    public void redistribute(IntUnaryOperator work) {
        int[] owned = store.ownedSlots();
        double[] position = discs.position().read(0, store.count());
        int[] places = Arrays.stream(owned)
                .parallel()
                .map(slot -> placeOnCurve(Vector.at(position, slot)))
                .toArray();
        double[] load = new double[1 << (2 * CURVE_BITS)];
        IntStream.range(0, owned.length).forEach(index -> load[places[index]] += work.applyAsInt(owned[index]));
        int[] ranks = Migration.balance(world.sum(load), world.size());
        migration.migrate(rank -> IntStream.range(0, owned.length)
                .filter(index -> ranks[places[index]] == rank)
                .map(index -> owned[index])
                .toArray());
        makeGhosts();
    }

    private void makeGhosts() {
        double[] position = discs.position().read(0, store.count());
        double[] radius = discs.radius().read(0, store.count());
        BitSet near = new BitSet();
        for (int slot = 0; slot < store.count(); slot++) {
            for (int bin : binsOf(Vector.at(position, slot), radius[slot] + discs.reach())) {
                near.set(bin);
            }
        }
        List<BitSet> wanted = share(near);
        migration.makeGhosts(rank -> IntStream.range(0, store.count())
                .parallel()
                .filter(slot -> holdsAny(wanted.get(rank), binsOf(Vector.at(position, slot), radius[slot])))
                .toArray());
    }

    private int placeOnCurve(Vector point) {
        Extent extent = domain.extent();
        int side = 1 << CURVE_BITS;
        Vector scaled = point.minus(new Vector(extent.minX(), extent.minY())).times(side / extent.longerSide());
        return HilbertCode.encode(
                CURVE_BITS, Math.max(0, Math.min(side - 1, (int) scaled.x())), Math.max(0, Math.min(side - 1, (int)
                        scaled.y())));
    }

    /** The bins that a disc's bounding box meets. */
    private int[] binsOf(Vector centre, double radius) {
        int firstRow = bins.row(centre.y() - radius);
        int firstColumn = bins.column(centre.x() - radius);
        int rows = bins.row(centre.y() + radius) - firstRow + 1;
        int columns = bins.column(centre.x() + radius) - firstColumn + 1;
        int[] met = new int[rows * columns];
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                met[row * columns + column] = domain.cellAt(bins, firstColumn + column, firstRow + row);
            }
        }
        return met;
    }

    private static boolean holdsAny(BitSet set, int[] members) {
        for (int member : members) {
            if (set.get(member)) {
                return true;
            }
        }
        return false;
    }

    /** Gives every rank the bins of each. They travel as the starts and ends of their runs. */
    private List<BitSet> share(BitSet own) {
        Packer runs = new Packer();
        for (int start = own.nextSetBit(0); start >= 0; start = own.nextSetBit(own.nextClearBit(start))) {
            runs.add(start, own.nextClearBit(start));
        }
        return Stream.of(world.allGather(runs.toArray()))
                .map(message -> {
                    BitSet theirs = new BitSet();
                    IntStream.range(0, message.length / 2)
                            .forEach(run -> theirs.set((int) message[2 * run], (int) message[2 * run + 1]));
                    return theirs;
                })
                .toList();
    }
}
