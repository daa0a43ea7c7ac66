package org.nilas.io.output;

import com.google.common.primitives.Doubles;
import java.time.Instant;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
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

    /** A reader serves one thread at a time, so more are opened as threads need them. */
    private final Queue<NetcdfReader> idleParticles = new ConcurrentLinkedQueue<>();

    private final Queue<NetcdfReader> idleFields = new ConcurrentLinkedQueue<>();
    private final double[] times;
    private final Map<String, double[]> series;

    public FrameReader(OutputFolder folder) {
        folder.checkHoldsFrames();
        series = folder.readSeries();
        particles = new NetcdfReader(folder.path().resolve(OutputFolder.PARTICLES));
        fields = new NetcdfReader(folder.path().resolve(OutputFolder.FIELDS));
        times = particles.get(FrameFile.TIME).read();
        idleParticles.add(particles);
        idleFields.add(fields);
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
        return particles.find("particle").map(entry -> entry.shape()[0]).orElse(0);
    }

    @Override
    public boolean has(Variable variable) {
        return (variable.over() == Variable.Over.CELL ? fields : particles)
                .find(variable.fileName())
                .isPresent();
    }

    /** Throws unless particles.nc has some variables, which a run with output.variables may have left out. */
    public void require(String purpose, Variable... needed) {
        List<String> missing = Stream.of(needed)
                .filter(variable -> !has(variable))
                .map(Variable::fileName)
                .toList();
        if (!missing.isEmpty()) {
            throw new InputException("%s lacks %s, which %s needs. Add that to output.variables, and run again."
                    .formatted(particles.path(), String.join(", ", missing), purpose));
        }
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
        boolean isCell = variable.over() == Variable.Over.CELL;
        Queue<NetcdfReader> idle = isCell ? idleFields : idleParticles;
        NetcdfReader file = Objects.requireNonNullElseGet(
                idle.poll(), () -> new NetcdfReader((isCell ? fields : particles).path()));
        try {
            return read(file.get(variable.fileName()), frame);
        } finally {
            idle.add(file);
        }
    }

    private static double[] read(NetcdfReader.Entry entry, int frame) {
        int[] shape = entry.shape();
        int[] origin = new int[shape.length];
        origin[0] = frame;
        shape[0] = 1;
        return entry.read(origin, shape);
    }

    @Override
    public Snapshot snapshot(int frame, Collection<Variable> variables) {
        Map<Variable, double[]> values = new TreeMap<>(variables.parallelStream()
                .collect(Collectors.toMap(variable -> variable, variable -> read(variable, frame))));
        Map<Total, Double> totals = new EnumMap<>(Total.class);
        int row = Doubles.indexOf(Objects.requireNonNull(series.get(FrameFile.TIME)), times[frame]);
        for (Total total : Total.values()) {
            Optional.ofNullable(series.get(total.columnName()))
                    .filter(column -> row >= 0)
                    .ifPresent(column -> totals.put(total, column[row]));
        }
        return new Snapshot(times[frame], values, totals);
    }

    @Override
    public void close() {
        idleParticles.forEach(NetcdfReader::close);
        idleFields.forEach(NetcdfReader::close);
    }
}
