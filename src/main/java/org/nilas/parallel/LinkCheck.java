package org.nilas.parallel;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.nilas.fault.RunException;

/**
 * What MPI gives between the ranks, at the slowest of them.
 *
 * @param latency the time of a sum of one number over all ranks, s
 * @param bytesPerSecond sent by each rank to the next, all at once
 */
public record LinkCheck(double latency, double bytesPerSecond) {
    private static final int ROUNDS = 50;
    private static final int LARGE = 1 << 17;

    /** Throws on every rank unless each has received from each what was sent. */
    public static LinkCheck of(Communicator world) {
        int size = world.size();
        double[][] received = world.exchange(IntStream.range(0, size)
                .mapToObj(to -> message(world.rank(), to))
                .toArray(double[][]::new));
        if (world.any(IntStream.range(0, size)
                        .anyMatch(from -> !Arrays.equals(received[from], message(from, world.rank()))))
                || world.sum(world.rank() + 1.0)[0] != size * (size + 1) / 2.0) {
            throw new RunException(
                    "MPI delivered wrong values between the ranks. Try the MPI's own tests, or another module of it.");
        }
        double[][] outgoing = new double[size][0];
        outgoing[(world.rank() + 1) % size] = new double[LARGE];
        int[] expected = new int[size];
        expected[(world.rank() + size - 1) % size] = LARGE;
        return new LinkCheck(
                seconds(world, world::barrier),
                Double.BYTES * LARGE / seconds(world, () -> world.exchange(outgoing, expected)));
    }

    /** Long enough that MPI does not send it eagerly. */
    private static double[] message(int from, int to) {
        return IntStream.range(0, LARGE / 8)
                .mapToDouble(index -> from * 1e10 + to * 1e5 + index)
                .toArray();
    }

    private static double seconds(Communicator world, Runnable call) {
        world.barrier();
        long began = System.nanoTime();
        IntStream.range(0, ROUNDS).forEach(round -> call.run());
        return world.max((System.nanoTime() - began) * 1e-9 / ROUNDS)[0];
    }
}
