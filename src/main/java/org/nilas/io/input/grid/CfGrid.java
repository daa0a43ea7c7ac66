package org.nilas.io.input.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;
import org.nilas.geo.GridMapping;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geo.SourceGrid;
import org.nilas.units.Dimension;

/** Georeferences the horizontal grid of a NetCDF variable, and reads slices in that grid's node order. */
public final class CfGrid {
    private final CfAxis columns;
    private final CfAxis rows;
    private final List<String> dimensions;
    private final SourceGrid grid;
    private final List<String> notes = new ArrayList<>();

    CfGrid(NetcdfReader file, NetcdfReader.Entry variable, Optional<Projection> given) {
        dimensions = variable.dimensions();
        List<Optional<NetcdfReader.Entry>> coordinates = dimensions.stream()
                .map(dimension -> coordinate(file, dimension))
                .toList();
        List<CfAxis.Role> roles = coordinates.stream()
                .map(entry -> entry.map(CfAxis.Role::of).orElse(CfAxis.Role.OTHER))
                .toList();
        boolean geographic = roles.containsAll(List.of(CfAxis.Role.LONGITUDE, CfAxis.Role.LATITUDE));
        boolean planar = roles.containsAll(List.of(CfAxis.Role.X, CfAxis.Role.Y));
        List<NetcdfReader.Entry> places = Stream.of(CfAxis.Role.LONGITUDE, CfAxis.Role.LATITUDE)
                .flatMap(role -> auxiliaryCoordinate(file, variable, role).stream())
                .toList();
        if (!geographic && !planar && places.size() < 2) {
            throw new InputException(
                    "it has neither longitude and latitude nor x and y. Use a file with its coordinates in it.");
        }
        List<Integer> horizontal = geographic
                ? List.of(roles.indexOf(CfAxis.Role.LONGITUDE), roles.indexOf(CfAxis.Role.LATITUDE))
                : planar
                        ? List.of(roles.indexOf(CfAxis.Role.X), roles.indexOf(CfAxis.Role.Y))
                        : positionsOf(places.get(0));
        Limit.GRID_POINTS.check(
                "it has", (double) variable.shape()[horizontal.get(0)] * variable.shape()[horizontal.get(1)]);
        List<CfAxis> axes = horizontal.stream()
                .map(position -> geographic || planar
                        ? axis(coordinates.get(position).orElseThrow(), position)
                        : CfAxis.ofIndices(position, variable.shape()[position]))
                .toList();
        columns = axes.get(0);
        rows = axes.get(1);
        if (geographic) {
            if (Math.abs(rows.values()[0]) > 90.001 || Math.abs(rows.values()[rows.values().length - 1]) > 90.001) {
                throw new InputException("its latitudes go past 90 degrees. Mend its coordinates.");
            }
            grid = new SourceGrid(columns.values(), rows.values(), new SourceGrid.Geographic());
            return;
        }
        Optional<IntFunction<LonLat>> lonLats =
                places.size() == 2 ? Optional.of(placesFrom(places.get(0), places.get(1))) : rotated(file, variable);
        grid = (planar
                        ? projectedGrid(
                                file,
                                variable,
                                given,
                                lonLats,
                                horizontal.stream()
                                        .map(position ->
                                                coordinates.get(position).orElseThrow())
                                        .toList())
                        : Optional.<SourceGrid>empty())
                .orElseGet(() ->
                        SourceGrid.curvilinear(columns.values().length, rows.values().length, lonLats.orElseThrow()));
    }

    /** The best coordinate variable of a dimension. For a forecast, the valid time is preferred to the step. */
    static Optional<NetcdfReader.Entry> coordinate(NetcdfReader file, String dimension) {
        return file.variables().stream()
                .filter(entry -> entry.dimensions().equals(List.of(dimension)) && entry.isNumeric())
                .filter(entry -> entry.name().equals(dimension)
                        || CfAxis.Role.of(entry) != CfAxis.Role.OTHER
                        || entry.text("positive").isPresent())
                .min(Comparator.comparing((NetcdfReader.Entry entry) -> CfAxis.Role.of(entry) == CfAxis.Role.OTHER)
                        .thenComparing(CfGrid::isReferenceTime)
                        .thenComparing(entry -> !entry.name().equals(dimension)));
    }

    static boolean isReferenceTime(NetcdfReader.Entry entry) {
        return entry.text("standard_name").equals(Optional.of("forecast_reference_time"));
    }

    /** A two-dimensional longitude or latitude, preferring one that the variable's coordinates attribute names. */
    private static Optional<NetcdfReader.Entry> auxiliaryCoordinate(
            NetcdfReader file, NetcdfReader.Entry variable, CfAxis.Role role) {
        List<String> named = List.of(variable.text("coordinates").orElse("").split("\\s+", -1));
        return file.variables().stream()
                .filter(entry -> entry.shape().length >= 2
                        && CfAxis.Role.of(entry) == role
                        && variable.dimensions().containsAll(entry.dimensions()))
                .min(Comparator.comparing((NetcdfReader.Entry entry) -> !named.contains(entry.name()))
                        .thenComparing(entry -> !entry.inSameGroup(variable)));
    }

    /** The x dimension is the last one, unless the one before it has a name like x or i. */
    private List<Integer> positionsOf(NetcdfReader.Entry longitude) {
        List<String> names = longitude.dimensions().subList(longitude.shape().length - 2, longitude.shape().length);
        int first = names.get(0).matches("(?i)n?[xi](c|i?_.*)?") ? 0 : 1;
        return List.of(dimensions.indexOf(names.get(first)), dimensions.indexOf(names.get(1 - first)));
    }

