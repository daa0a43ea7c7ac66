package org.nilas.parallel;

import java.util.Collections;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The MPI ranks of a run. Every rank must make the same collective calls, in the same order. */
public interface Communicator {
    /** A single process, without MPI. */
    static Communicator alone() {
        return new SingleProcess();
    }

    int rank();

    int size();

    /** The rank among those on this node. */
    int localRank();

    /** Sends an array to each rank, and returns the one from each. {@code expected} gives their lengths; an empty one costs nothing. */
    double[][] exchange(double[][] outgoing, int[] expected);

    /** Starts that exchange, and returns the wait for its result. Until then only {@link #beginAny} may be called. */
    default Supplier<double[][]> beginExchange(double[][] outgoing, int[] expected) {
        double[][] incoming = exchange(outgoing, expected);
        return () -> incoming;
    }

    /** Starts {@link #any}, and returns the wait for its result. */
    default BooleanSupplier beginAny(boolean holds) {
        boolean anywhere = any(holds);
        return () -> anywhere;
    }

    /** Each value summed over the ranks. Only whole numbers give the same bits on any number of ranks. */
    double[] sum(double... values);

    /** The maximum of each value over the ranks. */
    double[] max(double... values);

    /** Finalizes MPI on this rank. With an exit code other than 0 it aborts all ranks. */
    void end(int exitCode);

    /** Whether this is the rank that prints and writes. */
    default boolean isRoot() {
        return rank() == 0;
    }

    /** The same where the lengths are not known, so that all ranks must exchange those first. */
    double[][] exchange(double[][] outgoing);

    /** All-gather: returns the array of each rank, on every rank. */
    default double[][] allGather(double... own) {
        return exchange(Collections.nCopies(size(), own).toArray(double[][]::new));
    }

    /** Returns the array of each rank on the root, and empty arrays on the other ranks. */
    default double[][] gather(double[] own) {
        return exchange(IntStream.range(0, size())
                .mapToObj(rank -> rank == 0 ? own : new double[0])
                .toArray(double[][]::new));
    }

    /** A barrier: waits until every rank has reached this call. */
    default void barrier() {
        max(0);
    }

    /** Whether a condition holds on any rank. */
    default boolean any(boolean holds) {
        return max(holds ? 1 : 0)[0] > 0;
    }
}
