package org.nilas.dem;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.nilas.compute.device.Bindings;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;

/** Copies a device's buffers to the host, to be read by floe id. */
final class DeviceObservation implements Observation {
    /** For each floe: its velocity, its force, and its spin and torque, a stride apart. */
    static final int SEEN_VECTORS = 3;

    private final Bindings bindings;
    private final DeviceBodies bodies;
    private final int floeCount;
    private final int pairCount;
    private final boolean joined;
    private final int stride;
    private final int[] slotOfId;

    DeviceObservation(
            Bindings bindings, DeviceBodies bodies, int floeCount, int pairCount, boolean joined, int stride) {
        this.stride = stride;
        this.bindings = bindings;
        this.bodies = bodies;
        this.floeCount = floeCount;
        this.pairCount = pairCount;
        this.joined = joined;
        slotOfId = bodies.slots(floeCount);
    }

    private int[] integers(String name, int length) {
        return bindings.buffer(name).readInts(0, length);
    }

    private double[] numbers(String name, int length) {
        return bindings.buffer(name).readDoubles(0, length);
    }

    @Override
    public IntFunction<FloeState> floes() {
        int[] present = integers("present", floeCount);

        double[] position = numbers("position", floeCount);
        double[] angle = numbers("angle", floeCount);
        double[] velocity = numbers("seen", floeCount);
        double[] force = bindings.buffer("seen").readDoubles(stride, floeCount);
        double[] spinAndTorque = bindings.buffer("seen").readDoubles(2 * stride, floeCount);
        double[] mass = numbers("mass", floeCount);
        double[] thickness = numbers("thickness", floeCount);
        double[] firstArm = numbers("firstArm", floeCount);
        double[] secondArm = numbers("secondArm", floeCount);
        double[] shift = numbers("shift", floeCount);
        IntFunction<List<ConvexPolygon>> partsIn = bodies.readParts();
        return id -> {
            int slot = slotOfId[id];
            List<ConvexPolygon> parts =
                    partsIn.apply(slot).stream().filter(part -> !part.isEmpty()).toList();
            return new FloeState(
                    present[slot] != 0,
                    Vector.at(position, slot),
                    angle[slot],
                    Vector.at(velocity, slot),
                    spinAndTorque[2 * slot],
                    Vector.at(force, slot),
                    spinAndTorque[2 * slot + 1],
                    mass[slot],
                    thickness[slot],
                    Body.gyration(Vector.at(firstArm, slot), Vector.at(secondArm, slot)),
                    Vector.at(shift, slot),
                    new Outline(parts));
        };
    }

    @Override
    public IntFunction<List<Link>> links() {
        int[] pairStart = integers("pairStart", floeCount + 1);
        int[] partner = integers("partner", pairCount);
        double[] loads = numbers("loads", pairCount * DeviceLinks.LOAD_REALS);
        double[] records = numbers("records", pairCount * DeviceLinks.RECORD_REALS);
        double[] joints = numbers("joints", joined ? pairCount * DeviceLinks.JOINT_DOUBLES : 0);
        return id -> {
            List<Link> links = new ArrayList<>();
            for (int pair = pairStart[slotOfId[id]]; pair < pairStart[slotOfId[id] + 1]; pair++) {
                Push push = DeviceLinks.push(records, loads, pair);
                if (push.kind() != Push.Kind.NONE) {
                    links.add(new Link(
                            id,
                            partner[pair],
                            push,
                            joined ? DeviceLinks.joint(joints, pair).ends() : Optional.empty()));
                }
            }
            return links;
        };
    }
}
