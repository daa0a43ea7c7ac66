package org.nilas.io.output;

import java.time.Instant;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.nilas.geo.Projection;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.io.input.grid.NetcdfReader;
import org.nilas.io.input.grid.cf.CfGrid;
import org.nilas.model.Frames;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;

/** Reads the frames of a run back. */
public final class FrameReader implements Frames, AutoCloseable {
    private final NetcdfReader particles;
    private final NetcdfReader fields;
    private final double[] times;
    private final Map<String, double[]> series;

    public FrameReader(OutputFolder folder) {
        folder.checkHoldsFrames();
        series = folder.readSeries();
        particles = new NetcdfReader(folder.path().resolve(OutputFolder.PARTICLES));
        fields = new NetcdfReader(folder.path().resolve(OutputFolder.FIELDS));
        times = particles.get(FrameFile.TIME).read();
    }

    @Override
    public double[] times() {
        return times.clone();
    }

    @Override
    public Instant start() {
        return particles.get(FrameFile.TIME).toInstants(new double[1]).get(0);
    }

    public Optional<Projection> projection() {
        return CfGrid.projections(fields, fields.get(Variable.CELL_U.fileName())).stream()
                .findFirst();
    }

    /** The grid of fields.nc over the given extent. */
    public Grid grid(Extent extent) {
        return new Grid(extent, fields.get("x").shape()[0], fields.get("y").shape()[0]);
    }

    @Override
    public int particles() {
        return particles
                .find(Variable.X.fileName())
                .map(entry -> entry.shape()[1])
                .orElse(0);
    }

    @Override
    public boolean has(Variable variable) {
        return (variable.over() == Variable.Over.CELL ? fields : particles)
                .find(variable.fileName())
                .isPresent();
    }

    @Override
    public List<Variable> variables() {
        return Stream.of(particles, fields)
                .flatMap(file -> file.variables().stream())
                .filter(entry -> entry.dimensions().size() > 1
                        && entry.dimensions().get(0).equals(FrameFile.TIME))
                .map(entry -> new Variable(
                        entry.dimensions().size() > 2
                                ? Variable.Over.CELL
                                : Variable.Over.valueOf(
                                        entry.dimensions().get(1).toUpperCase(Locale.ROOT)),
                        entry.name(),
                        entry.text("units").orElse(""),
                        entry.text("standard_name").orElse(""),
                        entry.text("long_name").orElse("")))
                .sorted()
                .toList();
    }

    /** One frame of a variable. Tables of corners, ridges and leads are padded with NaN to the longest frame. */
    public double[] read(Variable variable, int frame) {
        NetcdfReader.Entry entry =
                (variable.over() == Variable.Over.CELL ? fields : particles).get(variable.fileName());
        int[] shape = entry.shape();
        int[] origin = new int[shape.length];
        origin[0] = frame;
        shape[0] = 1;
        return entry.read(origin, shape);
    }

    @Override
    public Snapshot snapshot(int frame, Collection<Variable> variables) {
        Map<Variable, double[]> values = new TreeMap<>();
        variables.forEach(variable -> values.put(variable, read(variable, frame)));
        Map<Total, Double> totals = new EnumMap<>(Total.class);
        for (Total total : Total.values()) {
            Optional.ofNullable(series.get(total.columnName()))
                    .filter(column -> frame < column.length)
                    .ifPresent(column -> totals.put(total, column[frame]));
        }
        return new Snapshot(times[frame], values, totals);
    }

    @Override
    public void close() {
        particles.close();
        fields.close();
    }
}
