package org.nilas.dem;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nilas.device.Bindings;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;

/** A copy on the host of a device's buffers, read by floe id. The structs are laid out in kernels/dem/links.cl. */
final class DeviceObservation implements Observation {
    private final int[] slotOfId;
    private final int[] present;
    private final int[] bodyParts;
    private final int[] partSpan;
    private final int[] pairStart;
    private final int[] partner;
    private final double[] position;
    private final double[] angle;
    private final double[] velocity;
    private final double[] force;
    private final double[] spinAndTorque;
    private final double[] thickness;
    private final double[] firstArm;
    private final double[] secondArm;
    private final double[] shift;
    private final double[] corners;
    private final double[] pairForce;
    private final double[] records;
    private final double[] joints;

    DeviceObservation(Bindings bindings, DeviceBodies bodies, int floes, int pairs, boolean joined) {
        int[] ids = bindings.buffer("id").readInts(0, floes);
        slotOfId = new int[floes];
        for (int slot = 0; slot < floes; slot++) {
            slotOfId[ids[slot]] = slot;
        }
        present = bindings.buffer("present").readInts(0, floes);
        bodyParts = bindings.buffer("bodyParts").readInts(0, floes);
        partSpan = bindings.buffer("partSpan").readInts(0, bodies.partCount());
        pairStart = bindings.buffer("pairStart").readInts(0, floes + 1);
        partner = bindings.buffer("partner").readInts(0, pairs);
        position = bindings.buffer("position").readDoubles(0, floes);
        angle = bindings.buffer("angle").readDoubles(0, floes);
        velocity = bindings.buffer("seenVelocity").readDoubles(0, floes);
        force = bindings.buffer("seenForce").readDoubles(0, floes);
        spinAndTorque = bindings.buffer("seenSpinAndTorque").readDoubles(0, floes);
        thickness = bindings.buffer("thickness").readDoubles(0, floes);
        firstArm = bindings.buffer("firstArm").readDoubles(0, floes);
        secondArm = bindings.buffer("secondArm").readDoubles(0, floes);
        shift = bindings.buffer("shift").readDoubles(0, floes);
        corners = bindings.buffer("corners").readDoubles(0, bodies.cornerCount());
        pairForce = bindings.buffer("pairForce").readDoubles(0, pairs);
        records = bindings.buffer("records").readDoubles(0, pairs * DeviceLinks.RECORD_REALS);
        joints = bindings.buffer("joints").readDoubles(0, joined ? pairs * DeviceLinks.JOINT_DOUBLES : 0);
    }

    @Override
    public FloeState floe(int id) {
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
    }

    /** The torques and burden of single pairs stay on the device, and read as NaN. */
    @Override
    public List<Link> links(int id) {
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
                links.add(new Link(id, partner[pair], push, ends(pair)));
            }
        }
        return links;
    }

    private Optional<Ends> ends(int pair) {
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
