package org.nilas.dem;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.nilas.compute.device.Bindings;

/** A copy on the host of what a device's pairs remember and last did, which can be changed and written back. */
final class DeviceMemories {
    private final Bindings bindings;
    private final int[] pairStart;
    private final int[] partner;
    private final Map<String, double[]> copies = new LinkedHashMap<>();
    private final double[] histories;
    private final double[] joints;
    private final double[] loads;
    private final double[] records;

    DeviceMemories(Bindings bindings, int floes, boolean joined) {
        this.bindings = bindings;
        pairStart = bindings.buffer("pairStart").readInts(0, floes + 1);
        int count = pairStart[floes];
        partner = bindings.buffer("partner").readInts(0, count);
        histories = copy("histories", count * DeviceLinks.HISTORY_REALS);
        joints = copy("joints", joined ? count * DeviceLinks.JOINT_DOUBLES : 0);
        loads = copy("loads", count * DeviceLinks.LOAD_REALS);
        records = copy("records", count * DeviceLinks.RECORD_REALS);
    }

    private double[] copy(String name, int length) {
        return copies.computeIfAbsent(name, key -> bindings.buffer(key).readDoubles(0, length));
    }

    int count() {
        return partner.length;
    }

    /** The entries of the floe in a slot. Of those with the pieces of one fixed body, only the first is ever used. */
    IntStream entries(int slot) {
        return IntStream.range(pairStart[slot], pairStart[slot + 1]);
    }

    FloeRecord.Memory get(int pair) {
        History history = new History();
        DeviceLinks.readHistory(histories, pair, history);
        return new FloeRecord.Memory(
                partner[pair],
                history,
                joints.length == 0 ? new Joint() : DeviceLinks.joint(joints, pair),
                DeviceLinks.push(records, loads, pair));
    }

    /** Gives a floe's pair its memory, if the other body is listed with it. */
    void set(int slot, FloeRecord.Memory memory) {
        entries(slot)
                .filter(pair -> partner[pair] == memory.partner())
                .findFirst()
                .ifPresent(pair -> {
                    Push push = memory.push();
                    put(histories, pair, Arrays.copyOf(memory.history().values(), DeviceLinks.HISTORY_REALS));
                    put(loads, pair, DeviceLinks.loads(push));
                    put(records, pair, DeviceLinks.record(push));
                    if (joints.length > 0) {
                        put(joints, pair, DeviceLinks.values(memory.joint()));
                    }
                });
    }

    private static void put(double[] array, int pair, double... values) {
        System.arraycopy(values, 0, array, pair * values.length, values.length);
    }

    void writeBack() {
        copies.forEach((name, values) -> bindings.buffer(name).write(values));
    }
}
