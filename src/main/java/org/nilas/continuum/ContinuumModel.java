package org.nilas.continuum;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.nilas.compute.Archive;
import org.nilas.compute.Workspace;
import org.nilas.fault.RunException;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.Model;
import org.nilas.model.Reading;
import org.nilas.model.Schedule;
import org.nilas.model.Snapshot;
import org.nilas.model.Station;
import org.nilas.model.Total;
import org.nilas.model.Work;
import org.nilas.parallel.Communicator;
import org.nilas.physics.thermo.Carriers;
import org.nilas.physics.thermo.StationSampler;
import org.nilas.physics.thermo.Thermodynamics;
import org.nilas.units.Words;

/** A continuum simulation: the order of a step, whatever the scheme. */
public final class ContinuumModel implements Model {
    private final Continuum continuum;
    private final Schedule schedule;
    private final Workspace workspace;
    private final Scheme scheme;
    private final Carriers carriers;
    private final Optional<Thermodynamics> thermodynamics;
    private final Optional<OpenWater> openWater;
    private long step;

    public ContinuumModel(Continuum continuum, Schedule schedule, Workspace workspace, Scheme scheme) {
        this.continuum = continuum;
        this.schedule = schedule;
        this.workspace = workspace;
        this.scheme = scheme;
        carriers = scheme.cellCarriers().orElseGet(scheme.parcels()::carriers);
        thermodynamics = continuum
                .thermodynamics()
                .map(physics -> new Thermodynamics(
                        physics, continuum.environment(), schedule, workspace, carriers, carrierCount(), false));
        if (scheme.cellCarriers().isEmpty()) {
            thermodynamics.ifPresent(columns -> scheme.parcels().onGrowth(columns::extend));
        }
        openWater = thermodynamics
                .filter(columns ->
                        continuum.thermodynamics().orElseThrow().newIce().isPresent())
                .map(columns -> new OpenWater(continuum, scheme, columns, workspace));
        scheme.begin(thermodynamics);
        workspace.warmUp();
    }

    private int carrierCount() {
        return scheme.cellCarriers().isPresent()
                ? continuum.basin().grid().cells()
                : scheme.parcels().count();
    }

    @Override
    public int particles() {
        return scheme.cellCarriers().isPresent()
                ? Arrays.stream(continuum.basin().mask()).sum()
                : scheme.parcels().count();
    }

    @Override
    public void advanceTo(long target) {
        while (step < target) {
            scheme.advance(schedule.time(step), schedule.length(step));
            step++;
            thermodynamics.filter(columns -> columns.due() == step).ifPresent(this::growAndFreeze);
        }
        scheme.parcels().faultyCell().ifPresent(cell -> {
            double stable = continuum.stableStep();
            throw new RunException(
                    "the run went unstable within %s (step %d): the ice at %s crosses too much of a cell in a step of %s. %s"
                            .formatted(
                                    Words.duration(schedule.time(step)),
                                    step,
                                    continuum
                                            .basin()
                                            .domain()
                                            .describe(continuum.basin().grid().cellCentre(cell)),
                                    Words.duration(schedule.length(0)),
                                    schedule.length(0) > stable
                                            ? "Set time.step to \"auto\", which here is " + Words.duration(stable) + "."
                                            : "Check the forcing, or set a shorter time.step."));
        });
    }

    private void growAndFreeze(Thermodynamics columns) {
        columns.catchUp();
        columns.grow(carrierCount());
        scheme.survey();
        openWater.ifPresent(water -> {
            scheme.observe();
            water.freeze();
            scheme.survey();
        });
    }

    private double[] carrierVelocities() {
        return (scheme.cellCarriers().isPresent() ? scheme.cells().velocity() : scheme.parcels().velocity)
                .read(0, carrierCount());
    }

    @Override
    public List<Reading> read(List<Station> stations) {
        scheme.observe();
        double[] velocity = carrierVelocities();
        return new StationSampler(
                        continuum.environment(),
                        continuum.parameters().density(),
                        carriers,
                        thermodynamics,
                        Communicator.alone())
                .read(stations, carrierCount(), slot -> Vector.at(velocity, slot));
    }

    @Override
    public Snapshot snapshot(Grid grid) {
        scheme.observe();
        ContinuumFrame frame = new ContinuumFrame(continuum);
        frame.addTotals(carriers, carrierCount(), carrierVelocities());
        frame.addParcels(scheme.parcels());
        frame.addCells(scheme.cells(), grid);
        thermodynamics
                .map(columns -> columns.report(carrierCount(), frame.totals))
                .filter(values -> scheme.cellCarriers().isEmpty())
                .ifPresent(frame.values::putAll);
        openWater.ifPresent(water -> frame.totals.put(Total.NEW_ICE_MASS, water.newIceMass()));
        scheme.report(grid, frame.values, frame.totals);
        return new Snapshot(schedule.time(step), frame.values, frame.totals);
    }

    @Override
    public void save(Archive archive) {
        workspace.save(archive);
        thermodynamics.ifPresent(columns -> columns.saveClock(archive));
    }

    @Override
    public void restore(Archive.Saved saved, long savedStep) {
        step = savedStep;
        workspace.restore(saved);
        thermodynamics.ifPresent(columns -> columns.restoreClock(saved, step));
        scheme.survey();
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
