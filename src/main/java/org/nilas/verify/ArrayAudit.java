package org.nilas.verify;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.nilas.compute.Audit;
import org.nilas.compute.device.Buffer;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Element;
import org.nilas.geometry.Vector;
import org.nilas.neighbors.DeviceArrays;

/** Checks the kernels that every method builds on, with seeded data, before a wrong one could send others out of bounds. */
final class ArrayAudit {
    /** One chunk needs no sums of chunks, and the longer array needs them on two levels. */
    private static final int SHORT = 200;

    private static final int LONG = 70_000;

    private ArrayAudit() {}

    static void check(Device device, Audit audit) {
        DeviceArrays arrays = new DeviceArrays(device);
        checkScan(device, arrays, audit, "scanChunks", SHORT);
        checkScan(device, arrays, audit, "sumChunks", LONG);
        int[] order =
                IntStream.range(0, SHORT).map(index -> (77 * index + 5) % SHORT).toArray();
        double[] values = new Random(2).doubles(2L * SHORT).toArray();
        try (Buffer moved = new Buffer(device, Element.DOUBLE2, SHORT).write(values);
                Buffer sources = new Buffer(device, Element.INT, SHORT).write(order)) {
            arrays.permute(moved, sources, SHORT);
            double[] actual = moved.readDoubles(0, SHORT);
            audit.compareExactly(
                    "gatherWords",
                    "values",
                    tally -> IntStream.range(0, SHORT)
                            .forEach(index ->
                                    tally.add(index, Vector.at(values, order[index]), Vector.at(actual, index))));
        }
    }

    private static void checkScan(Device device, DeviceArrays arrays, Audit audit, String kernel, int length) {
        int[] counts = new Random(1).ints(length + 1L, 0, 10).toArray();
        try (Buffer buffer = new Buffer(device, Element.INT, length + 1).write(counts)) {
            arrays.countsToStarts(buffer, length);
            int[] actual = buffer.readInts(1, length);
            Arrays.parallelPrefix(counts, Integer::sum);
            audit.compareExactly(
                    kernel,
                    "sums",
                    tally -> IntStream.range(0, length)
                            .forEach(index -> tally.add(index, counts[index], actual[index])));
        }
    }
}
