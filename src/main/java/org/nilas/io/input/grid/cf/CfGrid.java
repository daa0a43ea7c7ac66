package org.nilas.io.input.grid.cf;

import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.geo.CurvilinearGrid;
import org.nilas.geo.GridMapping;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geo.SourceGrid;
import org.nilas.io.input.ReadOptions;
import org.nilas.io.input.grid.NetcdfReader;
import org.nilas.units.Dimension;

/** Georeferences the horizontal grid of a NetCDF variable, and reads slices in that grid's node order. */
public final class CfGrid {
    private final List<String> dimensions;
    private final GridWindow window;
    private final SourceGrid grid;
    private final List<String> notes = new ArrayList<>();

    /** Of a large grid, only the part around the options' region is read. */
    CfGrid(NetcdfReader file, NetcdfReader.Entry variable, ReadOptions options) {
        dimensions = variable.dimensions();
        List<Optional<NetcdfReader.Entry>> coordinates = dimensions.stream()
                .map(dimension -> ownCoordinate(file, variable, dimension).or(() -> coordinate(file, dimension)))
                .toList();
        List<CfAxis.Role> roles = coordinates.stream()
                .map(entry -> entry.map(CfAxis.Role::of).orElse(CfAxis.Role.OTHER))
                .toList();
        boolean geographic = roles.containsAll(List.of(CfAxis.Role.LONGITUDE, CfAxis.Role.LATITUDE));
        List<Integer> positions = geographic
                ? List.of(roles.indexOf(CfAxis.Role.LONGITUDE), roles.indexOf(CfAxis.Role.LATITUDE))
                : List.of(roles.indexOf(CfAxis.Role.X), roles.indexOf(CfAxis.Role.Y));
        CfPlaces places = new CfPlaces(file, variable, geographic ? note -> {} : notes::add);
        GridWindow whole;
        SourceGrid.Surface surface;
        if (positions.contains(-1)) {
            whole = indices(variable, places);
            surface = curvilinear(whole, read(places, whole));
        } else {
            List<NetcdfReader.Entry> axes = positions.stream()
                    .map(position -> coordinates.get(position).orElseThrow())
                    .toList();
            whole = new GridWindow(axis(axes.get(0), positions.get(0)), axis(axes.get(1), positions.get(1)));
            List<String> mappingNotes = new ArrayList<>();
            GridMapping mapping = CfMapping.of(file, variable, axes.get(0).name(), mappingNotes::add);
            // Some files call their rotated axes lon and lat, in plain degrees.
            boolean rotated = mapping.isRotated()
                    && !(geographic && axes.get(0).text("units").orElse("").matches("(?i)degrees?_?e(ast)?"));
            if (geographic && !rotated) {
                whole = geographic(whole, mapping.isGeographic() ? mapping.primeMeridian() : 0);
                surface = new SourceGrid.Geographic();
            } else if (options.projection().isPresent()) {
                surface = new SourceGrid.Projected(options.projection().get());
            } else if (places.exist()) {
                surface = confirmed(whole, axes, mapping, read(places, whole));
            } else {
                notes.addAll(mappingNotes);
                surface = rotated ? rotated(whole, mapping) : projected(whole, axes, mapping);
            }
            if (surface instanceof SourceGrid.Projected || surface instanceof SourceGrid.Flat) {
                whole = inMetres(whole, axes);
            }
        }
        window = whole.around(options.region(), surface);
        GridWindow.checkFits("it has", window.points());
        grid = surface instanceof CurvilinearGrid mesh ? mesh.grid() : window.on(surface);
    }

