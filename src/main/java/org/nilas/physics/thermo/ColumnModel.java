package org.nilas.physics.thermo;

import com.google.common.collect.Sets;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import org.nilas.compute.Archive;
import org.nilas.compute.Field;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.geometry.Grid;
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
import org.nilas.particles.ParticleStore;
import org.nilas.particles.Use;

/** The method "column": one square metre of ice, with no dynamics. */
final class ColumnModel implements Model {
    private final ColumnSetup setup;
    private final Workspace workspace;
    private final Vector position;
    private final DistributedStore column;
    private final RealArray mass;
    private final Thermodynamics thermodynamics;
    private Schedule schedule;
    private long step;

    ColumnModel(ColumnSetup setup, Schedule schedule, Workspace workspace) {
        this.setup = setup;
        this.schedule = schedule;
        this.workspace = workspace;
        position = setup.environment().domain().extent().centre();
        ParticleStore store = new ParticleStore(workspace, "column");
        column = new DistributedStore(store, Communicator.alone());
        store.create(1);
        store.present.write(new int[] {setup.thickness() > 0 ? 1 : 0});
        mass = store.reals(Field.scalar("mass", Element.DOUBLE, "kg", 1), Use.SAVED)
                .write(new double[] {setup.parameters().density() * setup.thickness()});
        IceElements ice = new IceElements(
                store,
                workspace.reals(Field.position("position", "m", 1), 1).write(new double[] {position.x(), position.y()}),
                mass,
                store.reals(Field.scalar("thickness", Element.REAL, "m", 1e-3), Use.SAVED)
                        .write(new double[] {setup.thickness()}));
        thermodynamics = new Thermodynamics(setup.parameters(), setup.environment(), schedule, workspace, ice, true);
        thermodynamics.initialize(1);
        workspace.warmUp();
    }

    @Override
    public int particles() {
        return 1;
    }

    @Override
    public void reschedule(Schedule next) {
        schedule = next;
        thermodynamics.reschedule(next, step);
    }

    @Override
    public void advanceTo(long target) {
        while (step < target) {
            if (++step == thermodynamics.due()) {
                thermodynamics.catchUp();
                thermodynamics.grow(0, 1);
            }
        }
    }

    private Reading reading() {
        Reading reading = thermodynamics.read(OptionalInt.of(0));
        reading.values()
                .put(Total.THICKNESS, mass.read(0, 1)[0] / setup.parameters().density());
        return reading;
    }

    @Override
    public List<Reading> read(List<Station> stations) {
        return Collections.nCopies(stations.size(), reading());
    }

    @Override
    public Snapshot snapshot(Grid grid) {
        return FrameSink.collect(sink -> writeFrame(grid, sink));
    }

    @Override
    public Set<Variable> particleVariables() {
        return Set.copyOf(Sets.filter(
                snapshot(setup.environment().grid()).values().keySet(),
                variable -> variable.over() != Variable.Over.CELL));
    }

    @Override
    public void writeFrame(Grid grid, FrameSink sink) {
        Map<Total, Double> totals = reading().values();
        totals.putAll(column.writeFrame(sink, (block, part) -> {}));
        double iceMass = mass.read(0, 1)[0];
        double thickness = iceMass / setup.parameters().density();
        totals.putAll(Map.of(Total.ICE_MASS, iceMass, Total.KINETIC_ENERGY, 0.0));
        Map<Variable, double[]> values = new TreeMap<>();
        BiConsumer<Variable, Double> fill = (variable, value) -> values.put(
                variable,
                DoubleStream.generate(() -> value)
                        .limit(variable.over() == Variable.Over.CELL ? grid.cells() : 1)
                        .toArray());
        fill.accept(Variable.X, position.x());
        fill.accept(Variable.Y, position.y());
        fill.accept(Variable.MASS, iceMass);
        fill.accept(Variable.THICKNESS, thickness);
        fill.accept(Variable.CELL_THICKNESS, thickness);
        fill.accept(Variable.CELL_CONCENTRATION, Math.signum(thickness));
        List.of(Variable.U, Variable.V, Variable.CELL_U, Variable.CELL_V)
                .forEach(variable -> fill.accept(variable, 0.0));
        Snapshot.addLonLat(values, setup.environment().domain(), sink);
        sink.finish(new Snapshot(schedule.time(step), values, totals));
    }

    @Override
    public void save(Archive archive) {
        column.save(archive);
        thermodynamics.saveClock(archive);
    }

    @Override
    public void restore(Archive.Saved saved, long savedStep) {
        step = savedStep;
        column.restore(saved);
        thermodynamics.restoreClock(saved, step);
    }

    @Override
    public Map<String, Double> phaseSeconds() {
        return workspace.seconds();
    }
}
