package org.nilas.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Ranks that are threads of this process, for tests that need no MPI. */
record ThreadRanks(int rank, double[][][] mail, CyclicBarrier meeting) implements Communicator {
    /** Runs the same work on each rank, and returns the root's result. */
    static <T> T run(int size, Function<Communicator, T> work) {
        double[][][] mail = new double[size][][];
        CyclicBarrier meeting = new CyclicBarrier(size);
        List<CompletableFuture<T>> ranks = IntStream.range(0, size)
                .mapToObj(rank -> CompletableFuture.supplyAsync(
                        () -> work.apply(new ThreadRanks(rank, mail, meeting)), task -> new Thread(task).start()))
                .toList();
        CompletableFuture.anyOf(ranks.toArray(CompletableFuture[]::new)).join();
        ranks.forEach(CompletableFuture::join);
        return ranks.get(0).join();
    }

    @Override
    public int size() {
        return mail.length;
    }

    @Override
    public int localRank() {
        return rank;
    }

    @Override
    public double[][] exchange(double[][] outgoing, int[] expected) {
        double[][] incoming = exchange(outgoing);
        assertThat(Stream.of(incoming).mapToInt(message -> message.length).toArray())
                .isEqualTo(expected);
        return incoming;
    }

    @Override
    public double[][] exchange(double[][] outgoing) {
        mail[rank] = outgoing;
        await();
        double[][] incoming = Stream.of(mail).map(sent -> sent[rank].clone()).toArray(double[][]::new);
        await();
        return incoming;
    }

    private void await() {
        try {
            meeting.await(1, TimeUnit.MINUTES);
        } catch (InterruptedException | BrokenBarrierException | TimeoutException exception) {
            throw new AssertionError("a rank did not make the same call", exception);
        }
    }

    private double[] reduce(double[] values, DoubleBinaryOperator operator) {
        double[][] all = allGather(values);
        for (int other = 1; other < size(); other++) {
            double[] theirs = all[other];
            Arrays.setAll(all[0], index -> operator.applyAsDouble(all[0][index], theirs[index]));
        }
        return all[0];
    }

    @Override
    public double[] sum(double... values) {
        return reduce(values, Double::sum);
    }

    @Override
    public double[] max(double... values) {
        return reduce(values, Math::max);
    }

    @Override
    public void end(int exitCode) {}
}
