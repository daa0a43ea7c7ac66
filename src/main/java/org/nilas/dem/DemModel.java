package org.nilas.dem;

import com.google.common.primitives.Longs;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.nilas.compute.Archive;
import org.nilas.compute.KernelModule;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Constants;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.DemContext;
import org.nilas.dem.body.DemParameters;
import org.nilas.dem.body.PackedBodyState;
import org.nilas.dem.body.Status;
import org.nilas.dem.diagnostics.DemFrame;
import org.nilas.dem.motion.Motion;
import org.nilas.dem.neighbor.NeighborList;
import org.nilas.dem.ridging.Ridging;
import org.nilas.dem.season.Failure;
import org.nilas.dem.season.FloeIce;
import org.nilas.dem.season.Season;
import org.nilas.dem.structure.StructureLoads;
import org.nilas.dem.structure.StructureMotion;
import org.nilas.fault.InputException;
import org.nilas.forcing.Environment;
import org.nilas.geometry.Grid;
import org.nilas.model.BodyLoad;
import org.nilas.model.FrameSink;
import org.nilas.model.Model;
import org.nilas.model.Reading;
import org.nilas.model.Schedule;
import org.nilas.model.Snapshot;
import org.nilas.model.Station;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.model.Work;
import org.nilas.parallel.Communicator;
import org.nilas.parallel.Halo;
import org.nilas.physics.thermo.IceElements;
import org.nilas.physics.thermo.StationSampler;
import org.nilas.physics.thermo.Thermodynamics;
import org.nilas.physics.tide.IceOnTide;
import org.nilas.units.Words;

/** A floe simulation: the order of a step, on any back end and any number of ranks. */
final class DemModel implements Model {
    /** Steps that are queued before the host asks how they went. */
    private static final int BATCH = 32;

    /** Steps between passes that cut ridges out of the outlines. A floe in a storm moves about 1% of its size in them. */
    static final int RIDGING_INTERVAL = 64;

    private static final String BROKEN_BONDS = "broken_joints";

    final Bodies bodies;
    final Motion motion;
    final Optional<FloeChanges> changes;
    private final DemSetup setup;
    private final Communicator world;
    private final Workspace workspace;
    private final Status status;
    private final PackedBodyState packed;
    private final NeighborList list;
    private final PairForces forces;
    private final Ridging ridging;
    private final IceElements ice;
    private final Optional<Thermodynamics> thermodynamics;
    private final Optional<Season> season;
    private final DemFrame frame;
    private final RankState state;
    private final OverlappedForces overlapped;
    private final StructureMotion structures;
    private final StructureLoads loads;
    private final Faults faults;
    private final IceOnTide tide;
    private Schedule schedule;
    private long step;

    /** On this rank. */
    private long brokenBonds;

    /** Runs on the workspace's device if it has one, and otherwise on the reference. */
    DemModel(DemSetup setup, Schedule schedule, Workspace workspace) {
        this.setup = setup;
        this.schedule = schedule;
        this.workspace = workspace;
        world = setup.world();
        DemContext context = setup.contextFor(schedule.longestStep());
        Supplier<Constants> constants = () -> DemConstants.of(setup, context, workspace.lanes());
        KernelModule module = workspace.load("dem/dem.cl", constants.get());
        status = new Status(workspace);
        bodies = new Bodies(context, workspace);
        packed = new PackedBodyState(bodies, workspace, module);
        list = new NeighborList(bodies, setup.searchGrid(), setup.pieces().size(), workspace, module);
        forces = new PairForces(setup.structures(), bodies, list, status, workspace, module);
        motion = new Motion(bodies, list, forces.contacts, packed, status, workspace, module);
        ridging = new Ridging(bodies, list, forces.contacts, forces.bonds, module);
        ice = new IceElements(bodies.store, bodies.position, bodies.mass, bodies.thickness);
        Optional<FloeIce> kinds =
                Optional.of(bodies).filter(all -> setup.hasMixedLayer()).map(FloeIce::new);
        thermodynamics = setup.thermodynamics()
                .map(physics -> new Thermodynamics(
                        physics,
                        setup.environment(),
                        schedule,
                        workspace,
                        kinds.map(given -> given.old).orElse(ice),
                        false));
        frame = new DemFrame(bodies, list, forces.contacts, forces.bonds, motion, module);
        faults = new Faults(setup, bodies);
        tide = new IceOnTide(motion.forcing(), world);
        structures = new StructureMotion(setup.structures(), bodies, packed, status, workspace, module);
        loads = new StructureLoads(
                setup.structures(), bodies, list, forces.contacts, world, RIDGING_INTERVAL, workspace, module);
        state = new RankState(setup, bodies, list, packed, forces.clearances, this::appendStructures, workspace);
        overlapped = new OverlappedForces(state, forces, world, workspace);

        Optional<Season.Floes> floes = setup.context()
                .limits()
                .map(limits -> new Season.Floes(
                        bodies,
                        list,
                        forces.contacts,
                        ridging,
                        new Failure(bodies, list, forces.contacts, workspace, constants.get()),
                        status,
                        motion.forcing(),
                        world,
                        setup.smallestArea()));
        season = kinds.map(given ->
                new Season(floes.orElseThrow(), given, thermodynamics.orElseThrow(), workspace, constants.get()));
        changes = floes.map(given -> new FloeChanges(setup, schedule, workspace, state, forces, season, given, frame));
        initialize();
    }

