package org.nilas.parallel;

import java.util.function.DoubleSupplier;

/**
 * How long a unit of work takes on this rank, beside the ranks' mean. Equal counts do not take equal times: pairs in ice that drifts fast
 * are looked at more often, and devices differ.
 */
public final class WorkCost {
    /** Shorter times are mostly noise, s. */
    private static final double SHORTEST_SAMPLE = 1;

    /** The largest factor either way. It bounds the memory that a fast rank takes on. */
    private static final double LIMIT = 1.25;

    private final Communicator world;
    private final DoubleSupplier clock;
    private double sampleStart;
    private double relative = 1;

    /** The clock gives this rank's time in kernels so far, s. */
    public WorkCost(Communicator world, DoubleSupplier clock) {
        this.world = world;
        this.clock = clock;
    }

    /** 1 for an average rank, and until it has been measured. */
    public double relative() {
        return relative;
    }

    /** Forgets the time so far. */
    public void reset() {
        sampleStart = clock.getAsDouble();
        relative = 1;
    }

    /** Takes the time since the last sample as that of some work in each step. Every rank must call this. */
    public void sample(double work) {
        double seconds = clock.getAsDouble() - sampleStart;
        double[] total = world.sum(seconds, work);
        if (total[0] >= SHORTEST_SAMPLE * world.size()) {
            double ratio = work > 0 ? (seconds / work) / (total[0] / total[1]) : 1;
            relative = Math.max(1 / LIMIT, Math.min(ratio, LIMIT));
            sampleStart += seconds;
        }
    }
}
