package org.nilas.bench;

import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import java.util.stream.IntStream;
import org.nilas.compute.device.Bindings;
import org.nilas.compute.device.Buffer;
import org.nilas.compute.device.Constants;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Element;
import org.nilas.compute.device.KernelSource;
import org.nilas.compute.device.Program;
import org.nilas.fault.RunException;
import org.nilas.model.Work;

/**
 * The most that a device was seen to do.
 *
 * @param bytesPerSecond between its cores and its memory
 * @param operationsPerSecond in the precision of its pairs, with a fused multiply-add as two
 */
@JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
public record Peaks(double bytesPerSecond, double operationsPerSecond, double doubleOperationsPerSecond) {
    /** Two arrays of this many doubles, 512 MB in all, are larger than any cache. */
    private static final int LENGTH = 1 << 25;

    private static final int FEWEST_ITEMS = 1 << 12;
    private static final int CHAINS = 12;
    private static final int ROUNDS = 1024;
    private static final int TRIES = 30;

    /** A launch that lasts this long has filled the device, s. */
    private static final double LONG_ENOUGH = 0.01;

    public static KernelSource source() {
        return KernelSource.load(
                "bench/peaks.cl", new Constants().integer("CHAINS", CHAINS).integer("ROUNDS", ROUNDS));
    }

    /** Takes the best of some launches of each load, and checks what they computed. */
    public static Peaks of(Device device) {
        try (Buffer terms = new Buffer(device, Element.DOUBLE, LENGTH);
                Buffer sums = new Buffer(device, Element.DOUBLE, LENGTH)) {
            terms.write(new double[] {1});
            Loads loads = new Loads(
                    device,
                    new Program(device, source()),
                    new Bindings().with("terms", terms).with("sums", sums).with("factor", 1.0));
            double bandwidth = 3.0 * Double.BYTES * loads.bestRate("streamMemory", LENGTH, TRIES);
            return new Peaks(bandwidth, loads.arithmetic("multiplyReals"), loads.arithmetic("multiplyDoubles"));
        }
    }

    /** What a kernel reached that did some work in some time. */
    Measurement.Shares shares(Work work, double seconds) {
        return new Measurement.Shares(
                work.bytes() / seconds / bytesPerSecond,
                work.operations() / seconds / (work.inDouble() ? doubleOperationsPerSecond : operationsPerSecond));
    }

    private record Loads(Device device, Program program, Bindings bindings) {
        double seconds(String kernel, int items) {
            double before = device.kernelSeconds().getOrDefault(kernel, 0.0);
            program.launchInLanes(kernel, items, bindings);
            return device.kernelSeconds().getOrDefault(kernel, 0.0) - before;
        }

        /** Items a second. */
        double bestRate(String kernel, int items, double firstSum) {
            double best = IntStream.range(0, TRIES)
                    .mapToDouble(attempt -> seconds(kernel, items))
                    .min()
                    .orElseThrow();
            double found = bindings.buffer("sums").readDoubles(0, 1)[0];
            if (found != firstSum) {
                throw new RunException("%s computed %s in %s, where %s is right. Check it with `nilas compare`."
                        .formatted(device.name(), found, kernel, firstSum));
            }
            return items / best;
        }

        double arithmetic(String kernel) {
            int items = FEWEST_ITEMS;
            seconds(kernel, items);
            while (items < LENGTH && seconds(kernel, items) < LONG_ENOUGH) {
                items *= 2;
            }
            return 2.0 * CHAINS * ROUNDS * bestRate(kernel, items, CHAINS * (ROUNDS + (CHAINS - 1) / 2.0));
        }
    }
}