    private void appendStructures() {
        structures.append(schedule.time(step), step == 0 ? schedule.length(0) : 2 * lag(step));
    }

    private void initialize() {
        setup.addBodies(bodies);
        state.distribute();
        motion.forcing().moveTo(schedule.time(0));
        forces.freezeTouching();
        if (setup.context().parameters().initialOverlap() == DemParameters.InitialOverlap.REST) {
            forces.keepElasticDepths();
        }
        forces.compute(0, true);
        Status.Report report = status.take();
        faults.checkStart(report, schedule);
        brokenBonds = report.get(Status.Word.BROKEN_BONDS);
        season.ifPresentOrElse(
                Season::initialize, () -> thermodynamics.ifPresent(columns -> columns.initialize(bodies.freeCount())));
        state.balance();
        workspace.warmUp();
        status.take();
    }

    @Override
    public int particles() {
        return bodies.store.nextId();
    }

    @Override
    public int workPeriod() {
        return RIDGING_INTERVAL;
    }

    @Override
    public void reschedule(Schedule next) {
        schedule = next;
        thermodynamics.ifPresent(columns -> columns.reschedule(next, step));
    }

    @Override
    public void closeInterval(double seconds) {
        if (setup.environment().coupling().meanFluxes()) {
            motion.observe(schedule.time(step), lag(step));
            motion.impulses.closeInterval(seconds);
            season.ifPresent(given -> given.fluxes.closeInterval(seconds));
        }
    }

    @Override
    public void advanceTo(long target) {
        while (step < target) {
            if (step % RIDGING_INTERVAL == 0) {
                loads.tally(step);
                changes.ifPresent(pass -> {
                    motion.forcing().moveTo(schedule.time(step));
                    pass.apply(schedule, step);
                });
                ridge();
                motion.sampleSeabed();
            }
            long tideDue = tide.nextPause(schedule, step);
            long pause = Longs.min(
                    target, tideDue, thermodynamics.map(Thermodynamics::due).orElse(target));
            if (world.size() == 1) {
                queueSteps(pause);
            } else {
                stepWithOthers(pause);
            }
            thermodynamics.filter(columns -> columns.due() == step).ifPresent(this::grow);
            if (step == tideDue) {
                tide.update(this, schedule.time(step));
            }
        }
    }

    private void ridge() {
        if (setup.context().parameters().law() == DemParameters.Law.RATCHET) {
            ridging.plan();
            state.exchange(ridging.cuts);
            ridging.cut();
            packed.update();
            forces.measureOverlaps(0);
            ridging.settle();
            season.ifPresent(given -> {
                given.ridge();
                state.exchange(bodies.ridgingThickness);
            });
        }
        if (workspace.isAuditing()) {
            // A rebuild changes no result, and this lets the audit reach its kernels.
            status.requestRebuild();
        }
    }

    /** A batch ends where the host has work to do: ridging, or new slices of forcing. */
    private void queueSteps(long pause) {
        motion.forcing().moveTo(schedule.time(step));
        long end = step + 1;
        while (end < Math.min(pause, step + BATCH)
                && end % RIDGING_INTERVAL != 0
                && motion.forcing().holds(schedule.time(end))) {
            end++;
        }
        for (long next = step; next < end; next++) {
            move(next);
            forces.compute(schedule.length(next), next + 1 == end);
        }
        if (takeStatus()) {
            state.rebuild();
            forces.compute(schedule.length(step - 1), true);
            takeStatus();
        }
    }

