package org.nilas.dem;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.nilas.device.Device;
import org.nilas.fault.InputException;
import org.nilas.fault.RunException;
import org.nilas.forcing.FlowWindow;
import org.nilas.geometry.Grid;
import org.nilas.model.Audit;
import org.nilas.model.Model;
import org.nilas.model.Schedule;
import org.nilas.model.Snapshot;
import org.nilas.model.Stopwatch;
import org.nilas.units.Words;

/** A floe simulation: the order of a step, whoever does the arithmetic. */
public final class DemModel implements Model {
    /** Steps that are queued before the host asks how they went. */
    private static final int BATCH = 32;

    /** Steps between passes that cut ridges out of the outlines. A floe in a storm moves about 1% of its size in them. */
    private static final int RIDGING_INTERVAL = 64;

    private final Scene scene;
    private final Schedule schedule;
    private final Forcing forcing;
    private final Phases phases;
    private final DemSnapshots snapshots;
    private final Stopwatch stopwatch = new Stopwatch();
    private long step;
    private long leads;

    private DemModel(Scene scene, Schedule schedule, Function<Forcing, Phases> makePhases) {
        this.scene = scene;
        this.schedule = schedule;
        forcing = new Forcing(
                new FlowWindow(scene.environment().wind()),
                new FlowWindow(scene.environment().current()));
        phases = makePhases.apply(forcing);
        snapshots = new DemSnapshots(scene);
        loadForcing();
        phases.listPairs();
        if (scene.parameters().bonds().isPresent()) {
            phases.freezeTouching();
        }
        phases.pushPairs(0, true);
        checkStart(phases.takeStatus());
        warmUp();
    }

    /** Runs on the device if there is one, and otherwise on the reference. */
    public static Model on(Scene scene, Schedule schedule, Optional<Device> device) {
        return new DemModel(
                scene,
                schedule,
                forcing -> device.isPresent()
                        ? new DevicePhases(device.get(), scene, forcing)
                        : new ReferencePhases(scene, forcing));
    }

    /** Runs on a device, checking its kernels whenever the audit is active, as it must be now. */
    public static Model audited(Scene scene, Schedule schedule, Device device, Audit audit) {
        return new DemModel(
                scene,
                schedule,
                forcing -> new AuditedPhases(scene, forcing, new DevicePhases(device, scene, forcing), audit));
    }

    private void checkStart(Status status) {
        status.fault().ifPresent(fault -> {
            throw new InputException(describe(fault, status.get(fault))
                    + " at the start, where no force could free it. Move or remove it.");
        });
    }

    /** Some drivers compile a kernel at its first launch. Nothing has ridged yet, and a move of no length changes nothing. */
    private void warmUp() {
        phases.ridge();
        phases.moveFloes(forcing.kick(0, 0), 0);
        phases.takeStatus();
    }

    @Override
    public int particles() {
        return scene.floes().size();
    }

    @Override
    public int cycle() {
        return RIDGING_INTERVAL;
    }

    @Override
    public void advanceTo(long target) {
        while (step < target) {
            if (step % RIDGING_INTERVAL == 0 && scene.parameters().law() == DemParameters.Law.RATCHET) {
                phases.ridge();
            }
            long end = batchEnd(target);
            for (long next = step; next < end; next++) {
                double length = schedule.length(next);
                phases.moveFloes(forcing.kick(schedule.time(next), lag(next) + length / 2), length);
                phases.pushPairs(length, next + 1 == end);
            }
            if (account().isStale()) {
                phases.listPairs();
                phases.pushPairs(schedule.length(step - 1), true);
                account();
            }
            loadForcing();
        }
    }

    /** A batch ends where the host has work to do: ridging, or new slices of forcing. */
    private long batchEnd(long target) {
        long end = step + 1;
        while (end < Math.min(target, step + BATCH)
                && end % RIDGING_INTERVAL != 0
                && forcing.holds(schedule.time(end))) {
            end++;
        }
        return end;
    }

    /** How far the velocities lie behind the positions after some steps, s. */
    private double lag(long steps) {
        return steps == 0 ? 0 : schedule.length(steps - 1) / 2;
    }

    private void loadForcing() {
        for (FlowWindow window : List.of(forcing.wind(), forcing.current())) {
            if (stopwatch.measure(Phase.FORCING.label(), () -> window.moveTo(schedule.time(step)))) {
                phases.loadForcing(window);
            }
        }
    }

    private Status account() {
        Status status = phases.takeStatus();
        step += status.get(Status.Word.STEPS);
        leads += status.get(Status.Word.LEADS);
        status.fault().ifPresent(fault -> {
            throw new RunException("the run went unstable after %s (step %d): %s. %s"
                    .formatted(
                            Words.duration(schedule.time(step)),
                            step,
                            describe(fault, status.get(fault)),
                            remedy(fault)));
        });
        return status;
    }

    private String describe(Status.Word fault, int floe) {
        String place = scene.domain()
                .describe(phases.observe(forcing.kick(schedule.time(step), 0))
                        .floes()
                        .apply(floe)
                        .position());
        return "floe " + floe + " at " + place + " "
                + switch (fault) {
                    case UNSTABLE -> "has contacts too stiff for a step of " + Words.duration(schedule.length(0));
                    case ENGULFED -> "lies wholly inside another floe";
                    case AGROUND -> "lies wholly on land or in a wall";
                    default -> "moves faster than " + Words.number(scene.speedLimit(), 3) + " m/s";
                };
    }

    private String remedy(Status.Word fault) {
        double stable = scene.stableStep();
        if (schedule.length(0) > stable) {
            return "Set time.step to \"auto\", which here is " + Words.duration(stable) + ".";
        }
        return switch (fault) {
            case UNSTABLE -> "Set a shorter time.step.";
            case RUNAWAY ->
                "Check the forcing, and that no floes overlap deeply at the start; or set a shorter time.step.";
            default ->
                "The contacts are too weak for this load: raise dem.stiffness, or under the hopkins law dem.ridge_hardening.";
        };
    }

    @Override
    public Snapshot snapshot(Grid grid) {
        double time = schedule.time(step);
        return snapshots.take(phases.observe(forcing.kick(time, lag(step))), time, leads, grid);
    }

    @Override
    public Map<String, Double> phaseSeconds() {
        Map<String, Double> seconds = phases.seconds();
        seconds.putAll(stopwatch.seconds());
        return seconds;
    }
}
