package org.nilas.run;

import org.nilas.compute.Archive;
import org.nilas.model.Schedule;
import org.nilas.parallel.Unpacker;

/**
 * The position of the time loop, as saved in a checkpoint.
 *
 *
 * @param stepSeconds the wall time of the steps so far
 */
public record Progress(Schedule schedule, long step, double stepSeconds) {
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
                // Unused, and kept so that the layout stays the same.
                0,
                stepSeconds);
    }

    static Progress of(Archive.Saved saved) {
        Unpacker in = new Unpacker(saved.read(NAME));
        Schedule schedule = new Schedule(
                in.number(), in.number(), in.number(), new Schedule.Mark((long) in.number(), in.number(), in.number()));
        long step = (long) in.number();
        in.number();
        return new Progress(schedule, step, in.number());
    }

    /** Seconds after the start. */
    public double time() {
        return schedule.time(step);
    }
}
