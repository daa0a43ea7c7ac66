package org.nilas.input;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.geo.GridMapping;
import org.nilas.geo.GriddedVariable;
import org.nilas.geo.Projection;
import org.nilas.geo.SourceGrid;
import org.nilas.geo.VectorAxes;
import org.nilas.units.Dimension;

/** A variable on a rectilinear grid in a CF NetCDF file. The file is open only while a slice is read. */
public final class CfVariable implements GriddedVariable {
    private final Path path;
    private final String name;
    private final int rank;
    private final DoubleUnaryOperator converter;
    private final CfAxis columns;
    private final CfAxis rows;
    private final int timePosition;
    private final List<Instant> times;
    private final SourceGrid grid;
    private final Optional<VectorAxes> axes;

    /** What a case may say about a file that the file does not say itself. */
    public record Hints(Optional<String> variable, Optional<String> units, Optional<Projection> projection) {
        public static final Hints NONE = new Hints(Optional.empty(), Optional.empty(), Optional.empty());
    }

    private CfVariable(NetcdfReader file, NetcdfReader.Entry variable, Sought sought, Hints hints) {
        path = file.path();
        name = variable.name();
        rank = variable.shape().length;
        // A height above the sea's level is a depth with its sign changed.
        boolean upward = sought == Sought.DEPTH
                && variable.text("standard_name").orElse(variable.name()).matches("(?i)height_above.*|elevation|z");
        converter = converter(variable, sought.dimension(), hints).andThen(value -> upward ? -value : value);
        List<Optional<NetcdfReader.Entry>> coordinates = variable.dimensions().stream()
                .map(dimension -> coordinate(file, dimension))
                .toList();
        List<CfAxis.Role> roles = coordinates.stream()
                .map(entry -> entry.map(CfAxis.Role::of).orElse(CfAxis.Role.OTHER))
                .toList();
        boolean geographic = roles.containsAll(List.of(CfAxis.Role.LONGITUDE, CfAxis.Role.LATITUDE));
        columns = axis(geographic ? CfAxis.Role.LONGITUDE : CfAxis.Role.X, roles, coordinates);
        rows = axis(geographic ? CfAxis.Role.LATITUDE : CfAxis.Role.Y, roles, coordinates);
        timePosition = roles.indexOf(CfAxis.Role.TIME);
        times = timePosition < 0
                ? List.of()
                : times(coordinates.get(timePosition).orElseThrow());
        for (int position = 0; position < rank; position++) {
            if (variable.shape()[position] != 1
                    && !List.of(columns.position(), rows.position(), timePosition)
                            .contains(position)) {
                throw new InputException("it has %d values along %s. Cut the file down to the one that is wanted."
                        .formatted(
                                variable.shape()[position],
                                variable.dimensions().get(position)));
            }
        }
        SourceGrid.Surface surface = geographic
                ? new SourceGrid.Geographic()
                : hints.projection()
                        .or(() -> projectionOf(file, variable))
                        .<SourceGrid.Surface>map(SourceGrid.Projected::new)
                        .orElse(new SourceGrid.Flat());
        grid = new SourceGrid(columns.values(), rows.values(), surface);
        axes = surface instanceof SourceGrid.Projected
                ? sought.axesOf(variable.text("standard_name").orElse(""))
                : Optional.of(VectorAxes.GRID);
    }

    public static CfVariable open(Path path, Sought sought, Hints hints) {
        try (NetcdfReader file = new NetcdfReader(path)) {
            NetcdfReader.Entry variable = hints.variable().map(file::get).orElseGet(() -> find(file, sought));
            return InputException.at(
                    path + ", variable " + variable.name(), () -> new CfVariable(file, variable, sought, hints));
        }
    }

    /** The projection that a variable's grid mapping describes. */
    public static Optional<Projection> projectionOf(NetcdfReader file, NetcdfReader.Entry variable) {
        return variable.text("grid_mapping").flatMap(file::find).map(mapping -> GridMapping.read(mapping::text));
    }

    /** Whether a file has a variable that goes by one of the names of what is sought. */
    public static boolean offers(Path path, Sought sought) {
        try (NetcdfReader file = new NetcdfReader(path)) {
            return file.variables().stream()
                    .anyMatch(entry ->
                            sought.isStandardName(entry.text("standard_name").orElse(""))
                                    || sought.isUsualName(entry.name()));
        }
    }

