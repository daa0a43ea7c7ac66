package org.nilas.physics.tide;

import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nilas.compute.Archive;
import org.nilas.compute.Stopwatch;
import org.nilas.compute.device.Trace;
import org.nilas.forcing.Environment;
import org.nilas.geometry.Grid;
import org.nilas.model.Model;
import org.nilas.model.Reading;
import org.nilas.model.Schedule;
import org.nilas.model.Snapshot;
import org.nilas.model.Station;
import org.nilas.model.Total;
import org.nilas.model.Variable;

/** Runs the tide alone, with a running harmonic analysis. */
final class TideModel implements Model {
    private final Bathymetry sea;
    private final double density;
    private final ShallowWater water;
    private final HarmonicAnalysis analysis;
    private final Stopwatch stopwatch = new Stopwatch(Trace.NONE);
    private Schedule schedule;
    private long step;

    TideModel(Bathymetry sea, Instant start, double density, Schedule schedule) {
        this.sea = sea;
        this.density = density;
        this.schedule = schedule;
        water = new ShallowWater(sea, start, schedule.length(0));
        analysis = new HarmonicAnalysis(sea.parameters.harmonics().keySet(), start, sea.depth.length);
    }

    @Override
    public int particles() {
        return Arrays.stream(sea.seaGrid.mask()).sum();
    }

    @Override
    public void reschedule(Schedule next) {
        schedule = next;
    }

    @Override
    public void advanceTo(long target) {
        while (step < target) {
            double time = schedule.time(++step);
            stopwatch.time("tide", () -> water.advanceTo(time, Double.MAX_VALUE));
            stopwatch.time("analysis", () -> analysis.add(time, water.elevation));
        }
    }

    @Override
    public List<Reading> read(List<Station> stations) {
        return stations.stream()
                .map(Station::position)
                .map(point -> new Reading(
                        new EnumMap<>(Map.of(
                                Total.ELEVATION, sea.sample(point, index -> water.elevation[index]),
                                Total.U, sea.sample(point, index -> water.current(0, index)),
                                Total.V, sea.sample(point, index -> water.current(1, index)))),
                        new double[0]))
                .toList();
    }

    @Override
    public Snapshot snapshot(Grid grid) {
        Function<IntToDoubleFunction, double[]> onGrid = value -> IntStream.range(0, grid.cells())
                .mapToObj(grid::cellCentre)
                .mapToDouble(centre ->
                        sea.seaGrid.mask()[sea.seaGrid.cellOf(centre)] == 0 ? Double.NaN : sea.sample(centre, value))
                .toArray();
        Map<Variable, double[]> values = new TreeMap<>();
        values.put(Variable.CELL_ELEVATION, onGrid.apply(index -> water.elevation[index]));
        values.put(Variable.CELL_WATER_U, onGrid.apply(index -> water.current(0, index)));
        values.put(Variable.CELL_WATER_V, onGrid.apply(index -> water.current(1, index)));
        analysis.fit(schedule.time(step)).forEach((constituent, parts) -> {
            double[] cosine = onGrid.apply(index -> parts.get(0)[index]);
            double[] sine = onGrid.apply(index -> parts.get(1)[index]);
            values.put(
                    constituent.amplitude(),
                    IntStream.range(0, grid.cells())
                            .mapToDouble(cell -> Math.hypot(cosine[cell], sine[cell]))
                            .toArray());
            values.put(
                    constituent.phase(),
                    IntStream.range(0, grid.cells())
                            .mapToDouble(cell -> (Math.toDegrees(Math.atan2(sine[cell], cosine[cell])) + 360) % 360)
                            .toArray());
        });
        Map<Total, Double> totals = new EnumMap<>(Total.class);
        totals.put(Total.WATER_VOLUME, integral(index -> water.elevation[index]));
        totals.put(Total.KINETIC_ENERGY, integral(this::kineticEnergy));
        totals.put(
                Total.WATER_ENERGY,
                integral(index -> kineticEnergy(index)
                        + density * Environment.GRAVITY * Math.pow(water.elevation[index], 2) / 2));
        return new Snapshot(schedule.time(step), values, totals);
    }

    private double kineticEnergy(int index) {
        return density
                * (sea.depth[index] + water.elevation[index])
                * (Math.pow(water.current(0, index), 2) + Math.pow(water.current(1, index), 2))
                / 2;
    }

    private double integral(IntToDoubleFunction perArea) {
        return IntStream.range(0, sea.grid.cells())
                .map(sea::indexOf)
                .filter(index -> sea.depth[index] > 0)
                .mapToDouble(
                        index -> perArea.applyAsDouble(index) * sea.seaGrid.cellArea() / Math.pow(sea.scale[index], 2))
                .sum();
    }

    /** The state arrays (not copies), by their names in a checkpoint. */
    private Map<String, double[]> state() {
        Map<String, double[]> state = new TreeMap<>(
                Map.of("elevation", water.elevation, "current_x", water.velocity[0], "current_y", water.velocity[1]));
        for (int row = 0; row < analysis.normal.length; row++) {
            state.put("analysis_normal_" + row, analysis.normal[row]);
            state.put("analysis_sums_" + row, analysis.sums[row]);
        }
        return state;
    }

    @Override
    public void save(Archive archive) {
        state().forEach(archive::append);
    }

    @Override
    public void restore(Archive.Saved saved, long savedStep) {
        step = savedStep;
        state().forEach((name, values) -> System.arraycopy(saved.read(name), 0, values, 0, values.length));
        water.resumeAt(schedule.time(step));
    }

    @Override
    public Map<String, Double> phaseSeconds() {
        return stopwatch.seconds();
    }
}