    /** The longitude or latitude along a dimension, if the variable's coordinates attribute names one. */
    private static Optional<NetcdfReader.Entry> ownCoordinate(
            NetcdfReader file, NetcdfReader.Entry variable, String dimension) {
        return file.variables().stream()
                .filter(entry -> entry.dimensions().equals(List.of(dimension)) && CfPlaces.names(variable, entry))
                .filter(entry ->
                        Set.of(CfAxis.Role.LONGITUDE, CfAxis.Role.LATITUDE).contains(CfAxis.Role.of(entry)))
                .findFirst();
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

    private static CfAxis axis(NetcdfReader.Entry coordinate, int position) {
        CfAxis.Role role = CfAxis.Role.of(coordinate);
        double[] values = coordinate.read();
        return role == CfAxis.Role.LONGITUDE
                ? CfAxis.ofLongitudes(coordinate.name(), position, CfPlaces.degrees(coordinate, values))
                : CfAxis.of(
                        coordinate.name(),
                        position,
                        role == CfAxis.Role.LATITUDE ? CfPlaces.degrees(coordinate, values) : values);
    }

    private static GridWindow indices(NetcdfReader.Entry variable, CfPlaces places) {
        if (!places.exist()) {
            throw new InputException(
                    "it has neither longitude and latitude nor x and y. Use a file with its coordinates in it.");
        }
        int x = places.positions().get(0);
        int y = places.positions().get(1);
        GridWindow.checkFits("it has", (double) variable.shape()[x] * variable.shape()[y]);
        return new GridWindow(CfAxis.ofIndices(x, variable.shape()[x]), CfAxis.ofIndices(y, variable.shape()[y]));
    }

    private static GridWindow geographic(GridWindow whole, double primeMeridian) {
        if (Arrays.stream(whole.rows().values()).anyMatch(latitude -> Math.abs(latitude) > 90.001)) {
            throw new InputException("its latitudes go past 90 degrees. Mend its coordinates.");
        }
        CfAxis columns = whole.columns();
        double[] longitudes = Arrays.stream(columns.values())
                .map(value -> value + primeMeridian)
                .toArray();
        return new GridWindow(new CfAxis(columns.position(), longitudes, columns.order()), whole.rows());
    }

    private IntFunction<LonLat> read(CfPlaces places, GridWindow whole) {
        GridWindow.checkFits("it has", whole.points());
        return places.read(whole, entry -> slice(whole, entry, new int[entry.shape().length]));
    }

    private CurvilinearGrid curvilinear(GridWindow whole, IntFunction<LonLat> places) {
        CurvilinearGrid mesh = new CurvilinearGrid(
                whole.columns().values().length, whole.rows().values().length, places);
        if (mesh.estimatedNodes() > 0) {
            notes.add(mesh.estimatedNodes()
                    + " of its points have no longitude and latitude, and are placed by their neighbours");
        }
        return mesh;
    }

    private CurvilinearGrid rotated(GridWindow whole, GridMapping mapping) {
        GridWindow.checkFits("it has", whole.points());
        SourceGrid unrotated = whole.on(new SourceGrid.Geographic());
        UnaryOperator<LonLat> rotation = mapping.rotation();
        return curvilinear(whole, node -> rotation.apply(unrotated.place(node)));
    }

    /** The projections that a variable's grid mapping describes for axes in metres, the most reliable first. */
    public static List<Projection> projections(NetcdfReader file, NetcdfReader.Entry variable) {
        return CfMapping.of(file, variable, "x", note -> {}).read(1).projections();
    }

    /** The first description of the projection that the file's own longitudes and latitudes confirm, or else those. */
    private SourceGrid.Surface confirmed(
            GridWindow whole, List<NetcdfReader.Entry> axes, GridMapping mapping, IntFunction<LonLat> places) {
        if (!axes.get(0).text("units").orElse("").matches("(?i).*m(et(er|re)s?)?") || mapping.isRotated()) {
            return curvilinear(whole, places);
        }
        GridMapping.Reading reading = mapping.read(metres(axes.get(0)));
        for (Projection projection : reading.projections()) {
            SourceGrid.Surface surface = new SourceGrid.Projected(projection);
            if (agrees(inMetres(whole, axes).on(surface), places)) {
                return surface;
            }
        }
        if (!reading.projections().isEmpty()) {
            notes.add("its projection does not match its longitudes and latitudes, which are used");
        } else if (!reading.refusals().isEmpty()) {
            notes.add("its longitudes and latitudes are used, because "
                    + cause(reading.refusals().get(0)));
        }
        return curvilinear(whole, places);
    }

    /** The most reliable description of the projection; a flat plane if there is none. */
    private SourceGrid.Surface projected(GridWindow whole, List<NetcdfReader.Entry> axes, GridMapping mapping) {
        GridMapping.Reading reading =
                mapping.read(mapping.isDefined() && isAngle(axes.get(0)) ? 1 : metres(axes.get(0)));
        if (reading.projections().isEmpty()) {
            if (!reading.refusals().isEmpty()) {
                throw new InputException(
                        reading.refusals().get(0) + " The key crs, beside file, overrides the file's.");
            }
            return new SourceGrid.Flat();
        }
        List<SourceGrid> grids = reading.projections().stream()
                .map(map -> inMetres(whole, axes).on(new SourceGrid.Projected(map)))
                .toList();
        if (!grids.stream().allMatch(candidate -> agrees(candidate, grids.get(0)::place))) {
            notes.add(
                    "its grid mapping contradicts itself, and the whole definition is used; crs beside file overrides it");
        }
        reading.refusals()
                .forEach(refusal -> notes.add(
                        "its grid mapping contradicts itself or is partly unknown, and this part is not used: "
                                + cause(refusal)));
        reading.projections().get(0).datumNote().ifPresent(notes::add);
        return grids.get(0).surface();
    }

    /** A refusal without its remedy. */
    private static String cause(String refusal) {
        return refusal.replaceFirst("\\. [A-Z].*", "");
    }

    /** A satellite's view has scanning angles as its axes. */
    private static boolean isAngle(NetcdfReader.Entry axis) {
        return axis.text("units").orElse("").matches("(?i)(rad|deg).*");
    }

    private static GridWindow inMetres(GridWindow whole, List<NetcdfReader.Entry> axes) {
        return whole.scaled(metres(axes.get(0)), metres(axes.get(1)));
    }

    private static double metres(NetcdfReader.Entry axis) {
        String units = axis.text("units")
                .orElseThrow(() -> new InputException(axis.name() + " has no units. Give it \"m\" or \"km\"."));
        return InputException.at(axis.name(), () -> Dimension.LENGTH.factorFrom(units));
    }

    /** Whether the positions agree to within half a cell, at 17 nodes spread over the grid. */
    private static boolean agrees(SourceGrid candidate, IntFunction<LonLat> lonLats) {
        return IntStream.range(0, 17)
                .map(index ->
                        (int) ((Math.min((long) candidate.x().length * candidate.y().length, Integer.MAX_VALUE) - 1)
                                * index
                                / 16))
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
        return position == window.columns().position()
                || position == window.rows().position();
    }

    /** Reads one horizontal slice of a variable on this grid; {@code origin} has an index for each dimension. */
    double[] slice(NetcdfReader.Entry entry, int[] origin) {
        return slice(window, entry, origin);
    }

    /** Whether a dimension varies more slowly than both of the grid's, so that its slices follow each other in a box. */
    boolean precedes(int position) {
        return position < Math.min(window.columns().position(), window.rows().position());
    }

    /** Some slices in turn along a dimension that {@link #precedes} the grid's, in one read. */
    List<double[]> slices(NetcdfReader.Entry entry, int[] origin, int along, int count) {
        return slices(window, entry, origin, along, count);
    }

    private double[] slice(GridWindow part, NetcdfReader.Entry entry, int[] origin) {
        return slices(part, entry, origin, 0, 1).get(0);
    }

    private List<double[]> slices(GridWindow part, NetcdfReader.Entry entry, int[] origin, int along, int count) {
        int alongX = entry.dimensions().indexOf(dimensions.get(part.columns().position()));
        int alongY = entry.dimensions().indexOf(dimensions.get(part.rows().position()));
        if (alongX < 0 || alongY < 0 || alongX == alongY) {
            throw new InputException(entry.name()
                    + " does not lie over the same two dimensions as the field. Mend the file's coordinates.");
        }
        Rectangle box = part.stored();
        int[] corner = origin.clone();
        corner[alongX] = box.x;
        corner[alongY] = box.y;
        int[] shape = IntStream.range(0, origin.length)
                .map(position -> position == alongX
                        ? box.width
                        : position == alongY ? box.height : position == along ? count : 1)
                .toArray();
        double[] values = entry.read(corner, shape);
        int length = values.length / count;
        return IntStream.range(0, count)
                .mapToObj(index -> part.inNodeOrder(
                        count == 1 ? values : Arrays.copyOfRange(values, index * length, (index + 1) * length),
                        alongX > alongY))
                .toList();
    }
}
