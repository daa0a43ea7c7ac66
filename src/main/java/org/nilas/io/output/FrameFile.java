package org.nilas.io.output;

import com.google.common.collect.Maps;
import com.google.common.primitives.Doubles;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.nilas.geo.GridMapping;
import org.nilas.geo.Projection;
import org.nilas.geometry.Grid;
import org.nilas.io.checkpoint.CheckpointWriter;
import org.nilas.io.checkpoint.RestorePoint;
import org.nilas.model.ChunkCodec;
import org.nilas.model.FrameSink;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;

/** Writes particles.nc or fields.nc: a CF NetCDF file that grows one frame at a time and is valid after each. */
final class FrameFile implements FrameSink, AutoCloseable {
    static final String TIME = "time";
    private static final String MAPPING = "crs";
    private static final int MIN_CHUNK = 1 << 10;

    /** Fill value for tables of ids, in which −1 already has a meaning. */
    private static final int NO_ID = -2;

    private final NetcdfWriter writer;
    private final Optional<Projection> projection;
    private final Optional<Grid> grid;
    private final Set<Variable> declared = new TreeSet<>();
    private final Path path;

    /** The values of each variable in this frame that do not fill a chunk yet. */
    private final Map<Variable, Run> tails = new TreeMap<>();

    /** Those of the grid, until they have been declared. */
    private Optional<GridCoordinates> coordinates;

    private long frames;

    /** Values of a frame from some index on. */
    private record Run(long first, double[] values) {
        NetcdfWriter.Box box(Variable variable, long frame) {
            return new NetcdfWriter.Box(
                    variable.fileName(), new long[] {frame, first}, new long[] {1, values.length}, values);
        }
    }

    /** With a grid it writes the cell variables, and without one all the others. An existing file is appended to. */
    FrameFile(Path path, String source, Instant start, Optional<Projection> projection, Optional<Grid> grid) {
        this.projection = projection;
        this.grid = grid;
        this.path = path;
        writer = new NetcdfWriter(
                path, attributes("Conventions", "CF-1.8", "source", source, "nilas_format", OutputFolder.FORMAT));
        String units = "seconds since " + start.toString().replace('T', ' ').replace("Z", "");
        writer.dimension(
                new NetcdfWriter.Axis(TIME, 0, true, 1),
                NetcdfWriter.Type.DOUBLE,
                attributes("standard_name", "time", "units", units, "calendar", "proleptic_gregorian", "axis", "T"));
        projection.ifPresent(
                map -> writer.variable(MAPPING, NetcdfWriter.Type.INTEGER, List.of(), GridMapping.write(map)));
        frames = writer.length(TIME);
        coordinates = grid.map(cells -> new GridCoordinates(writer, cells, frames == 0));
    }

    private boolean accepts(Variable variable) {
        return (variable.over() == Variable.Over.CELL) == grid.isPresent();
    }

    @Override
    public void add(Map<Variable, double[]> part) {
        // They wait for the first frame, and so are worked out while the model steps.
        coordinates.ifPresent(waiting -> waiting.declare(projection));
        coordinates = Optional.empty();
        writer.grow(TIME, frames + 1);
        Map<Variable, double[]> own = new TreeMap<>(Maps.filterKeys(part, this::accepts));
        List<NetcdfWriter.Box> boxes = new ArrayList<>();
        own.forEach((variable, values) -> {
            if (!declared.contains(variable)) {
                declare(variable, values.length, own.keySet().containsAll(List.of(Variable.LON, Variable.LAT)));
            }
            boxes.add(grid.map(cells -> new NetcdfWriter.Box(
                            variable.fileName(),
                            new long[] {frames, 0, 0},
                            new long[] {1, cells.rows(), cells.columns()},
                            values))
                    .orElseGet(() -> append(variable, values)));
        });
        writer.writeChunks(boxes);
    }

    /** A table that was begun when it was small has other chunks, and so its values are compressed again. */
    @Override
    public void addCompressed(Map<Variable, List<byte[]>> part) {
        new TreeMap<>(Maps.filterKeys(part, this::accepts)).forEach((variable, chunks) -> {
            if (writer.chunkLength(variable.fileName()) != ChunkCodec.LENGTH) {
                FrameSink.super.addCompressed(Map.of(variable, chunks));
                return;
            }
            for (byte[] chunk : chunks) {
                long first = Objects.requireNonNull(tails.get(variable)).first();
                extend(variable, first + ChunkCodec.LENGTH);
                writer.writeChunk(variable.fileName(), new Chunk(new long[] {frames, first}, chunk));
                tails.put(variable, new Run(first + ChunkCodec.LENGTH, new double[0]));
            }
        });
    }

