package org.nilas.dem.diagnostics;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.compute.Field;
import org.nilas.compute.FieldArray;
import org.nilas.compute.IntArray;
import org.nilas.compute.RealArray;
import org.nilas.compute.device.Element;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.Body;
import org.nilas.dem.bond.Bond;
import org.nilas.dem.neighbor.NeighborList;
import org.nilas.geometry.Vector;
import org.nilas.parallel.Packer;
import org.nilas.particles.RowList;
import org.nilas.particles.Rows;
import org.nilas.particles.Use;

/**
 * Measures leads from one frame to the next. A bond that has broken since the last frame becomes a lead, and is followed until
 * it freezes again, a floe leaves, or its sides have drifted a floe's size apart.
 */
final class Leads {
    /** The two ends of a face on the first floe, and then on the second, in the axes that {@link Bond} keeps them in. */
    private static final int END_NUMBERS = 8;

    /** The partner of a face that is no longer followed. */
    private static final int NOBODY = Integer.MIN_VALUE;

    private final Bodies bodies;
    private final NeighborList list;
    private final RealArray bonds;

    /** For each floe, the faces that were bonds or leads at the last frame. */
    private final RowList faces;

    private final IntArray partner;
    private final RealArray ends;

    /** By slot, the faces of this frame: each a partner's id and its ends. */
    private double[][] next = {};

    private int[] slotsById = {};

    Leads(Bodies bodies, NeighborList list, RealArray bonds) {
        this.bodies = bodies;
        this.list = list;
        this.bonds = bonds;
        faces = bodies.store.list("leadFaces");
        partner = faces.integers(Field.integer("leadPartner"), Use.SAVED);
        ends = faces.reals(
                Field.of("leadEnds", Element.DOUBLE).withArray("", END_NUMBERS, "m", bodies.context.typicalSize()),
                Use.SAVED);
    }

    /** What it reads on the host. */
    private Stream<FieldArray> arrays() {
        return Stream.of(
                bonds,
                faces.spans(),
                partner,
                ends,
                bodies.centroidShift,
                bodies.store.id,
                bodies.position,
                bodies.angle,
                list.pairs.spans(),
                list.partner);
    }

    void beginFrame() {
        arrays().forEach(FieldArray::fetch);
        next = new double[bodies.store.count()][0];
        slotsById = new int[bodies.store.nextId()];
        Arrays.fill(slotsById, -1);
        IntStream.range(0, bodies.freeCount())
                .forEach(slot -> slotsById[bodies.at(slot).id()] = slot);
    }

    /** Adds a line for each lead of a floe, and notes its faces for the next frame. */
    void measure(Packer lines, int slot) {
        // Floes come before land, as in the neighbour list.
        Map<Integer, double[]> followed = new TreeMap<>(Integer::compareUnsigned);
        for (int row = list.pairs.first(slot); row < list.pairs.end(slot); row++) {
            Bond bond = new Bond(bonds, row);
            if (bond.exists()) {
                followed.put(
                        list.partner.get(row),
                        new Packer()
                                .add(bond.firstEnd(0), bond.firstEnd(1), bond.secondEnd(0), bond.secondEnd(1))
                                .toArray());
            }
        }
        for (int face = faces.first(slot); face < faces.end(slot); face++) {
            if (!followed.containsKey(partner.get(face)) && addLead(lines, bodies.at(slot), face)) {
                followed.put(
                        partner.get(face),
                        Arrays.copyOfRange(ends.view(), END_NUMBERS * face, END_NUMBERS * (face + 1)));
            }
        }
        Packer kept = new Packer();
        followed.forEach((other, values) -> kept.add(other).add(values));
        next[slot] = kept.toArray();
    }

    void forget(int slot, int other) {
        int[] span = faces.spans().read(slot, 1);
        int face = Ints.indexOf(partner.read(span[0], span[1]), other);
        if (face >= 0) {
            partner.write(span[0] + face, new int[] {NOBODY});
        }
    }

    /** Returns whether the face is still a lead. */
    private boolean addLead(Packer lines, Body floe, int face) {
        int other = partner.get(face);
        if (other == NOBODY || (other >= 0 && slotsById[other] < 0)) {
            return false;
        }
        Vector along = ends.vector(face, 2).minus(ends.vector(face, 0)).rotate(heading(floe));
        Vector nearSide = onMap(floe, ends.vector(face, 0).toward(ends.vector(face, 2), 0.5));
        Vector farEnd = ends.vector(face, 4).toward(ends.vector(face, 6), 0.5);
        Vector gap = bodies.context
                .domain()
                .nearestImage((other < 0 ? farEnd : onMap(bodies.at(slotsById[other]), farEnd)).minus(nearSide));
        if (gap.length() > bodies.context.typicalSize()) {
            return false;
        }
        FrameList.addFeature(
                lines,
                floe.id(),
                Math.max(other, -1),
                nearSide.plus(gap.times(0.5)),
                along,
                Math.max(0, gap.cross(along) / along.length()));
        return true;
    }

    private Vector heading(Body floe) {
        return Vector.heading(bodies.angle.get(floe.slot()));
    }

    private Vector onMap(Body floe, Vector end) {
        return floe.position().plus(end.minus(floe.centroidShift()).rotate(heading(floe)));
    }

    void endFrame() {
        arrays().forEach(FieldArray::release);
        double[] all = Doubles.concat(next);
        int width = 1 + END_NUMBERS;
        Rows rows = new Rows(all.length / width)
                .put(
                        partner,
                        IntStream.range(0, all.length / width)
                                .mapToDouble(face -> all[width * face])
                                .toArray())
                .put(
                        ends,
                        IntStream.range(0, all.length)
                                .filter(index -> index % width != 0)
                                .mapToDouble(index -> all[index])
                                .toArray());
        faces.replace(new Rows(next.length)
                .putList(
                        faces.name(),
                        Stream.of(next)
                                .mapToDouble(own -> own.length)
                                .map(length -> length / width)
                                .toArray(),
                        rows));
        next = new double[0][];
    }
}
