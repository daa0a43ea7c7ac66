package org.nilas.parallel;

/** One process, which needs no MPI. */
final class SingleProcess implements Communicator {
    @Override
    public int rank() {
        return 0;
    }

    @Override
    public int size() {
        return 1;
    }

    @Override
    public int localRank() {
        return 0;
    }

    @Override
    public double[][] exchange(double[][] outgoing, int[] expected) {
        return outgoing;
    }

    @Override
    public double[][] exchange(double[][] outgoing) {
        return outgoing;
    }

    @Override
    public double[] sum(double... values) {
        return values;
    }

    @Override
    public double[] max(double... values) {
        return values;
    }

    @Override
    public void end(int exitCode) {}
}
