package org.nilas.dem.season;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.compute.RealArray;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.bond.Bond;
import org.nilas.dem.contact.Contacts;
import org.nilas.dem.diagnostics.DemFrame;
import org.nilas.dem.neighbor.NeighborList;
import org.nilas.geometry.Vector;
import org.nilas.parallel.Communicator;
import org.nilas.parallel.Packer;
import org.nilas.particles.Selection;

/** Hands the contacts and bonds of a floe that splits to the piece on whose side of the crack they lie. */
public final class Handover {
    private final Bodies bodies;
    private final NeighborList list;
    private final Contacts contacts;
    private final Optional<RealArray> bonds;
    private final DemFrame frame;
    private final Communicator world;
    private final List<RealArray> fields;

    /** From all ranks: for each pair that changes, its owner's id, its partner, and the values of each field. */
    private double[] changes = {};

    public Handover(
            Bodies bodies,
            NeighborList list,
            Contacts contacts,
            Optional<RealArray> bonds,
            DemFrame frame,
            Communicator world) {
        this.bodies = bodies;
        this.list = list;
        this.contacts = contacts;
        this.bonds = bonds;
        this.frame = frame;
        this.world = world;
        fields = Stream.concat(Stream.of(contacts.states, contacts.records), bonds.stream())
                .toList();
    }

    /** Comes before the floes are split. */
    void collect(Map<Integer, Splitting.Crack> cracks) {
        int count = bodies.freeCount();
        int[] ids = bodies.store.id.read(0, count);
        int[] ghost = bodies.store.ghost.read(0, count);
        int[] slots = list.pairBodies.read(0, list.count());
        int[] partner = list.partner.read(0, list.count());
        Selection pairs = list.pairs.select(IntStream.range(0, list.count())
                .filter(row -> ghost[slots[2 * row]] == 0
                        && (cracks.containsKey(ids[slots[2 * row]]) || cracks.containsKey(partner[row])))
                .toArray());
        double[] positions = bodies.position.read(0, count);
        Packer own = new Packer();
        for (int index = 0; index < pairs.count(); index++) {
            int slot = slots[2 * pairs.slot(index)];
            int other = partner[pairs.slot(index)];
            double[] record = rowOf(pairs, contacts.records, index);
            Vector point = Vector.at(positions, slot).plus(Vector.at(record, 0));
            int first = heir(ids[slot], point, cracks);
            int second = heir(other, point, cracks);
            if (Vector.at(record, 1).length() == 0 || (first == ids[slot] && second == other)) {
                continue;
            }
            frame.forgetBond(slot, other);
            own.add(ids[slot], other);
            fields.forEach(field -> own.add(new double[field.field().width()]));
            // The lower id owns a pair.
            boolean swapped = second >= 0 && second < first;
            own.add(swapped ? second : first, swapped ? first : second);
            for (RealArray field : fields) {
                double[] values = rowOf(pairs, field, index);
                own.add(swapped && bonds.equals(Optional.of(field)) ? Bond.reversed(values) : values);
            }
        }
        changes = Doubles.concat(world.allGather(own.toArray()));
    }

    private static double[] rowOf(Selection rows, RealArray field, int index) {
        int width = field.field().width();
        return Arrays.copyOfRange(rows.get(field), width * index, width * (index + 1));
    }

    private int heir(int id, Vector point, Map<Integer, Splitting.Crack> cracks) {
        Splitting.Crack crack = cracks.get(id);
        return crack != null
                        && bodies.context
                                        .domain()
                                        .nearestImage(point.minus(crack.point()))
                                        .dot(crack.normal())
                                > 0
                ? crack.child()
                : id;
    }

    /** Comes after the neighbour list has been rebuilt. */
    public void apply() {
        if (changes.length == 0) {
            return;
        }
        int count = bodies.freeCount();
        int[] ids = bodies.store.id.read(0, count);
        int[] spans = list.pairs.spans().read(0, count);
        int[] partner = list.partner.read(0, list.count());
        int width = 2 + fields.stream().mapToInt(field -> field.field().width()).sum();
        Map<Integer, Integer> slots = new HashMap<>();
        IntStream.range(0, changes.length / width).forEach(change -> slots.put((int) changes[width * change], -1));
        IntStream.range(0, count).forEach(slot -> slots.replace(ids[slot], slot));
        for (int at = 0; at < changes.length; at += width) {
            int slot = slots.getOrDefault((int) changes[at], -1);
            int other = (int) changes[at + 1];
            int row = slot < 0
                    ? -1
                    : IntStream.range(spans[2 * slot], spans[2 * slot] + spans[2 * slot + 1])
                            .filter(each -> partner[each] == other)
                            .findFirst()
                            .orElse(-1);
            int from = at + 2;
            for (RealArray field : row < 0 ? List.<RealArray>of() : fields) {
                field.writeNumbers(
                        row,
                        Arrays.copyOfRange(changes, from, from + field.field().width()));
                from += field.field().width();
            }
        }
        changes = new double[0];
    }
}
