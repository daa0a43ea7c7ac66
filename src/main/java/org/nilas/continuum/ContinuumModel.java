package org.nilas.continuum;

import com.google.common.primitives.Longs;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.nilas.compute.Archive;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.fault.RunException;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Grid;
import org.nilas.model.FrameSink;
import org.nilas.model.Model;
import org.nilas.model.OceanStress;
import org.nilas.model.Reading;
import org.nilas.model.Schedule;
import org.nilas.model.Snapshot;
import org.nilas.model.Station;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.model.Work;
import org.nilas.parallel.Communicator;
import org.nilas.parallel.DistributedStore;
import org.nilas.parallel.Strips;
import org.nilas.physics.thermo.IceElements;
import org.nilas.physics.thermo.StationSampler;
import org.nilas.physics.thermo.Thermodynamics;
import org.nilas.physics.tide.IceOnTide;
import org.nilas.units.Words;

/** A continuum simulation: each step runs the scheme's dynamics, then growth and new ice when they are due. */
public final class ContinuumModel implements Model {
    /** The steps between sorts of the parcels, which also remove the absent ones. A sort costs about as much as one step. */
    private static final int SORT_INTERVAL = 16;

    private final Continuum continuum;
    private final double stableStep;
    private final Workspace workspace;
    private final Scheme scheme;
    private final IceElements ice;

    private final Strips strips;
    private final IceOnTide tide;

    private final ContinuumFrame frame;
    private final Optional<Thermodynamics> thermodynamics;
    private final Optional<Sea> sea;
    private Schedule schedule;
    private long step;

    public ContinuumModel(
            Continuum continuum, double stableStep, Schedule schedule, Workspace workspace, Scheme scheme) {
        this.continuum = continuum;
        this.stableStep = stableStep;
        this.schedule = schedule;
        this.workspace = workspace;
        this.scheme = scheme;
        ice = scheme.eulerianIce().orElseGet(scheme.parcels()::ice);
        strips = scheme.cells().strips();
        tide = new IceOnTide(scheme.forcing(), continuum.world());
        frame = new ContinuumFrame(continuum, scheme, ice, velocity());
        thermodynamics = continuum
                .thermodynamics()
                .map(physics -> new Thermodynamics(physics, continuum.environment(), schedule, workspace, ice, false));
        thermodynamics.ifPresent(columns -> columns.initialize(ice.store().count()));
        sea = thermodynamics
                .filter(columns -> columns.parameters().water().isPresent())
                .map(columns -> new Sea(continuum, scheme, ice, columns, workspace));
        scheme.initialize(thermodynamics);
        sea.ifPresent(Sea::initialize);
        workspace.warmUp();
    }

    /** The velocity of each of the ice's elements. */
    private RealArray velocity() {
        return scheme.eulerianIce().isPresent() ? scheme.cells().velocity() : scheme.parcels().velocity;
    }

    @Override
    public int particles() {
        return scheme.eulerianIce().isPresent()
                ? Arrays.stream(continuum.seaGrid().mask()).sum()
                : scheme.parcels().store.nextId();
    }

    @Override
    public void reschedule(Schedule next) {
        schedule = next;
        thermodynamics.ifPresent(columns -> columns.reschedule(next, step));
    }

    @Override
    public void closeInterval(double seconds) {
        sea.ifPresent(given -> given.fluxes.closeInterval(seconds));
    }

    @Override
    public void advanceTo(long target) {
        while (step < target) {
            long tideDue = tide.nextPause(schedule, step);
            long pause = Longs.min(
                    target,
                    tideDue,
                    thermodynamics.map(Thermodynamics::due).orElse(target),
                    (step / SORT_INTERVAL + 1) * SORT_INTERVAL);
            step += scheme.awaitSteps(queueSteps(pause));
            if (step < pause) {
                continue;
            }
            thermodynamics
                    .filter(columns -> columns.due() == step)
                    .ifPresent(columns -> sea.ifPresentOrElse(
                            given -> given.fluxes.countGrowth(ice, ice.store()::count, () -> growAndFreeze(columns)),
                            () -> growAndFreeze(columns)));
            if (step % SORT_INTERVAL == 0) {
                scheme.parcels().sort();
                scheme.updateDerived();
            }
            if (step == tideDue) {
                tide.update(this, schedule.time(step));
            }
        }
        scheme.parcels().unstableCell().ifPresent(cell -> {
            throw instability(cell);
        });
    }

