package org.nilas.dem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.nilas.device.Bindings;
import org.nilas.geometry.Vector;

/**
 * Rebuilds a device's whole state as the reference's objects, so that the reference can repeat what a kernel does from
 * exactly the same start. The structs are laid out in kernels/dem.
 */
final class DeviceMirror {
    private final Scene scene;
    private final Bindings bindings;
    private final int[] idOfSlot;
    private final int[] bodyParts;
    private final Body[] bySlot;
    private final List<Body> bodies;
    private final List<Pair> listed = new ArrayList<>();
    private final List<Pair> pairs = new ArrayList<>();
    private final IdentityHashMap<Overlap.PartPair, int[]> windows = new IdentityHashMap<>();

    /** With {@code linked} false the pairs are left out, as they must be while they are being listed. */
    DeviceMirror(Scene scene, DevicePhases device, boolean linked) {
        this.scene = scene;
        bindings = device.bindings();
        idOfSlot = integers("id", scene.bodies());
        bodyParts = integers("bodyParts", scene.bodies());
        bodies = IntStream.range(0, scene.bodies()).mapToObj(scene::body).toList();
        bySlot = Arrays.stream(idOfSlot).mapToObj(bodies::get).toArray(Body[]::new);
        readFloes(device.bodies());
        if (linked) {
            readPairs();
        }
    }

    /** By id. */
    List<Body> bodies() {
        return bodies;
    }

    List<Body> floes() {
        return bodies.subList(0, scene.floes().size());
    }

    Body inSlot(int slot) {
        return bySlot[slot];
    }

    /** One for each entry of the device's list, where a fixed body has an entry for each piece. */
    List<Pair> listed() {
        return listed;
    }

    /** One for each pair of bodies, in id order. */
    List<Pair> pairs() {
        return pairs;
    }

    /** The two bit sets of edges that the device measures for a pair of parts. */
    int[] windowsOf(Overlap.PartPair parts) {
        return Objects.requireNonNull(windows.get(parts));
    }

    int[] integers(String name, int length) {
        return bindings.buffer(name).readInts(0, length);
    }

    double[] numbers(String name, int length) {
        return bindings.buffer(name).readDoubles(0, length);
    }

    private void readFloes(DeviceBodies sizes) {
        int count = scene.floes().size();
        int[] present = integers("present", count);
        IntStream.range(0, count).forEach(slot -> bySlot[slot].present = present[slot] != 0);
        vectors("position", count, (body, value) -> body.position = value);
        vectors("velocity", count, (body, value) -> body.velocity = value);
        vectors("heading", count, (body, value) -> body.heading = value);
        vectors("shift", count, (body, value) -> body.shift = value);
        vectors("firstArm", count, (body, value) -> body.firstArm = value);
        vectors("secondArm", count, (body, value) -> body.secondArm = value);
        scalars("angle", count, (body, value) -> body.angle = value);
        scalars("spin", count, (body, value) -> body.spin = value);
        scalars("travel", count, (body, value) -> body.travel = value);
        scalars("mass", count, (body, value) -> body.mass = value);
        scalars("thickness", count, (body, value) -> body.thickness = value);
        scalars("size", bySlot.length, (body, value) -> body.size = value);
        scalars("radius", bySlot.length, (body, value) -> body.radius = value);
        int[] partSpan = integers("partSpan", sizes.partCount());
        double[] corners = numbers("corners", sizes.cornerCount());
        for (int slot = 0; slot < bySlot.length; slot++) {
            bySlot[slot].parts = DeviceBodies.partsIn(slot, bodyParts, partSpan, corners);
            bySlot[slot].owned = new ArrayList<>();
            bySlot[slot].incoming = new ArrayList<>();
        }
    }

    private void vectors(String name, int count, BiConsumer<Body, Vector> set) {
        double[] values = numbers(name, count);
        IntStream.range(0, count).forEach(slot -> set.accept(bySlot[slot], Vector.at(values, slot)));
    }

    private void scalars(String name, int count, BiConsumer<Body, Double> set) {
        double[] values = numbers(name, count);
        IntStream.range(0, count).forEach(slot -> set.accept(bySlot[slot], values[slot]));
    }

    private void readPairs() {
        int count =
                integers("pairStart", scene.floes().size() + 1)[scene.floes().size()];
        int[] slots = integers("pairs", count);
        double[] histories = numbers("histories", count * DeviceLinks.HISTORY_REALS);
        double[] joints =
                numbers("joints", scene.parameters().bonds().isPresent() ? count * DeviceLinks.JOINT_DOUBLES : 0);
        double[] forces = numbers("pairForce", count);
        double[] torques = numbers("pairTorque", count);
        double[] burdens = numbers("pairBurden", count);
        double[] records = numbers("records", count * DeviceLinks.RECORD_REALS);
        for (int index = 0; index < count; index++) {
            Pair pair = new Pair(scene.domain(), bySlot[slots[2 * index]], bySlot[slots[2 * index + 1]]);
            DeviceLinks.readHistory(histories, index, pair.history);
            pair.joint = joints.length == 0 ? null : DeviceLinks.joint(joints, index);
            pair.push = DeviceLinks.push(
                    records, index, Vector.at(forces, index), Vector.at(torques, index), burdens[index]);
            listed.add(pair);
            if (pair.first.owned.stream().noneMatch(other -> other.second.owner == pair.second.owner)) {
                pair.first.owned.add(pair);
            }
        }
        readPartPairs();
        floes().forEach(floe -> pairs.addAll(floe.owned));
        pairs.stream().filter(pair -> !pair.second.fixed).forEach(pair -> pair.second.incoming.add(pair));
    }

    private void readPartPairs() {
        int[] start = integers("partPairStart", listed.size() + 1);
        int count = start[listed.size()];
        int[] parts = integers("partPairs", count);
        int[] slots = integers("partPairBodies", count);
        int[] bits = integers("windows", count);
        double[] overlaps = numbers("overlaps", count * DeviceLinks.OVERLAP_REALS);
        for (int index = 0; index < listed.size(); index++) {
            Pair pair = listed.get(index);
            pair.partPairs = new ArrayList<>();
            Overlap sum = Overlap.NONE;
            for (int entry = start[index]; entry < start[index + 1]; entry++) {
                int other = slots[2 * entry + 1];
                Overlap.PartPair partPair = new Overlap.PartPair(
                        parts[2 * entry] - bodyParts[2 * slots[2 * entry]],
                        bySlot[other],
                        parts[2 * entry + 1] - bodyParts[2 * other]);
                pair.partPairs.add(partPair);
                windows.put(partPair, new int[] {bits[2 * entry], bits[2 * entry + 1]});
                sum = sum.plus(DeviceLinks.overlap(overlaps, entry));
            }
            pair.overlap = sum.beyondRounding(pair.size());
        }
    }
}
