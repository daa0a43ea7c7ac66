package org.nilas.run;

import org.nilas.compute.Archive;
import org.nilas.model.Schedule;
import org.nilas.parallel.Unpacker;

/**
 * The position of the time loop, as saved in a checkpoint.
 *
 * @param nextReading the step at which the stations are next read
 * @param stepSeconds the wall time of the steps so far
 */
public record Progress(Schedule schedule, long step, long nextReading, double stepSeconds) {
    private static final String NAME = "progress";

    void save(Archive archive) {
        Schedule.Mark origin = schedule.origin();
        archive.append(
                NAME,
                schedule.duration(),
                schedule.every(),
                schedule.longestStep(),
                (double) origin.step(),
                origin.time(),
                origin.lastLength(),
                (double) step,
                (double) nextReading,
                stepSeconds);
    }

    static Progress of(Archive.Saved saved) {
        Unpacker in = new Unpacker(saved.read(NAME));
        Schedule schedule = new Schedule(
                in.number(), in.number(), in.number(), new Schedule.Mark((long) in.number(), in.number(), in.number()));
        return new Progress(schedule, (long) in.number(), (long) in.number(), in.number());
    }

    /** Seconds after the start. */
    public double time() {
        return schedule.time(step);
    }
}
