package org.nilas.dem;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.nilas.fault.InputException;
import org.nilas.fault.RunException;
import org.nilas.forcing.Forcing;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.Model;
import org.nilas.model.Reading;
import org.nilas.model.Schedule;
import org.nilas.model.Snapshot;
import org.nilas.model.Station;
import org.nilas.thermo.Carriers;
import org.nilas.thermo.Gauge;
import org.nilas.thermo.Thermodynamics;
import org.nilas.twin.Workspace;
import org.nilas.units.Words;

/** A floe simulation: the order of a step, whoever does the arithmetic. */
final class DemModel implements Model {
    /** Steps that are queued before the host asks how they went. */
    private static final int BATCH = 32;

    /** Steps between passes that cut ridges out of the outlines. A floe in a storm moves about 1% of its size in them. */
    private static final int RIDGING_INTERVAL = 64;

    private final Scene scene;
    private final Schedule schedule;
    private final Forcing forcing;
    private final Phases phases;
    private final DemSnapshots snapshots;
    private final Workspace workspace;
    private final Carriers carriers;
    private final Optional<Thermodynamics> thermodynamics;
    private long step;
    private long leads;

    /** Runs on the workspace's device if it has one, and otherwise on the reference. */
    DemModel(Scene scene, Schedule schedule, Workspace workspace) {
        this.workspace = workspace;
        this.scene = scene;
        this.schedule = schedule;
        forcing = scene.environment().open();
        phases = makePhases();
        snapshots = new DemSnapshots(scene);
        loadForcing();
        phases.listPairs();
        if (scene.parameters().bonds().isPresent()) {
            phases.freezeTouching();
        }
        phases.pushPairs(0, true);
        Status status = phases.takeStatus();
        checkStart(status);
        leads = status.get(Status.Word.LEADS);
        carriers = phases.carriers(workspace);
        thermodynamics = scene.thermodynamics()
                .map(physics -> new Thermodynamics(
                        physics, scene.environment(), schedule, workspace, carriers, particles(), false));
        warmUp();
    }

    private Phases makePhases() {
        if (workspace.device().isEmpty()) {
            return new ReferencePhases(scene, forcing);
        }
        DevicePhases device = new DevicePhases(workspace.device().get(), scene);
        return workspace
                .audit()
                .<Phases>map(audit -> new AuditedPhases(scene, forcing, device, audit))
                .orElse(device);
    }

    private void checkStart(Status status) {
        status.fault().ifPresent(fault -> {
            throw new InputException(describe(fault, status.get(fault))
                    + " at the start, where no force could free it. Move or remove it.");
        });
    }

    /** Some drivers compile a kernel at its first launch. Nothing has ridged yet, and a move of no length changes nothing. */
    private void warmUp() {
        workspace.warmUp();
        phases.ridge();
        phases.moveFloes(Kick.at(forcing, 0, 0), 0);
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
            long end = batchEnd(
                    Math.min(target, thermodynamics.map(Thermodynamics::due).orElse(target)));
            for (long next = step; next < end; next++) {
                double length = schedule.length(next);
                phases.moveFloes(Kick.at(forcing, schedule.time(next), lag(next) + length / 2), length);
                phases.pushPairs(length, next + 1 == end);
            }
            if (account().isStale()) {
                phases.listPairs();
                phases.pushPairs(schedule.length(step - 1), true);
                account();
            }
            thermodynamics.filter(columns -> columns.due() == step).ifPresent(this::grow);
            loadForcing();
        }
    }

    /** The pairs push again, as their floes now are. */
    private void grow(Thermodynamics columns) {
        columns.catchUp();
        phases.lend();
        columns.grow(particles());
        phases.takeBack();
        phases.pushPairs(0, true);
        account();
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
        forcing.byName().forEach((name, window) -> {
            if (workspace.measure(Phase.FORCING.label(), () -> window.moveTo(schedule.time(step)))) {
                phases.loadForcing(name, window);
            }
        });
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
                .describe(phases.observe(Kick.at(forcing, schedule.time(step), 0))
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
        Snapshot frame = snapshots.take(phases.observe(Kick.at(forcing, time, lag(step))), time, leads, grid);
        phases.lend();
        thermodynamics.ifPresent(columns -> frame.values().putAll(columns.report(particles(), frame.totals())));
        return frame;
    }

    /** The velocities are those of half a step ago. */
    @Override
    public List<Reading> read(List<Station> stations) {
        phases.lend();
        double[] position = carriers.position().read(0, particles());
        IntFunction<Vector> velocity = phases.velocities();
        return new Gauge(scene.environment(), scene.parameters().density(), carriers, thermodynamics)
                .read(
                        stations,
                        particles(),
                        slot -> velocity.apply(slot)
                                .times(1 / scene.environment().scaleAt(Vector.at(position, slot))));
    }

    @Override
    public Map<String, Double> phaseSeconds() {
        Map<String, Double> seconds = workspace.seconds(DevicePhases::phaseOf);
        seconds.putAll(phases.hostSeconds());
        return seconds;
    }
}
