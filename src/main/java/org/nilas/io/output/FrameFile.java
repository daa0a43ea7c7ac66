package org.nilas.io.output;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
import org.nilas.model.FrameSink;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;

/** Writes particles.nc or fields.nc: a CF NetCDF file that grows one frame at a time and is valid after each. */
final class FrameFile implements FrameSink, AutoCloseable {
    static final String TIME = "time";
    private static final String MAPPING = "crs";
    private static final int MAX_CHUNK = 1 << 16;
    private static final int MIN_CHUNK = 256;

    /** Fill value for tables of ids, in which −1 already has a meaning. */
    private static final int NO_ID = -2;

    private final NetcdfWriter writer;
    private final Optional<Projection> projection;
    private final Optional<Grid> grid;
    private final Set<Variable> declared = new TreeSet<>();
    private final Path path;

    /** The number of values of each variable written so far in this frame. */
    private final Map<Variable, Long> written = new TreeMap<>();

    private long frames;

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
        grid.ifPresent(cells -> new GridCoordinates(writer, cells, frames == 0).declare(projection));
    }

    private boolean accepts(Variable variable) {
        return (variable.over() == Variable.Over.CELL) == grid.isPresent();
    }

    @Override
    public void add(Map<Variable, double[]> part) {
        writer.grow(TIME, frames + 1);
        new TreeMap<>(part).forEach((variable, values) -> {
            if (accepts(variable)) {
                write(variable, values);
            }
        });
    }

    @Override
    public void finish(Snapshot rest) {
        add(rest.values());
        writer.write(TIME, new long[] {frames}, new long[] {1}, new double[] {rest.time()});
        frames++;
        written.clear();
        writer.flush();
    }

    private void write(Variable variable, double[] values) {
        if (!declared.contains(variable)) {
            declare(variable, values.length);
        }
        if (grid.isPresent()) {
            writer.write(
                    variable.fileName(),
                    new long[] {frames, 0, 0},
                    new long[] {1, grid.get().rows(), grid.get().columns()},
                    values);
            return;
        }
        long end = written.merge(variable, (long) values.length, Long::sum);
        long known = writer.length(dimension(variable));
        writer.grow(dimension(variable), end);
        if (variable.over() == Variable.Over.PARTICLE && end > known) {
            writer.write(
                    dimension(variable),
                    new long[] {known},
                    new long[] {end - known},
                    LongStream.range(known, end).asDoubleStream().toArray());
        }
        writer.write(
                variable.fileName(), new long[] {frames, end - values.length}, new long[] {1, values.length}, values);
    }

    /** Saves a restore point for this file. Call only between frames. */
    void saveRestorePoint(CheckpointWriter checkpoint) throws IOException {
        writer.flush();
        RestorePoint.save(path, writer.finishedChunks(), checkpoint);
    }

    private void declare(Variable variable, int length) {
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
            attributes.put("coordinates", "lon lat");
        }
        writer.variable(
                variable.fileName(),
                variable.isInteger() ? NetcdfWriter.Type.INTEGER : NetcdfWriter.Type.DOUBLE,
                grid.isPresent() ? List.of(TIME, "y", "x") : List.of(TIME, dimension(variable)),
                attributes);
    }

    /** Every dimension is unlimited, because the numbers of particles, corners, ridges and leads change between frames. */
    private void declareDimension(Variable variable, int length) {
        int chunk = Math.min(Math.max(length, 4 * MIN_CHUNK), MAX_CHUNK);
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