    /** It stops where new slices of forcing are needed, since a step that is queued again must still find its own. */
    private int queueSteps(long pause) {
        long next = step;
        do {
            scheme.advance(schedule.time(next), schedule.length(next));
            next++;
        } while (next < pause && scheme.forcing().holds(schedule.time(next) + schedule.length(next) / 2));
        return (int) (next - step);
    }

    private RunException instability(int cell) {
        SeaGrid seaGrid = continuum.seaGrid();

        return new RunException(
                "the run went unstable within %s (step %d): the ice at %s crosses too much of a cell in a step of %s. %s"
                        .formatted(
                                Words.duration(schedule.time(step)),
                                step,
                                seaGrid.domain().describe(seaGrid.grid().cellCentre(cell)),
                                Words.duration(schedule.length(0)),
                                schedule.length(0) > stableStep
                                        ? "Set time.step to \"auto\", which here is " + Words.duration(stableStep) + "."
                                        : "Check the forcing, or set a shorter time.step."));
    }

    private void growAndFreeze(Thermodynamics columns) {
        columns.catchUp();
        sea.ifPresent(Sea::melt);
        if (scheme.eulerianIce().isPresent()) {
            columns.grow(strips.firstCell(), strips.endCell());
        } else {
            columns.grow(0, ice.store().count());
        }
        scheme.updateDerived();
        sea.ifPresent(Sea::freeze);
    }

    /** This changes no later result, so it may be done at any time between steps. */
    private void removeAbsentParcels() {
        if (scheme.parcels().population.removeAbsent()) {
            scheme.updateDerived();
        }
    }

    @Override
    public List<Reading> read(List<Station> stations) {
        scheme.updateDiagnostics();
        return new StationSampler(
                        continuum.environment(),
                        continuum.parameters().density(),
                        ice,
                        thermodynamics,
                        continuum.world())
                .read(stations, ice.store().count(), velocity(), (position, velocity) -> velocity);
    }

    @Override
    public Snapshot snapshot(Grid grid) {
        return FrameSink.collect(sink -> writeFrame(grid, sink));
    }

    @Override
    public void writeFrame(Grid grid, FrameSink sink) {
        removeAbsentParcels();
        scheme.updateDiagnostics();
        Map<Total, Double> totals = frame.writeParcels(sink);
        strips.gatherWritten();
        scheme.forcing().moveTo(schedule.time(step));
        if (!continuum.world().isRoot()) {
            return;
        }
        Map<Variable, double[]> values = frame.cellVariables(grid, totals);
        sea.ifPresent(water -> water.report(grid, values, totals));
        scheme.report(grid, values, totals);
        Snapshot rest = new Snapshot(schedule.time(step), values, totals);
        sink.addDerived(OceanStress.of(rest, grid, scheme.forcing()));
        sink.finish(rest);
    }

    @Override
    public Set<Variable> particleVariables() {
        return Snapshot.withLonLat(
                scheme.parcels().store.output().written(), continuum.seaGrid().domain());
    }

    @Override
    public void save(Archive archive) {
        removeAbsentParcels();
        scheme.parcels().population.save(archive);
        scheme.eulerianIce().ifPresent(cells -> new DistributedStore(cells.store(), continuum.world()).save(archive));
        strips.gatherWritten();
        workspace.save(archive);
        scheme.save(archive);
        tide.save(archive);
        thermodynamics.ifPresent(columns -> columns.saveClock(archive));
    }

    @Override
    public void restore(Archive.Saved saved, long savedStep) {
        step = savedStep;
        scheme.parcels().population.restore(saved);
        scheme.eulerianIce().ifPresent(cells -> {
            new DistributedStore(cells.store(), Communicator.alone()).restore(saved);
            strips.markGhosts(cells.store());
        });
        workspace.restore(saved);
        scheme.restore(saved);
        tide.restore(saved);
        thermodynamics.ifPresent(columns -> columns.restoreClock(saved, step));
        scheme.updateDerived();
    }

    @Override
    public Map<String, Work> work() {
        return scheme.work(schedule.length(0));
    }

    @Override
    public Map<String, Double> phaseSeconds() {
        return workspace.seconds();
    }
}