    private static CfAxis axis(NetcdfReader.Entry coordinate, int position) {
        return CfAxis.Role.of(coordinate) == CfAxis.Role.LONGITUDE
                ? CfAxis.ofLongitudes(coordinate.name(), position, coordinate.read())
                : CfAxis.of(coordinate.name(), position, coordinate.read());
    }

    private IntFunction<LonLat> placesFrom(NetcdfReader.Entry longitude, NetcdfReader.Entry latitude) {
        List<double[]> degrees = Stream.of(longitude, latitude)
                .map(entry -> {
                    double factor = entry.text("units").orElse("").startsWith("rad") ? 180 / Math.PI : 1;
                    return Arrays.stream(slice(entry, new int[entry.shape().length]))
                            .map(value -> value * factor)
                            .toArray();
                })
                .toList();
        return node -> new LonLat(degrees.get(0)[node], degrees.get(1)[node]);
    }

    private Optional<IntFunction<LonLat>> rotated(NetcdfReader file, NetcdfReader.Entry variable) {
        Function<String, Optional<Double>> pole = name -> mapping(file, variable)
                .flatMap(mapping -> mapping.text("grid_north_pole_" + name))
                .map(Dimension.ANGLE::parse);
        int width = columns.values().length;
        return pole.apply("longitude")
                .flatMap(longitude -> pole.apply("latitude")
                        .map(latitude -> node -> new LonLat(columns.values()[node % width], rows.values()[node / width])
                                .unrotated(new LonLat(longitude, latitude))));
    }

    private static Optional<NetcdfReader.Entry> mapping(NetcdfReader file, NetcdfReader.Entry variable) {
        return variable.text("grid_mapping").flatMap(name -> file.find(name.replaceFirst(":.*", "")));
    }

    /** The projections that a variable's grid mapping describes, the most reliable first. */
    public static List<Projection> projections(NetcdfReader file, NetcdfReader.Entry variable) {
        return mapping(file, variable)
                .map(mapping -> GridMapping.read(mapping::text))
                .orElse(List.of());
    }

    /** The projected grid, checked against the file's own longitudes and latitudes; empty if those must be used instead. */
    private Optional<SourceGrid> projectedGrid(
            NetcdfReader file,
            NetcdfReader.Entry variable,
            Optional<Projection> given,
            Optional<IntFunction<LonLat>> lonLats,
            List<NetcdfReader.Entry> axes) {
        List<Projection> projections = given.map(List::of).orElseGet(() -> projections(file, variable));
        if (lonLats.isPresent()
                && given.isEmpty()
                && (projections.isEmpty()
                        || !axes.get(0).text("units").orElse("").matches("(?i).*m(et(er|re)s?)?"))) {
            return Optional.empty();
        }
        double[] x = columns.scaled(metres(axes.get(0))).values();
        double[] y = rows.scaled(metres(axes.get(1))).values();
        if (projections.isEmpty()) {
            return Optional.of(new SourceGrid(x, y, new SourceGrid.Flat()));
        }
        List<SourceGrid> grids = projections.stream()
                .map(map -> new SourceGrid(x, y, new SourceGrid.Projected(map)))
                .toList();
        if (lonLats.isPresent() && given.isEmpty()) {
            Optional<SourceGrid> confirmed = grids.stream()
                    .filter(candidate -> agrees(candidate, lonLats.get()))
                    .findFirst();
            if (confirmed.isEmpty()) {
                notes.add("its projection does not match its longitudes and latitudes, which are used");
            }
            return confirmed;
        }
        if (!grids.stream().allMatch(candidate -> agrees(candidate, grids.get(0)::place))) {
            notes.add(
                    "its grid mapping contradicts itself, and the whole definition is used; crs beside file overrides it");
        }
        return Optional.of(grids.get(0));
    }

    private static double metres(NetcdfReader.Entry axis) {
        String units = axis.text("units")
                .orElseThrow(() -> new InputException(axis.name() + " has no units. Give it \"m\" or \"km\"."));
        return InputException.at(axis.name(), () -> Dimension.LENGTH.factorFrom(units));
    }

    /** Whether the positions agree to within half a cell, at 17 nodes spread over the grid. */
    private static boolean agrees(SourceGrid candidate, IntFunction<LonLat> lonLats) {
        return IntStream.range(0, 17)
                .map(index -> (int) ((candidate.nodes() - 1L) * index / 16))
                .noneMatch(node -> candidate.place(node).distanceTo(lonLats.apply(node))
                        > (candidate.x()[1] - candidate.x()[0]) / 2);
    }

    SourceGrid grid() {
        return grid;
    }

    List<String> notes() {
        return notes;
    }

    /** Whether one of the variable's dimensions is horizontal. */
    boolean spans(int position) {
        return position == columns.position() || position == rows.position();
    }

    /** Reads one horizontal slice of a variable on this grid; {@code origin} has an index for each dimension. */
    double[] slice(NetcdfReader.Entry entry, int[] origin) {
        int width = columns.values().length;
        int height = rows.values().length;
        int alongX = entry.dimensions().indexOf(dimensions.get(columns.position()));
        int alongY = entry.dimensions().indexOf(dimensions.get(rows.position()));
        if (alongX < 0 || alongY < 0 || alongX == alongY) {
            throw new InputException(entry.name()
                    + " does not lie over the same two dimensions as the field. Mend the file's coordinates.");
        }
        double[] stored = entry.read(
                origin,
                IntStream.range(0, origin.length)
                        .map(position -> position == alongX ? width : position == alongY ? height : 1)
                        .toArray());
        return IntStream.range(0, stored.length)
                .mapToDouble(node -> {
                    int column = columns.order()[node % width];
                    int row = rows.order()[node / width];
                    return stored[alongX > alongY ? row * width + column : column * height + row];
                })
                .toArray();
    }
}
