package org.nilas.dem;

import java.util.Map;
import java.util.stream.IntStream;
import org.nilas.compute.device.Bindings;
import org.nilas.model.Work;

/** Counts what the two kernels of a step must do. A pair that is apart needs only to be passed over. */
final class DeviceWork {
    /** For a pair that touches, with three edges of each floe in its windows. */
    private static final int PAIR_OPERATIONS = 640;

    private static final int FLOE_OPERATIONS = 560;

    private DeviceWork() {}

    static Map<String, Work> of(Bindings bindings, int floes, int pairs) {
        double[] records = bindings.buffer("records").readDoubles(0, pairs * DeviceLinks.RECORD_REALS);
        long touching = IntStream.range(0, pairs)
                .filter(pair -> DeviceLinks.kind(records, pair) != Push.Kind.NONE)
                .count();
        double real = bindings.buffer("records").elementBytes();
        return Map.of(
                "pushPairs",
                new Work(
                        floes * (40 + 22 * real) + pairs * (8 + 4 * real) + touching * (20 + 12 * real),
                        (double) touching * PAIR_OPERATIONS,
                        false),
                "moveFloes",
                new Work(
                        floes * (164 + 21 * real) + pairs * (4 + 8 * real),
                        (double) floes * FLOE_OPERATIONS + pairs * 8.0,
                        false));
    }
}
