package org.nilas.model;

/**
 * The steps of a run. Each interval between outputs is divided evenly, so that frames fall exactly on their times.
 *
 * @param duration s
 * @param every the time between outputs, s; a shorter last interval ends the run
 * @param longestStep s
 */
public record Schedule(double duration, double every, double longestStep) {
    /** Keeps a quotient such as 0.3 / 0.1 from gaining or losing a whole step. */
    private static final double ROUNDING = 1e-9;

    private long wholeIntervals() {
        return (long) Math.floor(duration / every + ROUNDING);
    }

    private long stepsIn(double interval) {
        return (long) Math.ceil(interval / longestStep * (1 - ROUNDING));
    }

    private double remainder() {
        double remainder = duration - wholeIntervals() * every;
        return remainder > ROUNDING * every ? remainder : 0;
    }

    private long wholeSteps() {
        return wholeIntervals() * stepsIn(every);
    }

    public long steps() {
        return wholeSteps() + stepsIn(remainder());
    }

    public long frames() {
        return 1 + wholeIntervals() + (remainder() > 0 ? 1 : 0);
    }

    /** The length of the step that starts at {@code step}, s. */
    public double length(long step) {
        if (step >= wholeSteps() && remainder() > 0) {
            return remainder() / stepsIn(remainder());
        }
        return duration == 0 ? longestStep : every / stepsIn(every);
    }

    /** Seconds after the start, once {@code step} steps are done. */
    public double time(long step) {
        if (step >= steps()) {
            return duration;
        }
        long intervals = Math.min(step / stepsIn(every), wholeIntervals());
        return intervals * every + (step - intervals * stepsIn(every)) * length(step);
    }

    /** The step count at most {@code interval} seconds after another, but at least one step on, and never past a frame. */
    public long nextPause(long step, double interval) {
        return step + Math.min(nextFrame(step) - step, Math.max(1, (long) (interval / length(step) * (1 + ROUNDING))));
    }

    /** The first step count after {@code step} at which a frame is due. */
    public long nextFrame(long step) {
        return step < wholeSteps() ? (step / stepsIn(every) + 1) * stepsIn(every) : steps();
    }
}
