package org.nilas.forcing;

import java.util.Arrays;

/** Caches the two slices of a flow that bracket the model time. Each slice is made once as time advances. */
public final class FlowWindow {
    private final Flow flow;
    private int slice = -2;
    private int version;
    private double[] before = {};
    private double[] after = {};

    public FlowWindow(Flow flow) {
        this.flow = flow;
    }

    /** Whether the window already holds the slices for a time. */
    public boolean holds(double time) {
        return flow.times().before(time) == slice && flow.version() == version;
    }

    /** Returns whether the slices changed. */
    public boolean moveTo(double time) {
        if (holds(time)) {
            return false;
        }
        int wanted = flow.times().before(time);
        before = wanted == slice + 1 && flow.version() == version ? after : flow.slice(wanted);
        after = flow.times().after(wanted) == wanted ? before : flow.slice(wanted + 1);
        slice = wanted;
        version = flow.version();
        return true;
    }

    public double[] before() {
        return before;
    }

    public double[] after() {
        return after;
    }

    /** Moves to a time, and returns the interpolated flow. */
    public double[] at(double time) {
        moveTo(time);
        double fraction = fraction(time);
        double[] values = new double[before.length];
        Arrays.setAll(values, index -> before[index] + (after[index] - before[index]) * fraction);
        return values;
    }

    /** The weight of the later slice. */
    public double fraction(double time) {
        return flow.times().fraction(time);
    }
}
