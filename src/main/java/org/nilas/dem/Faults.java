package org.nilas.dem;

import com.google.common.primitives.Ints;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.Status;
import org.nilas.fault.InputException;
import org.nilas.fault.RunException;
import org.nilas.geometry.Vector;
import org.nilas.model.Schedule;
import org.nilas.units.Words;

/** Puts into words what a kernel found wrong with a floe. */
record Faults(DemSetup setup, Bodies bodies) {
    /** Throws if a report of the first forces has a fault. */
    void checkStart(Status.Report report, Schedule schedule) {
        report.fault().ifPresent(fault -> {
            throw new InputException(describe(fault, report.get(fault), schedule)
                    + " at the start, where no force could free it. Move or remove it.");
        });
    }

    /** The same after some steps. */
    void check(Status.Report report, Schedule schedule, long step) {
        report.fault().ifPresent(fault -> {
            throw new RunException("the run went unstable after %s (step %d): %s. %s"
                    .formatted(
                            Words.duration(schedule.time(step)),
                            step,
                            describe(fault, report.get(fault), schedule),
                            remedy(fault, schedule)));
        });
    }

    private String describe(Status.Word fault, int id, Schedule schedule) {
        int slot = Ints.indexOf(bodies.store.id.read(0, bodies.store.count()), id);
        return "floe " + id + " at " + bodies.context.domain().describe(Vector.at(bodies.position.read(slot, 1), 0))
                + " "
                + switch (fault) {
                    case UNSTABLE -> "has contacts too stiff for a step of " + Words.duration(schedule.length(0));
                    case ENGULFED -> "lies wholly inside another floe";
                    case AGROUND -> "lies wholly on land or in a wall";
                    default -> "moves faster than " + Words.number(bodies.context.speedLimit(), 3) + " m/s";
                };
    }

    private String remedy(Status.Word fault, Schedule schedule) {
        if (schedule.length(0) > setup.stableStep()) {
            return "Set time.step to \"auto\", which here is " + Words.duration(setup.stableStep()) + ".";
        }
        return switch (fault) {
            case UNSTABLE -> "Set a shorter time.step.";
            case RUNAWAY ->
                "Check the forcing, and that no floes overlap deeply at the start; or set a shorter time.step.";
            default ->
                "The contacts are too weak for this load: raise dem.stiffness, or under the hopkins law dem.ridge_hardening.";
        };
    }
}
