package org.nilas.particles;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.FieldArray;
import org.nilas.compute.IntArray;
import org.nilas.compute.Workspace;
import org.nilas.fault.Limit;
import org.nilas.fault.RunException;
import org.nilas.units.Words;

/**
 * The particles of one rank. A particle has a slot, which changes when the store is sorted or others are removed, and an id,
 * which is permanent and never used again.
 */
public final class ParticleStore extends Table {
    /** Ids from here on are not handed out. A method may give them to bodies that are not ice. */
    public static final int RESERVED_IDS = 1 << 30;

    private static final int SORTS_BETWEEN_COMPACTIONS = 32;

    public final IntArray id;

    /** 1, or 0 once the particle has melted or left. It then waits for {@link #removeAbsent}. */
    public final IntArray present;

    /** 1 where this rank holds only a copy, which it does not save, write or hand on. */
    public final IntArray ghost;

    private final ParticleOutput output = new ParticleOutput(this);
    private int nextId;

    /** How many particles have been removed since the lists were last compacted. */
    private int gaps;

    private int sorts;

    /** Kernels know its own fields as {@code id}, {@code present} and {@code ghost}. */
    public ParticleStore(Workspace workspace, String name) {
        this(workspace, name, "id", "present", "ghost");
    }

    /** A further store of a model. With the prefix "point", kernels know its fields as {@code pointId} and so on. */
    public ParticleStore(Workspace workspace, String name, String prefix) {
        this(workspace, name, prefix + "Id", prefix + "Present", prefix + "Ghost");
    }

    private ParticleStore(Workspace workspace, String name, String idName, String presentName, String ghostName) {
        super(name, workspace, new RowKernels(workspace, name));
        id = integers(Field.integer(idName), Use.SAVED);
        present = integers(Field.integer(presentName), Use.SAVED, Use.GHOST);
        ghost = integers(Field.integer(ghostName));
        identifyRows(id::get);
    }

    /** What a frame holds of these particles. */
    public ParticleOutput output() {
        return output;
    }

    /** How many particles there are or have been, on all ranks. */
    public int nextId() {
        return nextId;
    }

    /** Takes some ids for new particles, and returns the first. Every rank must take the same number. */
    public int takeIds(int more) {
        if (more > Limit.PARTICLES.most() - nextId) {
            throw new RunException("the run has made more than " + Words.count(Limit.PARTICLES.most())
                    + " particles. Use a coarser domain.resolution.");
        }
        nextId += more;
        return nextId - more;
    }

    /** Makes particles with the next ids, on a run of one rank, and returns the slot of the first. Their fields are zero. */
    public int create(int more) {
        int firstId = takeIds(more);
        return create(IntStream.range(firstId, firstId + more).toArray());
    }

    /** The same with ids that have been taken. */
    public int create(int[] ids) {
        int first = add(ids.length);
        id.write(first, ids);
        present.write(first, ones(ids.length));
        return first;
    }

    /** Adds absent slots, in which a kernel may make particles without the host's knowing how many. Returns the first. */
    public int addAbsent(int more) {
        return add(more);
    }

    /** Adds copies of particles that this rank does not own, and returns the slot of the first. */
    public int appendGhosts(Rows rows) {
        int first = append(rows);
        ghost.write(first, ones(rows.count()));
        return first;
    }

    private static int[] ones(int count) {
        int[] ones = new int[count];
        Arrays.fill(ones, 1);
        return ones;
    }

    /** Puts the particles in the order of a cell list, which must hold every one of them. */
    public void sort(CellList cells) {
        reorder(cells.members());
        // The lists follow their owners now and then, so that those of neighbours lie together too.
        if (sorts++ % SORTS_BETWEEN_COMPACTIONS == 0) {
            lists.forEach(RowList::compact);
        }
    }

    /** Slot i takes the particle that was in slot {@code order[i]}. */
    public void reorder(IntArray order) {
        gather(order, count());
    }

    /** Removes the particles that are no longer present, keeping the order of the rest. Returns whether there were any. */
    public boolean removeAbsent() {
        RowKernels.Order absent = kernels.find(present, 0, count());
        if (absent.count() == 0) {
            return false;
        }
        Selection found = select(absent.slots().read(0, absent.count()));
        double[] copies = found.get(ghost);
        output.recordRemoval(select(IntStream.range(0, found.count())
                .filter(row -> copies[row] == 0)
                .map(found::slot)
                .toArray()));
        keep(kernels.find(present, 1, count()));
        return true;
    }

    /** Removes the ghosts, and with them some particles that have been handed to other ranks. */
    public void removeGhosts(int[] handedOn) {
        int[] flags = ghost.read(0, count());
        Arrays.stream(handedOn).forEach(slot -> flags[slot] = 1);
        keep(kernels.find(ghost.write(flags), 0, count()));
    }

    private void keep(RowKernels.Order kept) {
        if (kept.count() < count()) {
            gaps += count() - kept.count();
            gather(kept.slots(), kept.count());
            columns.stream()
                    .filter(column -> column.uses().contains(Use.SCRATCH))
                    .forEach(column -> column.array().clear());
        }
        if (gaps > count() / 8) {
            lists.forEach(RowList::compact);
            gaps = 0;
        }
    }

    /** Removes every particle, and forgets that there have been any. */
    @Override
    public void clear() {
        super.clear();
        nextId = 0;
    }

    /** The slots of the particles that this rank owns, in the order of their ids. */
    public int[] ownedSlots() {
        int[] ids = id.read(0, count());
        int[] copies = ghost.read(0, count());
        long[] keys = IntStream.range(0, count())
                .filter(slot -> copies[slot] == 0)
                .mapToLong(slot -> (long) ids[slot] << Integer.SIZE | slot)
                .toArray();
        Arrays.parallelSort(keys);
        return Arrays.stream(keys).mapToInt(key -> (int) key).toArray();
    }

    /** The fields that were declared with some use. */
    public List<FieldArray> fields(Use use) {
        return columns.stream()
                .filter(column -> column.uses().contains(use))
                .map(Column::array)
                .toList();
    }

    /** The fields that are state. */
    public List<FieldArray> savedFields() {
        return columns.stream().filter(Column::isSaved).map(Column::array).toList();
    }

    /** A message of the fields that ghosts are sent. */
    public Message ghostMessage() {
        return message(fields(Use.GHOST));
    }

    public Message message(List<FieldArray> fields) {
        return new Message(kernels.messages, fields);
    }

    /** Some fields side by side, a row for each chosen slot, packed and unpacked on the device. */
    public static final class Message {
        private final MessageKernels kernels;
        private final List<FieldArray> fields;

        private Message(MessageKernels kernels, List<FieldArray> fields) {
            this.kernels = kernels;
            this.fields = fields;
        }

        /** How many numbers a row has. */
        public int width() {
            return MessageKernels.width(fields);
        }

        /** Queues the packing. The result must be asked for before anything else is packed or sorted. */
        public Supplier<double[]> pack(IntArray slots, int count) {
            return kernels.pack(fields, slots, count);
        }

        public void unpack(IntArray slots, double[] values) {
            kernels.unpack(fields, slots, values);
        }
    }
}
