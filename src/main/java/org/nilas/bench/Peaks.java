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
 * A device's measured peak rates.
 *
 * @param bytesPerSecond the memory bandwidth
 * @param operationsPerSecond in the precision of pair arithmetic, counting a fused multiply-add as two
 */
@JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
public record Peaks(double bytesPerSecond, double operationsPerSecond, double doubleOperationsPerSecond) {
    /** Two arrays of this many doubles, 512 MB in all, are larger than any cache. */
    private static final int LENGTH = 1 << 25;

    private static final int MIN_ITEMS = 1 << 12;
    private static final int CHAINS = 12;
    private static final int ROUNDS = 1024;
    private static final int TRIES = 30;

    /** A launch that lasts this long has filled the device, s. */
    private static final double MIN_LAUNCH_SECONDS = 0.01;

    public static KernelSource source() {
        return KernelSource.load(
                "bench/peaks.cl", new Constants().integer("CHAINS", CHAINS).integer("ROUNDS", ROUNDS));
    }

    /** Times microbenchmark kernels, keeps the best of several launches, and checks their results. */
    public static Peaks of(Device device) {
        try (Buffer terms = new Buffer(device, Element.DOUBLE, LENGTH);
                Buffer sums = new Buffer(device, Element.DOUBLE, LENGTH)) {
            terms.write(new double[] {1});
            Microbenchmarks benchmarks = new Microbenchmarks(
                    device,
                    new Program(device, source()),
                    new Bindings().with("terms", terms).with("sums", sums).with("factor", 1.0));
            double bandwidth = 3.0 * Double.BYTES * benchmarks.bestRate("streamMemory", LENGTH, TRIES);
            return new Peaks(
                    bandwidth, benchmarks.arithmetic("multiplyReals"), benchmarks.arithmetic("multiplyDoubles"));
        }
    }

    /** The fractions of the peak rates reached by a kernel that did {@code work} in {@code seconds}. */
    Measurement.Shares shares(Work work, double seconds) {
        return new Measurement.Shares(
                work.bytes() / seconds / bytesPerSecond,
                work.operations() / seconds / (work.inDouble() ? doubleOperationsPerSecond : operationsPerSecond),
                work.operations() / work.bytes(),
                work.operations() / seconds);
    }

    private record Microbenchmarks(Device device, Program program, Bindings bindings) {
        double seconds(String kernel, int items) {
            double before = device.kernelSeconds().getOrDefault(kernel, 0.0);
            program.launchInLanes(kernel, items, bindings);
            return device.kernelSeconds().getOrDefault(kernel, 0.0) - before;
        }

        /** The best rate in items per second. */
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
            int items = MIN_ITEMS;
            seconds(kernel, items);
            while (items < LENGTH && seconds(kernel, items) < MIN_LAUNCH_SECONDS) {
                items *= 2;
            }
            return 2.0 * CHAINS * ROUNDS * bestRate(kernel, items, CHAINS * (ROUNDS + (CHAINS - 1) / 2.0));
        }
    }
}