    /** One step, since the ranks exchange their halos in each. It waits once for the device, and makes one collective call. */
    private void stepWithOthers(long pause) {
        move(step);
        Halo.Packed rows = state.packHalo();
        boolean staleHere = takeStatus();
        overlapped.compute(rows, staleHere, schedule.length(step - 1), step == pause || step % RIDGING_INTERVAL == 0);
        if (step == pause) {
            takeStatus();
        }
    }

    private void move(long from) {
        double length = schedule.length(from);
        motion.move(schedule.time(from), lag(from) + length / 2, length);
        loads.sum(from, schedule.time(from), length);
        structures.move(schedule.time(from + 1), length);
    }

    /** Counts the steps that were taken, and stops the run at a fault. Returns whether the last of them left the neighbour list stale. */
    private boolean takeStatus() {
        Status.Report report = status.take();
        step += report.get(Status.Word.STEPS);
        brokenBonds += report.get(Status.Word.BROKEN_BONDS);
        faults.check(report, schedule, step);
        return report.isStale();
    }

    /** Advances the thermodynamics, then recomputes the contact forces with the new thicknesses. */
    private void grow(Thermodynamics columns) {
        columns.catchUp();
        season.ifPresentOrElse(Season::grow, () -> columns.grow(0, bodies.freeCount()));
        state.exchangeHalo();
        if (season.isPresent() && world.any(takeStatus())) {
            state.rebuild();
        }
        packed.update();
        forces.compute(0, true);
        takeStatus();
    }

    /** How far the velocities lie behind the positions after some steps, s. */
    private double lag(long steps) {
        return schedule.mark(steps).lastLength() / 2;
    }

    @Override
    public Snapshot snapshot(Grid grid) {
        return FrameSink.collect(sink -> writeFrame(grid, sink));
    }

    @Override
    public void writeFrame(Grid grid, FrameSink sink) {
        state.removeAbsent();
        motion.observe(schedule.time(step), lag(step));
        Snapshot rest = new Snapshot(
                schedule.time(step),
                new TreeMap<>(),
                new EnumMap<>(Map.of(Total.LEADS, world.sum((double) brokenBonds)[0])));
        season.ifPresent(given -> given.report(grid, rest.values(), rest.totals()));
        loads.report(step, rest);
        frame.write(state.particles, grid, sink, rest);
    }

    @Override
    public Snapshot particles(Grid grid, Set<Variable> wanted) {
        state.removeAbsent();
        motion.observe(schedule.time(step), lag(step));
        return new Snapshot(schedule.time(step), frame.ofFloes(wanted), Map.of());
    }

    @Override
    public Set<Variable> particleVariables() {
        return frame.variables();
    }

    @Override
    public List<BodyLoad> takeLoads() {
        return loads.take(step, schedule.time(step));
    }

    /** The velocities are those of half a step ago. */
    @Override
    public List<Reading> read(List<Station> stations) {
        Environment environment = setup.environment();
        return new StationSampler(environment, bodies.context.parameters().density(), ice, thermodynamics, world)
                .read(
                        stations,
                        bodies.freeCount(),
                        bodies.velocity,
                        (position, velocity) -> velocity.times(1 / environment.scaleAt(position)));
    }

    @Override
    public void save(Archive archive) {
        archive.append(BROKEN_BONDS, world.sum((double) brokenBonds));
        state.particles.save(archive);
        loads.save(archive, step);
        tide.save(archive);
        workspace.save(archive);
        thermodynamics.ifPresent(columns -> columns.saveClock(archive));
    }

    @Override
    public void restore(Archive.Saved saved, long savedStep) {
        step = savedStep;
        brokenBonds = world.isRoot() ? (long) saved.read(BROKEN_BONDS)[0] : 0;
        state.particles.restore(saved);
        loads.restore(saved, step);
        tide.restore(saved);
        workspace.restore(saved);
        if (particles() < setup.count() || (changes.isEmpty() && particles() > setup.count())) {
            throw new InputException(
                    "the checkpoint has %s floes, and the case now makes %s. Restore the files that its ice was made from."
                            .formatted(Words.count(particles()), Words.count(setup.count())));
        }
        state.distribute();
        forces.keepElasticDepths();
        thermodynamics.ifPresent(columns -> columns.restoreClock(saved, step));
    }

    @Override
    public Map<String, Work> work() {
        return workspace.device().isEmpty()
                ? Map.of()
                : StepWork.of(forces.contacts, bodies.freeCount(), list.count(), workspace.realBytes());
    }

    @Override
    public Map<String, Double> facts() {
        return state.facts();
    }

    @Override
    public Map<String, Double> phaseSeconds() {
        return workspace.seconds();
    }
}
