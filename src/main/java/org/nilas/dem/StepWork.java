package org.nilas.dem;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.nilas.compute.RealArray;
import org.nilas.dem.contact.ContactForce;
import org.nilas.dem.contact.Contacts;
import org.nilas.model.Work;

/** Counts what the two kernels of a step must do, for benchmarks. A pair that is apart needs only to be passed over. */
final class StepWork {
    /** For a pair that touches, with three edges of each floe in its edge masks. */
    private static final int PAIR_OPERATIONS = 640;

    private static final int FLOE_OPERATIONS = 560;

    private StepWork() {}

    static Map<String, Work> of(Contacts contacts, int floes, int pairs, double real) {
        List<RealArray> arrays = List.of(contacts.loads, contacts.records);
        arrays.forEach(RealArray::fetch);
        long touching = IntStream.range(0, pairs)
                .filter(row -> contacts.force(row).kind() != ContactForce.Kind.NONE)
                .count();
        arrays.forEach(RealArray::release);
        return Map.of(
                "computePairForces",
                new Work(
                        floes * (40 + 22 * real) + pairs * (8 + real) + touching * (20 + 16 * real),
                        (double) touching * PAIR_OPERATIONS,
                        false),
                "moveBodies",
                new Work(
                        floes * (188 + 21 * real) + pairs * (4 + 8 * real),
                        (double) floes * FLOE_OPERATIONS + pairs * 8.0,
                        false));
    }
}
