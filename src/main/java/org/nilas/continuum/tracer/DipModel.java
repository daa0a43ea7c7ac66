package org.nilas.continuum.tracer;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.nilas.compute.Archive;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.forcing.FlowWindow;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.Model;
import org.nilas.model.Reading;
import org.nilas.model.Schedule;
import org.nilas.model.Snapshot;
import org.nilas.model.Station;
import org.nilas.model.Total;
import org.nilas.model.Variable;

/** The tracer as a method of its own. */
final class DipModel implements Model {
    private final DipSetup setup;
    private final SeaGrid basin;
    private final Schedule schedule;
    private final Workspace workspace;
    private final FlowWindow window;
    private final Tracer tracer;
    private long step;

    DipModel(DipSetup setup, Schedule schedule, Workspace workspace) {
        this.setup = setup;
        this.schedule = schedule;
        this.workspace = workspace;
        basin = setup.parameters.basin();
        window = new FlowWindow(setup.open());
        int cells = basin.grid().cells();
        tracer = new Tracer(
                setup.parameters,
                workspace,
                workspace.numbers("earlier", Element.DOUBLE2, cells),
                workspace.numbers("later", Element.DOUBLE2, cells));
        loadCurrent(0);
        workspace.warmUp();
    }

    private void loadCurrent(double time) {
        if (workspace.measure("forcing", () -> window.moveTo(time))) {
            tracer.current.before().write(onMap(window.before()));
            tracer.current.after().write(onMap(window.after()));
        }
        tracer.current.fraction().set(window.fraction(time));
    }

    /** Nothing moves on land. */
    private double[] onMap(double[] velocity) {
        return IntStream.range(0, velocity.length)
                .mapToDouble(index -> velocity[index] * setup.centres.scale(index / 2) * basin.mask()[index / 2])
                .toArray();
    }

    @Override
    public int particles() {
        return tracer.particles();
    }

    @Override
    public void advanceTo(long target) {
        for (; step < target; step++) {
            double length = schedule.length(step);
            loadCurrent(schedule.time(step)
                    + (setup.parameters.stepping() == TracerParameters.Stepping.MIDPOINT ? length / 2 : 0));
            tracer.advect(length, schedule.time(step + 1));
        }
    }

    /** The true current in the cell of a point. */
    private Vector currentAt(Vector point) {
        int cell = basin.cellOf(point);
        return Vector.at(window.before(), cell)
                .toward(Vector.at(window.after(), cell), window.fraction(schedule.time(step)))
                .times(basin.mask()[cell]);
    }

    @Override
    public List<Reading> read(List<Station> stations) {
        loadCurrent(schedule.time(step));
        return stations.stream()
                .map(station -> currentAt(station.position()))
                .map(velocity ->
                        new Reading(new EnumMap<>(Map.of(Total.U, velocity.x(), Total.V, velocity.y())), new double[0]))
                .toList();
    }

    @Override
    public Snapshot snapshot(Grid grid) {
        loadCurrent(schedule.time(step));
        Snapshot frame = new Snapshot(schedule.time(step), new TreeMap<>(), new EnumMap<>(Total.class));
        tracer.report(grid, frame.values(), frame.totals());
        int[] present = tracer.reportParticles(frame.values());
        Snapshot.addColumns(
                frame.values(),
                IntStream.range(0, 2 * present.length)
                        .mapToDouble(
                                index -> currentAt(frame.position(index / 2)).along(index % 2))
                        .toArray(),
                present,
                Variable.U,
                Variable.V);
        Snapshot.addPlaces(frame.values(), basin.domain());
        List.of(Variable.CELL_WATER_U, Variable.CELL_WATER_V)
                .forEach(variable -> frame.values()
                        .put(
                                variable,
                                IntStream.range(0, grid.cells())
                                        .mapToDouble(cell -> currentAt(grid.cellCentre(cell))
                                                .along(variable.equals(Variable.CELL_WATER_U) ? 0 : 1))
                                        .toArray()));
        frame.totals().put(Total.PARTICLES, (double) Arrays.stream(present).sum());
        return frame;
    }

    @Override
    public void save(Archive archive) {
        workspace.save(archive);
    }

    @Override
    public void restore(Archive.Saved saved, long savedStep) {
        step = savedStep;
        workspace.restore(saved);
    }

    @Override
    public Map<String, Double> phaseSeconds() {
        return workspace.seconds();
    }
}
