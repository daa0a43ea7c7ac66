package org.nilas.dem;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.nilas.compute.Archive;
import org.nilas.compute.FieldArray;
import org.nilas.compute.Workspace;
import org.nilas.fault.InputException;
import org.nilas.fault.RunException;
import org.nilas.forcing.Forcing;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.FrameSink;
import org.nilas.model.Model;
import org.nilas.model.Reading;
import org.nilas.model.Schedule;
import org.nilas.model.Snapshot;
import org.nilas.model.Station;
import org.nilas.model.Work;
import org.nilas.parallel.Communicator;
import org.nilas.physics.thermo.Carriers;
import org.nilas.physics.thermo.StationSampler;
import org.nilas.physics.thermo.Thermodynamics;
import org.nilas.units.Words;

/** A floe simulation: the order of a step, whoever does the arithmetic and however many ranks share it. */
final class DemModel implements Model {
    /** Steps that are queued before the host asks how they went. */
    private static final int BATCH = 32;

    /** Steps between passes that cut ridges out of the outlines. A floe in a storm moves about 1% of its size in them. */
    private static final int RIDGING_INTERVAL = 64;

    private static final String LEADS = "broken_joints";

    private final DemSetup scene;
    private final Communicator world;
    private final Schedule schedule;
    private final Forcing forcing;
    private final Phases phases;
    private final Holding holding;
    private final Workspace workspace;
    private final Carriers carriers;
    private final Optional<Thermodynamics> thermodynamics;
    private long step;

    /** The joints that have broken on this rank. */
    private long leads;

    /** Whether some rank wants the floes shared out again, which the next step will end with. */
    private boolean dividing;

