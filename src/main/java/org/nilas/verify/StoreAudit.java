package org.nilas.verify;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.nilas.compute.Audit;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Element;
import org.nilas.particles.CellList;
import org.nilas.particles.ParticleStore;
import org.nilas.particles.RowList;
import org.nilas.particles.Rows;
import org.nilas.particles.Use;

/**
 * Runs each operation of a particle store once under an audit, on seeded data. A short run on one rank would not reach them all:
 * it sends no halo, and may remove no particle.
 */
public final class StoreAudit {
    /** Enough that a prefix sum needs more than one chunk. */
    private static final int PARTICLES = 300;

    private StoreAudit() {}

    public static void check(Device device, Audit audit) {
        Workspace workspace = new Workspace(Optional.of(device), Optional.of(audit));
        Random random = new Random(1);
        ParticleStore store = new ParticleStore(workspace, "sample");
        RealArray narrow = store.reals(Field.vector("sampleReals", Element.REAL, "1", 1), Use.SAVED, Use.GHOST);
        RealArray wide = store.reals(Field.vector("sampleDoubles", Element.DOUBLE, "1", 1), Use.SAVED, Use.GHOST);
        // With the store's own flag, these are more than one launch packs.
        IntArray counts = store.integers(Field.integer("sampleCounts"), Use.GHOST);
        IntArray marks = store.integers(Field.integer("sampleMarks"), Use.GHOST);
        RowList list = store.list("sampleLists");
        IntArray keys = list.integers(Field.integer("sampleKeys"), Use.SAVED);
        store.create(PARTICLES);
        narrow.write(random.doubles(2L * PARTICLES).toArray());
        wide.write(random.doubles(2L * PARTICLES).toArray());
        counts.write(shuffled());
        marks.write(random.ints(PARTICLES).toArray());
        double[] lengths = random.ints(PARTICLES, 0, 4).asDoubleStream().toArray();
        int rows = (int) Arrays.stream(lengths).sum();
        list.replace(new Rows(PARTICLES)
                .putList(
                        list.name(),
                        lengths,
                        new Rows(rows)
                                .put(
                                        keys,
                                        random.ints(rows, 1, 9).asDoubleStream().toArray())));

        IntArray slots = workspace.integers(Field.integer("sampleSlots"), PARTICLES);
        ParticleStore.Message message = store.ghostMessage();
        store.present.write(random.ints(PARTICLES, 0, 2).toArray());
        double[] packed = message.pack(slots.write(IntStream.range(0, PARTICLES).toArray()), PARTICLES)
                .get();
        message.unpack(slots.write(shuffled()), packed);
        store.removeAbsent();
        checkCellOrder(workspace);
    }

    /** A device with few threads may always fill its cells in order, which leaves the sort nothing to do. */
    private static void checkCellOrder(Workspace workspace) {
        CellList cells =
                new CellList(workspace, "sample", workspace.integers(Field.integer("sampleCells"), PARTICLES), 1);
        cells.sort(PARTICLES);
        cells.members().write(shuffled());
        cells.sortWithinCells();
    }

    private static int[] shuffled() {
        return IntStream.range(0, PARTICLES)
                .map(slot -> (77 * slot + 5) % PARTICLES)
                .toArray();
    }
}
