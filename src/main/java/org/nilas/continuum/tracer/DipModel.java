package org.nilas.continuum.tracer;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.nilas.compute.Archive;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.forcing.FlowArrays;
import org.nilas.forcing.FlowWindow;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Grid;
import org.nilas.geometry.LandFractions;
import org.nilas.geometry.Vector;
import org.nilas.model.FrameSink;
import org.nilas.model.Model;
import org.nilas.model.Reading;
import org.nilas.model.Schedule;
import org.nilas.model.Snapshot;
import org.nilas.model.Station;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.parallel.Communicator;
import org.nilas.parallel.DistributedStore;

/** The method "dip": a tracer that the ocean's current advects, with no ice. */
final class DipModel implements Model {
    private final DipSetup setup;
    private final SeaGrid seaGrid;
    private final Workspace workspace;
    private final FlowArrays current;
    private final Tracer tracer;
    private Schedule schedule;
    private long step;

    DipModel(DipSetup setup, Schedule schedule, Workspace workspace) {
        this.setup = setup;
        this.schedule = schedule;
        this.workspace = workspace;
        seaGrid = setup.parameters.seaGrid();
        current = new FlowArrays(
                "current",
                Element.DOUBLE,
                seaGrid.grid().cells(),
                new FlowWindow(setup.open()),
                this::onMap,
                workspace);
        tracer = new Tracer(setup.parameters, workspace, current.before, current.after);
        tracer.points
                .output()
                .variable(Variable.X, tracer.ofPosition(Vector::x))
                .variable(Variable.Y, tracer.ofPosition(Vector::y))
                .variable(
                        Variable.U, tracer.ofPosition(point -> currentAt(point).x()))
                .variable(
                        Variable.V, tracer.ofPosition(point -> currentAt(point).y()));
        loadCurrent(0);
        workspace.warmUp();
    }

    private void loadCurrent(double time) {
        current.moveTo(time);
        tracer.flow.fraction().set(current.window().fraction(time));
    }

    /** Turns true velocities into those on the map, which are zero on land. */
    private double[] onMap(double[] velocity) {
        return IntStream.range(0, velocity.length)
                .mapToDouble(index -> velocity[index] * setup.centres.scale(index / 2) * seaGrid.mask()[index / 2])
                .toArray();
    }

    @Override
    public int particles() {
        tracer.settle();
        return tracer.points.nextId();
    }

    @Override
    public void reschedule(Schedule next) {
        schedule = next;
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
        int cell = seaGrid.cellOf(point);
        FlowWindow window = current.window();
        return Vector.at(window.before(), cell)
                .toward(Vector.at(window.after(), cell), window.fraction(schedule.time(step)))
                .times(seaGrid.mask()[cell]);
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
        return FrameSink.collect(sink -> writeFrame(grid, sink));
    }

    @Override
    public void writeFrame(Grid grid, FrameSink sink) {
        loadCurrent(schedule.time(step));
        tracer.settle();
        Map<Total, Double> totals = new DistributedStore(tracer.points, Communicator.alone())
                .writeFrame(sink, (block, part) -> Snapshot.addLonLat(part, seaGrid.domain(), sink));
        totals.put(Total.PARTICLES, (double) tracer.points.count());
        Map<Variable, double[]> values = new TreeMap<>();
        values.put(
                Variable.CELL_LAND_FRACTION, LandFractions.of(seaGrid.domain().land(), grid));
        values.put(Variable.CELL_WATER_U, currentOn(grid, 0));
        values.put(Variable.CELL_WATER_V, currentOn(grid, 1));
        tracer.report(grid, values, totals);
        sink.finish(new Snapshot(schedule.time(step), values, totals));
    }

    @Override
    public Set<Variable> particleVariables() {
        return Snapshot.withLonLat(tracer.points.output().written(), seaGrid.domain());
    }

    private double[] currentOn(Grid grid, int axis) {
        return IntStream.range(0, grid.cells())
                .mapToDouble(cell -> currentAt(grid.cellCentre(cell)).along(axis))
                .toArray();
    }

    @Override
    public void save(Archive archive) {
        workspace.save(archive);
        tracer.save(archive);
    }

    @Override
    public void restore(Archive.Saved saved, long savedStep) {
        step = savedStep;
        workspace.restore(saved);
        tracer.restore(saved);
    }

    @Override
    public Map<String, Double> phaseSeconds() {
        return workspace.seconds();
    }
}