    private static NetcdfReader.Entry find(NetcdfReader file, Sought sought) {
        List<NetcdfReader.Entry> fields = file.variables().stream()
                .filter(entry -> entry.shape().length >= 2)
                .toList();
        List<Predicate<NetcdfReader.Entry>> tests = List.of(
                entry -> sought.isStandardName(entry.text("standard_name").orElse("")),
                entry -> sought.isUsualName(entry.name()),
                entry -> fields.size() == 1
                        && sought.dimension() != Dimension.SPEED
                        && entry.text("standard_name").isEmpty());
        List<NetcdfReader.Entry> found = tests.stream()
                .map(test -> fields.stream().filter(test).toList())
                .filter(list -> !list.isEmpty())
                .findFirst()
                .orElse(List.of());
        if (found.size() != 1) {
            throw new InputException(
                    "%s does not say which variable is the %s. Name one of %s with { file = \"...\", variable = \"...\" }."
                            .formatted(
                                    file.path(),
                                    sought.words(),
                                    (found.isEmpty() ? fields : found)
                                            .stream()
                                                    .map(NetcdfReader.Entry::name)
                                                    .toList()));
        }
        return found.get(0);
    }

    private static DoubleUnaryOperator converter(NetcdfReader.Entry variable, Dimension dimension, Hints hints) {
        Optional<String> units = hints.units().or(() -> variable.text("units"));
        if (units.isEmpty() && dimension != Dimension.NUMBER) {
            throw new InputException(
                    "it has no units. Say what they are with units = \"" + dimension.unit() + "\" beside file.");
        }
        return dimension.converterFrom(units.orElse("1"));
    }

    private static Optional<NetcdfReader.Entry> coordinate(NetcdfReader file, String dimension) {
        List<NetcdfReader.Entry> along = file.variables().stream()
                .filter(entry -> entry.dimensions().equals(List.of(dimension)))
                .toList();
        return along.stream()
                .filter(entry -> entry.name().equals(dimension))
                .findFirst()
                .or(() -> along.stream()
                        .filter(entry -> CfAxis.Role.of(entry) != CfAxis.Role.OTHER)
                        .findFirst());
    }

    private static CfAxis axis(
            CfAxis.Role role, List<CfAxis.Role> roles, List<Optional<NetcdfReader.Entry>> coordinates) {
        int position = roles.indexOf(role);
        if (position < 0) {
            throw new InputException(
                    "its axes are not longitude and latitude, or x and y, each a list of values. Regrid it to such axes.");
        }
        return CfAxis.read(coordinates.get(position).orElseThrow(), role, position);
    }

    private static List<Instant> times(NetcdfReader.Entry coordinate) {
        List<Instant> times = coordinate.toInstants(coordinate.read());
        if (times.isEmpty()
                || !IntStream.range(1, times.size())
                        .allMatch(index -> times.get(index).isAfter(times.get(index - 1)))) {
            throw new InputException(
                    "its times are missing, repeated or out of order. Sort the file by time and remove repeats.");
        }
        return times;
    }

    public String name() {
        return name;
    }

    /** For a vector's component, what it runs along, if the file says. */
    public Optional<VectorAxes> axes() {
        return axes;
    }

    @Override
    public String label() {
        return String.valueOf(path.getFileName());
    }

    @Override
    public SourceGrid grid() {
        return grid;
    }

    @Override
    public List<Instant> times() {
        return times;
    }

    @Override
    public double[] read(int slice) {
        int width = grid.x().length;
        int height = grid.y().length;
        int[] origin = IntStream.range(0, rank)
                .map(position -> position == timePosition ? slice : 0)
                .toArray();
        int[] shape = IntStream.range(0, rank)
                .map(position -> position == columns.position() ? width : position == rows.position() ? height : 1)
                .toArray();
        try (NetcdfReader file = new NetcdfReader(path)) {
            double[] stored = file.get(name).read(origin, shape);
            double[] values = new double[stored.length];
            Arrays.setAll(values, node -> {
                int column = columns.stored(node % width);
                int row = rows.stored(node / width);
                return converter.applyAsDouble(
                        stored[columns.position() > rows.position() ? row * width + column : column * height + row]);
            });
            return values;
        }
    }
}
