package org.nilas.parallel;

import java.util.Collections;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The ranks of a run. Every rank must make the same calls that involve the others, in the same order. */
public interface Communicator {
    /** A process that runs alone. */
    static Communicator alone() {
        return new SingleProcess();
    }

    int rank();

    int size();

    /** The rank among those on this node. */
    int localRank();

    /** Sends an array to each rank, and returns the one from each; {@code expected} says how long those are. */
    double[][] exchange(double[][] outgoing, int[] expected);

    /** Each value summed over the ranks. Only whole numbers sum to the same bits at every size. */
    double[] sum(double... values);

    /** The greatest of each value over the ranks. */
    double[] greatest(double... values);

    /** Ends this rank's part; with any code but 0, that of all the others too. */
    void end(int exitCode);

    /** Whether this is the rank that prints and writes. */
    default boolean isRoot() {
        return rank() == 0;
    }

    /** Sends an array to each rank, and returns the one from each. */
    default double[][] exchange(double[][] outgoing) {
        double[][] lengths = Stream.of(outgoing)
                .map(message -> new double[] {message.length})
                .toArray(double[][]::new);
        return exchange(
                outgoing,
                Stream.of(exchange(
                                lengths,
                                IntStream.generate(() -> 1).limit(size()).toArray()))
                        .mapToInt(length -> (int) length[0])
                        .toArray());
    }

    /** Gives every rank the array of each. */
    default double[][] share(double... own) {
        return exchange(Collections.nCopies(size(), own).toArray(double[][]::new));
    }

    /** Gives the root the array of each rank, and the others only empty ones. */
    default double[][] gather(double[] own) {
        return exchange(IntStream.range(0, size())
                .mapToObj(rank -> rank == 0 ? own : new double[0])
                .toArray(double[][]::new));
    }

    /** Waits until every rank has come this far. */
    default void meet() {
        greatest(0);
    }

    /** Whether it holds on any rank. */
    default boolean any(boolean holds) {
        return greatest(holds ? 1 : 0)[0] > 0;
    }
}