    /** Runs on the workspace's device if it has one, and otherwise on the reference. */
    DemModel(DemSetup scene, Schedule schedule, Workspace workspace) {
        this.workspace = workspace;
        this.scene = scene;
        this.schedule = schedule;
        world = scene.world();
        forcing = scene.environment().open();
        phases = makePhases();
        holding = new Holding(scene, phases, workspace);
        holding.take(scene.records());
        loadForcing();
        if (scene.parameters().bonds().isPresent()) {
            phases.freezeTouching();
        }
        phases.pushPairs(0, true);
        Status status = phases.takeStatus();
        status.fault().ifPresent(fault -> {
            throw new InputException(describe(fault, status.get(fault))
                    + " at the start, where no force could free it. Move or remove it.");
        });
        leads = status.get(Status.Word.LEADS);
        carriers = phases.carriers(workspace);
        thermodynamics = scene.thermodynamics()
                .map(physics ->
                        new Thermodynamics(physics, scene.environment(), schedule, workspace, carriers, held(), false));
        holding.carry(thermodynamics);
        holding.balance();
        workspace.warmUp();
        phases.warmUp();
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

    /** The floes on this rank, with its ghosts. */
    private int held() {
        return holding.patch().floes();
    }

    @Override
    public int particles() {
        return scene.count();
    }

    @Override
    public int cycle() {
        return RIDGING_INTERVAL;
    }

    @Override
    public void advanceTo(long target) {
        while (step < target) {
            if (step % RIDGING_INTERVAL == 0 && scene.parameters().law() == DemParameters.Law.RATCHET) {
                phases.ridge(() -> holding.exchange(Halo.Kind.CUTS, 0));
            }
            long pause =
                    Math.min(target, thermodynamics.map(Thermodynamics::due).orElse(target));
            boolean crowded = world.size() == 1 ? queueSteps(pause) : stepWithOthers(pause);
            thermodynamics.filter(columns -> columns.due() == step).ifPresent(this::grow);
            if (dividing) {
                workspace.time(Phase.DIVISION.label(), holding::divideAgain);
                dividing = false;
            } else if (world.size() > 1) {
                dividing = workspace.measure(Phase.HALO.label(), () -> world.any(crowded));
            }
            loadForcing();
        }
    }

    /** A batch ends where the host has work to do: ridging, or new slices of forcing. */
    private boolean queueSteps(long pause) {
        long end = step + 1;
        while (end < Math.min(pause, step + BATCH)
                && end % RIDGING_INTERVAL != 0
                && forcing.holds(schedule.time(end))) {
            end++;
        }
        for (long next = step; next < end; next++) {
            moveFloes(next);
            phases.pushPairs(schedule.length(next), next + 1 == end);
        }
        Status status = phases.takeStatus();
        step += status.get(Status.Word.STEPS);
        return account(status);
    }

    /** One step, since the ranks meet in each. */
    private boolean stepWithOthers(long pause) {
        moveFloes(step);
        holding.exchange(Halo.Kind.MOTION, schedule.length(step));
        step++;
        phases.pushPairs(schedule.length(step - 1), dividing || step == pause || step % RIDGING_INTERVAL == 0);
        return account(phases.takeStatus());
    }

    private void moveFloes(long from) {
        double length = schedule.length(from);
        phases.moveFloes(Kick.at(forcing, schedule.time(from), lag(from) + length / 2), length);
    }

    /** Makes up for a push that found its list stale. Returns whether the floes should soon be shared out again. */
    private boolean account(Status status) {
        leads += status.get(Status.Word.LEADS);
        status.fault().ifPresent(fault -> {
            throw new RunException("the run went unstable after %s (step %d): %s. %s"
                    .formatted(
                            Words.duration(schedule.time(step)),
                            step,
                            describe(fault, status.get(fault)),
                            remedy(fault)));
        });
        if (!status.isStale()) {
            return false;
        }
        boolean crowded = holding.listPairs();
        phases.pushPairs(schedule.length(step - 1), true);
        account(phases.takeStatus());
        return crowded;
    }

    /** The pairs push again, as their floes now are. */
    private void grow(Thermodynamics columns) {
        columns.catchUp();
        phases.lend();
        List.of(carriers.position(), carriers.mass(), carriers.thickness(), carriers.present())
                .forEach(FieldArray::release);
        carriers.ids().ifPresent(FieldArray::release);
        columns.grow(held());
        phases.takeBack();
        phases.pushPairs(0, true);
        account(phases.takeStatus());
    }

    /** How far the velocities lie behind the positions after some steps, s. */
    private double lag(long steps) {
        return schedule.mark(steps).lastLength() / 2;
    }

    private void loadForcing() {
        forcing.byName().forEach((name, window) -> {
            if (workspace.measure(Phase.FORCING.label(), () -> window.moveTo(schedule.time(step)))) {
                phases.loadForcing(name, window);
            }
        });
    }

    private String describe(Status.Word fault, int floe) {
        String place = scene.domain()
                .describe(phases.observe(Kick.at(forcing, schedule.time(step), 0))
                        .floes()
                        .apply(floe)
                        .position());
        return "floe " + holding.patch().ids()[floe] + " at " + place + " "
                + switch (fault) {
                    case UNSTABLE -> "has contacts too stiff for a step of " + Words.duration(schedule.length(0));
                    case ENGULFED -> "lies wholly inside another floe";
                    case AGROUND -> "lies wholly on land or in a wall";
                    default -> "moves faster than " + Words.number(scene.speedLimit(), 3) + " m/s";
                };
    }

    private String remedy(Status.Word fault) {
        if (schedule.length(0) > scene.stableStep()) {
            return "Set time.step to \"auto\", which here is " + Words.duration(scene.stableStep()) + ".";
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
        return FrameSink.collect(sink -> writeFrame(grid, sink));
    }

    @Override
    public void writeFrame(Grid grid, FrameSink sink) {
        double time = schedule.time(step);
        new DemFrame(
                        scene,
                        holding.patch(),
                        grid,
                        phases.observe(Kick.at(forcing, time, lag(step))),
                        thermodynamics.map(columns -> columns.ledgers(held())),
                        holding.seams())
                .write(sink, time, world.sum((double) leads)[0]);
    }

    /** The velocities are those of half a step ago. */
    @Override
    public List<Reading> read(List<Station> stations) {
        phases.lend();
        double[] position = carriers.position().read(0, held());
        IntFunction<Vector> velocity = phases.velocities();
        return new StationSampler(scene.environment(), scene.parameters().density(), carriers, thermodynamics, world)
                .read(
                        stations,
                        held(),
                        slot -> velocity.apply(slot)
                                .times(1 / scene.environment().scaleAt(Vector.at(position, slot))));
    }

    @Override
    public void save(Archive archive) {
        archive.append(LEADS, world.sum((double) leads));
        holding.save(archive);
        thermodynamics.ifPresent(columns -> columns.saveClock(archive));
    }

    @Override
    public void restore(Archive.Saved saved, long savedStep) {
        step = savedStep;
        leads = world.isRoot() ? (long) saved.read(LEADS)[0] : 0;
        holding.restore(saved);
        thermodynamics.ifPresent(columns -> columns.restoreClock(saved, step));
        loadForcing();
    }

    @Override
    public Map<String, Work> work() {
        return phases.work();
    }

    @Override
    public Map<String, Double> facts() {
        return holding.facts();
    }

    @Override
    public Map<String, Double> phaseSeconds() {
        Map<String, Double> seconds = workspace.seconds(DevicePhases::phaseOf);
        seconds.putAll(phases.hostSeconds());
        return seconds;
    }
}
