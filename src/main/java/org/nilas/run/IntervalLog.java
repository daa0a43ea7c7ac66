package org.nilas.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.nilas.casefile.Case;
import org.nilas.geometry.Grid;
import org.nilas.io.output.Recorder;
import org.nilas.model.Model;
import org.nilas.model.Reading;
import org.nilas.model.Schedule;
import org.nilas.model.Station;
import org.nilas.model.Total;

/**
 * Records readings at each multiple of an interval: the stations, or the totals. A time that falls inside a step is interpolated
 * between the readings at its two ends, so a log never changes the steps.
 */
final class IntervalLog {
    /** A time within this share of a step of the step's end is that end. */
    private static final double ROUNDING = 1e-6;

    private final Source source;
    private final double interval;
    private Schedule schedule;

    /** The readings at the start of the current step, if a time falls inside it. */
    private List<Reading> before = List.of();

    /** What is recorded. */
    private interface Source {
        List<Reading> read(Model model);

        void append(Recorder recorder, double time, int index, Reading reading);

        /** Whether a frame leaves it to the log to record its time. */
        boolean isReadAtFrames();
    }

    private record Stations(List<Station> stations) implements Source {
        @Override
        public List<Reading> read(Model model) {
            return model.read(stations);
        }

        @Override
        public void append(Recorder recorder, double time, int index, Reading reading) {
            recorder.append(time, stations.get(index), reading);
        }

        @Override
        public boolean isReadAtFrames() {
            return true;
        }
    }

    private record Totals(Grid grid) implements Source {
        @Override
        public List<Reading> read(Model model) {
            return List.of(new Reading(model.totals(grid), new double[0]));
        }

        @Override
        public void append(Recorder recorder, double time, int index, Reading reading) {
            Map<Total, Double> totals = new TreeMap<>(reading.values());
            totals.replaceAll((total, value) -> total.isCount() ? Math.rint(value) : value);
            recorder.append(time, totals);
        }

        @Override
        public boolean isReadAtFrames() {
            return false;
        }
    }

    private IntervalLog(Schedule schedule, Source source, double interval) {
        this.schedule = schedule;
        this.source = source;
        this.interval = interval;
    }

    /** The logs that a case asks for. */
    static List<IntervalLog> of(Case.Output output, Schedule schedule) {
        List<IntervalLog> logs = new ArrayList<>();
        if (!output.stations().isEmpty()) {
            logs.add(new IntervalLog(schedule, new Stations(output.stations()), output.stationEvery()));
        }
        output.seriesEvery().ifPresent(every -> logs.add(new IntervalLog(schedule, new Totals(output.grid()), every)));
        return logs;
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
        return step + (long) Math.max(1, Math.min((double) (frame - step), steps + ROUNDING));
    }

    /** Prepares to go on by a schedule, from a step up to which all has been recorded. */
    void resume(Model model, Schedule next, long step) {
        schedule = next;
        before = fallsInside(step) ? source.read(model) : List.of();
    }

    /** Records all that is due after some steps. Every rank must call it. */
    void record(Model model, long step, boolean frame, Recorder recorder) {
        boolean due = frame ? source.isReadAtFrames() : isAt(step, passed(step) * interval);
        if (!(due || !before.isEmpty() || fallsInside(step))) {
            return;
        }
        List<Reading> now = source.read(model);
        if (!before.isEmpty()) {
            for (long next = passed(step - 1) + 1; next <= passed(step) && !isAt(step, next * interval); next++) {
                double share = (next * interval - schedule.time(step - 1)) / schedule.length(step - 1);
                for (int index = 0; index < now.size(); index++) {
                    source.append(
                            recorder, next * interval, index, before.get(index).toward(now.get(index), share));
                }
            }
        }
        for (int index = 0; due && index < now.size(); index++) {
            source.append(recorder, frame ? schedule.time(step) : passed(step) * interval, index, now.get(index));
        }
        before = fallsInside(step) ? now : List.of();
    }
}