    @Override
    public void finish(Snapshot rest) {
        add(rest.values());
        writer.writeChunks(tails.entrySet().stream()
                .map(tail -> tail.getValue().box(tail.getKey(), frames))
                .toList());
        writer.write(TIME, new long[] {frames}, new long[] {1}, new double[] {rest.time()});
        frames++;
        tails.clear();
        writer.flush();
    }

    /** Returns the chunks that the values complete, and keeps the rest. */
    private NetcdfWriter.Box append(Variable variable, double[] more) {
        Run tail = tails.getOrDefault(variable, new Run(0, new double[0]));
        double[] values = tail.values().length == 0 ? more : Doubles.concat(tail.values(), more);
        extend(variable, tail.first() + values.length);
        int whole = values.length - values.length % writer.chunkLength(variable.fileName());
        tails.put(variable, new Run(tail.first() + whole, Arrays.copyOfRange(values, whole, values.length)));
        return new NetcdfWriter.Box(
                variable.fileName(), new long[] {frames, tail.first()}, new long[] {1, whole}, values);
    }

    /** Makes a variable's dimension at least so long, and numbers any new particles. */
    private void extend(Variable variable, long end) {
        long known = writer.length(dimension(variable));
        writer.grow(dimension(variable), end);
        if (variable.over() == Variable.Over.PARTICLE && end > known) {
            writer.write(
                    dimension(variable),
                    new long[] {known},
                    new long[] {end - known},
                    LongStream.range(known, end).asDoubleStream().toArray());
        }
    }

    /** Saves a restore point for this file. Call only between frames. */
    void saveRestorePoint(CheckpointWriter checkpoint) throws IOException {
        writer.flush();
        RestorePoint.save(path, writer.finishedChunks(), checkpoint);
    }

    private void declare(Variable variable, int length, boolean withLonLat) {
        Variable.Over over = variable.over();
        if (grid.isEmpty() && declared.stream().noneMatch(other -> other.over() == over)) {
            declareDimension(variable, length);
        }
        declared.add(variable);
        Map<String, Object> attributes = attributes(
                "long_name", variable.longName(), "standard_name", variable.standardName(), "units", variable.units());
        if (!variable.isInteger() || over != Variable.Over.PARTICLE) {
            attributes.put("_FillValue", variable.isInteger() ? (Object) NO_ID : (Object) Double.NaN);
        }
        boolean isLonLat = variable.equals(Variable.LON) || variable.equals(Variable.LAT);
        if (projection.isPresent() && !isLonLat && (over == Variable.Over.PARTICLE || over == Variable.Over.CELL)) {
            attributes.put("grid_mapping", MAPPING);
            attributes.putAll(attributes("coordinates", withLonLat || grid.isPresent() ? "lon lat" : ""));
        }
        writer.variable(
                variable.fileName(),
                variable.isInteger() ? NetcdfWriter.Type.INTEGER : NetcdfWriter.Type.DOUBLE,
                grid.isPresent() ? List.of(TIME, "y", "x") : List.of(TIME, dimension(variable)),
                attributes);
    }

    /** Every dimension is unlimited, because the numbers of particles, corners, ridges and leads change between frames. */
    private void declareDimension(Variable variable, int length) {
        int chunk = Math.min(Math.max(length, MIN_CHUNK), ChunkCodec.LENGTH);
        writer.dimension(
                new NetcdfWriter.Axis(dimension(variable), 0, true, chunk),
                NetcdfWriter.Type.INTEGER,
                variable.over() == Variable.Over.PARTICLE ? attributes("long_name", "permanent id") : Map.of());
    }

    private static String dimension(Variable variable) {
        return variable.over().name().toLowerCase(Locale.ROOT);
    }

    /** Builds attributes from alternating names and values, skipping empty values. */
    static Map<String, Object> attributes(Object... pairs) {
        Map<String, Object> attributes = new LinkedHashMap<>();
        for (int index = 0; index < pairs.length; index += 2) {
            if (!pairs[index + 1].toString().isEmpty()) {
                attributes.put(pairs[index].toString(), pairs[index + 1]);
            }
        }
        return attributes;
    }

    @Override
    public void close() {
        writer.close();
    }
}
