package org.nilas.dem;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.nilas.compute.device.Bindings;
import org.nilas.compute.device.Buffer;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Element;
import org.nilas.geometry.Vector;
import org.nilas.parallel.Packer;

/** The buffers that have an entry for each listed pair. The structs in them are laid out in kernels/dem/links.cl. */
final class DeviceLinks {
    static final int HISTORY_REALS = 4;
    static final int LOAD_REALS = 8;
    static final int RECORD_REALS = 8;
    static final int JOINT_DOUBLES = 12;
    static final int OVERLAP_REALS = 8;
    static final int WINDOW_INTS = 4;

    private final Device device;
    private final Bindings bindings;
    private final Map<String, Integer> widths = new LinkedHashMap<>();

    DeviceLinks(Device device, Bindings bindings, boolean joints) {
        this.device = device;
        this.bindings = bindings;
        add("pairs", Element.INT2, 1);
        add("incoming", Element.INT, 1);
        add("partner", Element.INT, 1);
        add("histories", Element.REAL, HISTORY_REALS);
        add("joints", Element.DOUBLE, joints ? JOINT_DOUBLES : 0);
        add("loads", Element.REAL, LOAD_REALS);
        add("records", Element.REAL, RECORD_REALS);
        bindings.allocate("partPairStart", device, Element.INT, 1);
        bindings.allocate("partPairs", device, Element.INT2, 1);
        bindings.allocate("partPairBodies", device, Element.INT2, 1);
        bindings.allocate("windows", device, Element.INT, WINDOW_INTS);
        bindings.allocate("oldPartner", device, Element.INT, 1);
        // These share their memory: each lasts only through a listing, to the next kernel, or until the host has read
        // it.
        Buffer scratch = bindings.allocate("seen", device, Element.DOUBLE2, 1);
        bindings.with("oldHistories", scratch).with("overlaps", scratch);
        bindings.allocate("oldJoints", device, Element.DOUBLE, 1);
    }

    private void add(String name, Element element, int width) {
        bindings.allocate(name, device, element, 1);
        widths.put(name, width);
    }

    /** Empties the list, for some number of floes. */
    void forget(int floes) {
        List.of("pairStart", "oldPairStart", "incomingStart", "incomingCursor")
                .forEach(name -> bindings.allocate(name, device, Element.INT, floes + 1));
        // The verdicts are done with before the cursor is set.
        bindings.with("verdicts", bindings.buffer("incomingCursor"));
    }

    /** Sets the current list aside as the old one, from which the next will take its history. */
    void retire(int listed) {
        bindings.buffer("oldHistories").as(Element.REAL).copyFrom(bindings.buffer("histories"), listed * HISTORY_REALS);
        bindings.swap("pairStart", "oldPairStart");
        bindings.swap("partner", "oldPartner");

        bindings.swap("joints", "oldJoints");
        bindings.buffer("pairStart").clear();
        bindings.buffer("incomingStart").clear();
    }

    /** One more pair follows the list, whose loads stay zero. */
    void reserve(int listed) {
        int pairs = listed + 1;
        widths.forEach((name, width) -> bindings.buffer(name).reserve(Math.multiplyExact(pairs, width)));
        bindings.buffer("loads").clear();
        bindings.buffer("partPairStart").reserve(pairs);
        bindings.buffer("partPairStart").clear();
    }

    /** Once the old histories are no longer needed. */
    void reserveParts(int pairs, int partPairs) {
        List.of("partPairs", "partPairBodies")
                .forEach(name -> bindings.buffer(name).reserve(partPairs));
        bindings.buffer("windows").reserve(Math.multiplyExact(partPairs, WINDOW_INTS));
        bindings.buffer("overlaps")
                .reserve(Math.multiplyExact(
                        pairs,
                        OVERLAP_REALS
                                * Element.REAL.bytes(device.precision())
                                / Element.DOUBLE2.bytes(device.precision())));
    }

    static void readHistory(double[] histories, int pair, History history) {
        history.slip = histories[HISTORY_REALS * pair];
        history.rest = histories[HISTORY_REALS * pair + 1];
        history.ridge = histories[HISTORY_REALS * pair + 2];
    }

    static Joint joint(double[] joints, int pair) {
        int start = pair * JOINT_DOUBLES;
        Joint joint = new Joint();
        for (int end = 0; end < 2; end++) {
            joint.firstEnd[end] = Vector.at(joints, start / 2 + end);
            joint.secondEnd[end] = Vector.at(joints, start / 2 + 2 + end);
            joint.holding[end] = joints[start + 8 + end] != 0;
        }
        joint.span = joints[start + 10];
        joint.quiet = joints[start + 11];
        return joint;
    }

    static double[] values(Joint joint) {
        return new Packer()
                .add(joint.firstEnd)
                .add(joint.secondEnd)
                .add(joint.holding[0] ? 1 : 0, joint.holding[1] ? 1 : 0, joint.span, joint.quiet)
                .toArray();
    }

    static double[] record(Push push) {
        return new Packer()
                .add(push.point(), push.face())
                .add(push.depth(), push.energy(), push.kind().ordinal(), 0)
                .toArray();
    }

    static double[] loads(Push push) {
        return new Packer()
                .add(push.force())
                .add(push.firstTorque(), push.burden())
                .add(Vector.ZERO.minus(push.force()))
                .add(push.secondTorque(), push.burden())
                .toArray();
    }

    static Push push(double[] records, double[] loads, int pair) {
        int start = pair * LOAD_REALS;
        return push(
                records,
                pair,
                Vector.at(loads, start / 2),
                new Vector(loads[start + 2], loads[start + 6]),
                loads[start + 3]);
    }

    static Push push(double[] records, int pair, Vector force, Vector torques, double burden) {
        int start = pair * RECORD_REALS;

        return new Push(
                force,
                torques.x(),
                torques.y(),
                burden,
                Vector.at(records, start / 2),
                Vector.at(records, start / 2 + 1),
                records[start + 4],
                records[start + 5],
                kind(records, pair));
    }

    static Push.Kind kind(double[] records, int pair) {
        return Push.Kind.values()[(int) records[pair * RECORD_REALS + 6]];
    }

    static Overlap overlap(double[] overlaps, int pair) {
        int start = pair * OVERLAP_REALS;
        return new Overlap(
                Vector.at(overlaps, start / 2),
                Vector.at(overlaps, start / 2 + 1),
                overlaps[start + 4],
                overlaps[start + 5],
                overlaps[start + 6]);
    }
}
