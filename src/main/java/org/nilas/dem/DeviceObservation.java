package org.nilas.dem;

import java.util.function.IntFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nilas.device.Bindings;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;

/** Copies a device's buffers to the host, to be read by floe id. The structs are laid out in kernels/dem/links.cl. */
final class DeviceObservation implements Observation {
    private final Bindings bindings;
    private final DeviceBodies bodies;
    private final int floeCount;
    private final int pairCount;
    private final boolean joined;
    private final int[] slotOfId;

    DeviceObservation(Bindings bindings, DeviceBodies bodies, int floeCount, int pairCount, boolean joined) {
        this.bindings = bindings;
        this.bodies = bodies;
        this.floeCount = floeCount;
        this.pairCount = pairCount;
        this.joined = joined;
        int[] ids = integers("id", floeCount);
        slotOfId = new int[floeCount];
        for (int slot = 0; slot < floeCount; slot++) {
            slotOfId[ids[slot]] = slot;
        }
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
        int[] bodyParts = integers("bodyParts", floeCount);
        int[] partSpan = integers("partSpan", bodies.partCount());
        double[] position = numbers("position", floeCount);
        double[] angle = numbers("angle", floeCount);
        double[] velocity = numbers("seenVelocity", floeCount);
        double[] force = numbers("seenForce", floeCount);
        double[] spinAndTorque = numbers("seenSpinAndTorque", floeCount);
        double[] thickness = numbers("thickness", floeCount);
        double[] firstArm = numbers("firstArm", floeCount);
        double[] secondArm = numbers("secondArm", floeCount);
        double[] shift = numbers("shift", floeCount);
        double[] corners = numbers("corners", bodies.cornerCount());
        return id -> {
        int slot = slotOfId[id];
        List<ConvexPolygon> parts = new ArrayList<>(bodyParts[2 * slot + 1]);
        for (int part = bodyParts[2 * slot]; part < bodyParts[2 * slot] + bodyParts[2 * slot + 1]; part++) {
            int first = partSpan[2 * part];
            if (partSpan[2 * part + 1] > 0) {
                parts.add(ConvexPolygon.of(IntStream.range(first, first + partSpan[2 * part + 1])
                        .mapToObj(corner -> vector(corners, corner))
                        .toList()));
            }
        }
        return new FloeState(
                present[slot] != 0,
                vector(position, slot),
                angle[slot],
                vector(velocity, slot),
                spinAndTorque[2 * slot],
                vector(force, slot),
                spinAndTorque[2 * slot + 1],
                thickness[slot],
                Body.gyration(vector(firstArm, slot), vector(secondArm, slot)),
                vector(shift, slot),
                new Outline(parts));
};
    }

    /** The torques and burden of single pairs stay on the device, and read as NaN. */
    @Override
    public IntFunction<List<Link>> links() {
        int[] pairStart = integers("pairStart", floeCount + 1);
        int[] partner = integers("partner", pairCount);
        double[] pairForce = numbers("pairForce", pairCount);
        double[] records = numbers("records", pairCount * DeviceLinks.RECORD_REALS);
        double[] joints = numbers("joints", joined ? pairCount * DeviceLinks.JOINT_DOUBLES : 0);
        return id -> {
        List<Link> links = new ArrayList<>();
        for (int pair = pairStart[slotOfId[id]]; pair < pairStart[slotOfId[id] + 1]; pair++) {
            int start = pair * DeviceLinks.RECORD_REALS;
            Push.Kind kind = Push.Kind.values()[(int) records[start + 6]];
            if (kind != Push.Kind.NONE) {
                Push push = new Push(
                        vector(pairForce, pair),
                        Double.NaN,
                        Double.NaN,
                        Double.NaN,
                        vector(records, start / 2),
                        vector(records, start / 2 + 1),
                        records[start + 4],
                        records[start + 5],
                        kind);
                links.add(new Link(id, partner[pair], push, ends(joints, pair)));
            }
        }
        return links;
};
    }

    private static Optional<Ends> ends(double[] joints, int pair) {
        int start = pair * DeviceLinks.JOINT_DOUBLES;
        if (joints.length == 0 || joints[start + 10] == 0) {
            return Optional.empty();
        }
        return Optional.of(new Ends(
                vector(joints, start / 2),
                vector(joints, start / 2 + 1),
                vector(joints, start / 2 + 2),
                vector(joints, start / 2 + 3)));
    }

    private static Vector vector(double[] values, int index) {
        return new Vector(values[2 * index], values[2 * index + 1]);
    }
}
