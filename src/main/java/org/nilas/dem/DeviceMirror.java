package org.nilas.dem;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.compute.device.Bindings;
import org.nilas.compute.device.Element;

/**
 * Rebuilds a device's whole state as the reference's objects, so that the reference can repeat what a kernel does from
 * exactly the same start. The structs are laid out in kernels/dem.
 */
final class DeviceMirror {
    private final DemSetup scene;
    private final Bindings bindings;

    private final int[] bodyParts;
    private final Body[] bySlot;
    private final List<Body> bodies;
    private final List<Pair> listed = new ArrayList<>();
    private final List<Pair> pairs = new ArrayList<>();
    private final IdentityHashMap<Overlap.PartPair, int[]> windows = new IdentityHashMap<>();

    /** With {@code linked} false the pairs are left out, as they must be while they are being listed. */
    DeviceMirror(DemSetup scene, DevicePhases device, boolean linked) {
        this.scene = scene;
        bindings = device.bindings();
        bodyParts = integers("bodyParts", device.bodies().count());
        bySlot = IntStream.range(0, device.bodies().count())
                .mapToObj(device.bodies().read(scene.count()))
                .toArray(Body[]::new);
        bodies = Stream.of(bySlot)
                .sorted(Comparator.comparingInt(body -> body.id))
                .toList();
        double[] travel = numbers("travel", scene.count());
        IntStream.range(0, travel.length).forEach(slot -> bySlot[slot].travel = travel[slot]);
        for (Body body : bySlot) {
            body.owned = new ArrayList<>();
            body.incoming = new ArrayList<>();
        }
        if (linked) {
            readPairs(device.memories());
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

    private void readPairs(DeviceMemories memories) {
        int[] slots = integers("pairs", memories.count());
        for (int index = 0; index < memories.count(); index++) {
            Pair pair = new Pair(scene.domain(), bySlot[slots[2 * index]], bySlot[slots[2 * index + 1]]);
            pair.joint = scene.parameters().bonds().isPresent() ? new Joint() : null;
            pair.recall(memories.get(index));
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
        int[] bits = integers("windows", count * DeviceLinks.WINDOW_INTS);
        double[] overlaps =
                bindings.buffer("overlaps").as(Element.REAL).readDoubles(0, listed.size() * DeviceLinks.OVERLAP_REALS);
        for (int index = 0; index < listed.size(); index++) {
            Pair pair = listed.get(index);
            pair.partPairs = new ArrayList<>();

            for (int entry = start[index]; entry < start[index + 1]; entry++) {
                int other = slots[2 * entry + 1];
                Overlap.PartPair partPair = new Overlap.PartPair(
                        parts[2 * entry] - bodyParts[2 * slots[2 * entry]],
                        bySlot[other],
                        parts[2 * entry + 1] - bodyParts[2 * other]);
                pair.partPairs.add(partPair);
                windows.put(partPair, new int[] {
                    bits[DeviceLinks.WINDOW_INTS * entry + 1], bits[DeviceLinks.WINDOW_INTS * entry + 3]
                });
            }
            pair.overlap = DeviceLinks.overlap(overlaps, index).beyondRounding(pair.size());
        }
    }
}
