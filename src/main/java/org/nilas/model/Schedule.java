package org.nilas.model;

/**
 * The steps of a run. Each interval between outputs is divided evenly, so that frames fall exactly on their times.
 *
 * @param duration s
 * @param every the time between outputs, s; a shorter last interval ends the run
 * @param longestStep s
 * @param origin the point from which steps are counted: the start, unless the run was extended from a time between two frames
 */
public record Schedule(double duration, double every, double longestStep, Mark origin) {
    /** Keeps a quotient such as 0.3 / 0.1 from gaining or losing a whole step. */
    private static final double ROUNDING = 1e-9;

    /** A point in a run: the number of steps done, the time after them, s, and the length of the last one, s. */
    public record Mark(long step, double time, double lastLength) {}

    /** Steps of equal length that end in a frame. The first has the number {@code first}, and starts at the time {@code from}. */
    private record Interval(long first, long steps, double from, double length) {}

    public Schedule(double duration, double every, double longestStep) {
        this(duration, every, longestStep, new Mark(0, 0, 0));
    }

    /** The schedule of a run that resumes at a mark: this one if its steps pass through the mark, or else one that starts there. */
    public Schedule through(Mark mark) {
        return mark.step() <= steps() && mark(mark.step()).equals(mark)
                ? this
                : new Schedule(duration, every, longestStep, mark);
    }

    /** A time, or the time of a frame if it differs from that only by rounding. */
    public double snapped(double time) {
        double nearest = Math.min(Math.rint(time / every) * every, duration);
        return duration - time <= ROUNDING * every
                ? duration
                : Math.abs(time - nearest) <= ROUNDING * every ? nearest : time;
    }

    /** Whether a frame is due at a time that has been snapped. */
    public boolean isFrame(double time) {
        return time == duration || time == Math.rint(time / every) * every;
    }

    public Mark mark(long step) {
        return step == origin.step() ? origin : new Mark(step, time(step), length(step - 1));
    }

    private long stepsIn(double interval) {
        return interval > ROUNDING * every ? (long) Math.ceil(interval / longestStep * (1 - ROUNDING)) : 0;
    }

    /** The first output time at or after the origin, counted in intervals. */
    private long firstOutput() {
        return (long) Math.ceil(origin.time() / every - ROUNDING);
    }

    private long lastOutput() {
        return Math.max(firstOutput(), (long) Math.floor(duration / every + ROUNDING));
    }

    private Interval between(long first, double from, double to) {
        return new Interval(first, stepsIn(to - from), from, (to - from) / stepsIn(to - from));
    }

    /** From the origin to the first output time. */
    private Interval head() {
        return between(origin.step(), origin.time(), Math.min(firstOutput() * every, duration));
    }

    /** From the last output time to the end of the run. */
    private Interval tail() {
        return between(
                origin.step() + head().steps() + (lastOutput() - firstOutput()) * stepsIn(every),
                lastOutput() * every,
                duration);
    }

    private Interval intervalOf(long step) {
        long afterHead = step - origin.step() - head().steps();
        if (afterHead < 0) {
            return head();
        }
        long whole = afterHead / stepsIn(every);
        return step >= tail().first()
                ? tail()
                : new Interval(
                        step - afterHead % stepsIn(every),
                        stepsIn(every),
                        (firstOutput() + whole) * every,
                        every / stepsIn(every));
    }

    public long steps() {
        return tail().first() + tail().steps();
    }

    /** The number of frames from the origin on, including the one there. */
    public long frames() {
        return 1 + Long.signum(head().steps()) + lastOutput() - firstOutput() + Long.signum(tail().steps());
    }

    /** The length of the step that starts at {@code step}, s; past the end, that of the last. */
    public double length(long step) {
        if (steps() == origin.step()) {
            return longestStep;
        }
        return intervalOf(Math.max(origin.step(), Math.min(step, steps() - 1))).length();
    }

    /** Seconds after the start, once {@code step} steps are done. Steps before the origin are assumed to have had equal lengths. */
    public double time(long step) {
        if (step >= steps()) {
            return duration;
        }
        if (step < origin.step()) {
            return origin.time() * step / origin.step();
        }
        Interval interval = intervalOf(step);
        return interval.from() + (step - interval.first()) * interval.length();
    }

    /** The step count at most {@code interval} seconds after another, but at least one step on, and never past a frame. */
    public long nextPause(long step, double interval) {
        return step + Math.min(nextFrame(step) - step, Math.max(1, (long) (interval / length(step) * (1 + ROUNDING))));
    }

    /** The first step count after {@code step} that reaches a multiple of {@code interval} seconds, if the step length stays the same. */
    public long nextMultiple(long step, double interval) {
        double due = (Math.floor(time(step) / interval + ROUNDING) + 1) * interval;
        return step
                + (long) Math.max(
                        1, Math.min((double) steps(), Math.ceil((due - time(step)) / length(step) * (1 - ROUNDING))));
    }

    /** The next pause after resuming at {@code step}: the planned one if it is still ahead, but never past a frame. */
    public long resumedPause(long step, long planned, double interval) {
        return planned > step ? Math.min(planned, nextFrame(step)) : nextPause(step, interval);
    }

    /** The first step count after {@code step} at which a frame is due. */
    public long nextFrame(long step) {
        return step >= steps()
                ? steps()
                : intervalOf(step).first() + intervalOf(step).steps();
    }
}
