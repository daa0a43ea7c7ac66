package org.nilas.run;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.nilas.io.output.Recorder;
import org.nilas.model.Model;
import org.nilas.model.Reading;
import org.nilas.model.Schedule;
import org.nilas.model.Station;

/**
 * Records the stations at each multiple of an interval, and at each frame. A time that falls inside a step is interpolated between
 * the readings at its two ends, so the stations never change the steps.
 */
final class StationLog {
    /** A time within this share of a step of the step's end is that end. */
    private static final double ROUNDING = 1e-6;

    private final Schedule schedule;
    private final List<Station> stations;
    private final double interval;

    /** The readings at the start of the current step, if a time falls inside it. */
    private List<Reading> before = List.of();

    StationLog(Schedule schedule, List<Station> stations, double interval) {
        this.schedule = schedule;
        this.stations = stations;
        this.interval = interval;
    }

    /** How many intervals have passed after some steps. */
    private long passed(long step) {
        return (long) Math.floor((schedule.time(step) + ROUNDING * schedule.length(step)) / interval);
    }

    private boolean isAt(long step, double time) {
        return Math.abs(time - schedule.time(step)) <= ROUNDING * schedule.length(step);
    }

    /** Whether the next time falls before the end of the step that starts here. */
    private boolean fallsInside(long step) {
        double due = (passed(step) + 1) * interval;
        return due < schedule.time(step + 1) && !isAt(step + 1, due);
    }

    /** The next step count at which {@link #record} must be called. It is never past a frame. */
    long nextPause(long step) {
        long frame = schedule.nextFrame(step);
        double steps = ((passed(step) + 1) * interval - schedule.time(step)) / schedule.length(step);
        return stations.isEmpty()
                ? frame
                : step + (long) Math.max(1, Math.min((double) (frame - step), steps + ROUNDING));
    }

    /** Prepares to go on from a checkpoint, up to which all has been recorded. */
    void resume(Model model, long step) {
        before = !stations.isEmpty() && fallsInside(step) ? model.read(stations) : List.of();
    }

    /** Records all that is due after some steps. Every rank must call it. */
    void record(Model model, long step, boolean frame, Recorder recorder) {
        boolean due = frame || isAt(step, passed(step) * interval);
        if (stations.isEmpty() || !(due || !before.isEmpty() || fallsInside(step))) {
            return;
        }
        List<Reading> now = model.read(stations);
        if (!before.isEmpty()) {
            for (long next = passed(step - 1) + 1; next <= passed(step) && !isAt(step, next * interval); next++) {
                double share = (next * interval - schedule.time(step - 1)) / schedule.length(step - 1);
                append(recorder, next * interval, index -> before.get(index).toward(now.get(index), share));
            }
        }
        if (due) {
            append(recorder, frame ? schedule.time(step) : passed(step) * interval, now::get);
        }
        before = fallsInside(step) ? now : List.of();
    }

    private void append(Recorder recorder, double time, IntFunction<Reading> reading) {
        IntStream.range(0, stations.size())
                .forEach(index -> recorder.append(time, stations.get(index), reading.apply(index)));
    }
}
