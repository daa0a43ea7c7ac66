package org.nilas.io.input.grid.cf;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.geo.LonLat;
import org.nilas.io.input.grid.NetcdfReader;

/** The two-dimensional longitudes and latitudes of a NetCDF variable. */
final class CfPlaces {
    private static final LonLat NOWHERE = new LonLat(Double.NaN, Double.NaN);

    private final NetcdfReader.Entry variable;
    private final Consumer<String> notes;
    private final List<NetcdfReader.Entry> own;

    /** ROMS's lon_rho and lat_rho, if the variable lies on its u, v or psi points. */
    private final List<NetcdfReader.Entry> rho;

    CfPlaces(NetcdfReader file, NetcdfReader.Entry variable, Consumer<String> notes) {
        this.variable = variable;
        this.notes = notes;
        own = Stream.of(CfAxis.Role.LONGITUDE, CfAxis.Role.LATITUDE)
                .flatMap(role -> auxiliary(file, role).stream())
                .toList();
        rho = Stream.of("lon_rho", "lat_rho")
                .flatMap(name -> file.find(name).stream())
                .filter(entry ->
                        entry.shape().length == 2 && variable.shape().length >= 2 && (isShifted(1) || isShifted(2)))
                .toList();
    }

    /** Whether a variable's coordinates attribute names another. */
    static boolean names(NetcdfReader.Entry variable, NetcdfReader.Entry coordinate) {
        return Stream.of(variable.text("coordinates").orElse("").split("[\\s,]+", -1))
                .anyMatch(name -> name.substring(name.lastIndexOf('/') + 1).equals(coordinate.name()));
    }

    private Optional<NetcdfReader.Entry> auxiliary(NetcdfReader file, CfAxis.Role role) {
        List<NetcdfReader.Entry> found = file.variables().stream()
                .filter(entry -> entry.shape().length >= 2
                        && CfAxis.Role.of(entry) == role
                        && variable.dimensions().containsAll(entry.dimensions()))
                .sorted(Comparator.comparing((NetcdfReader.Entry entry) -> !names(variable, entry))
                        .thenComparing(entry -> !entry.inSameGroup(variable)))
                .toList();
        if (found.size() > 1 && !names(variable, found.get(0)) && found.get(1).inSameGroup(variable)) {
            notes.accept("its coordinates attribute names neither %s nor %s, and the first is used"
                    .formatted(found.get(0).name(), found.get(1).name()));
        }
        return found.stream().findFirst();
    }

    /** Whether the last dimension (1) or the one before it (2) lies between ROMS's rho points. */
    private boolean isShifted(int fromEnd) {
        return variable.dimensions()
                .get(variable.shape().length - fromEnd)
                .matches(fromEnd == 1 ? "xi_(u|psi)" : "eta_(v|psi)");
    }

    boolean exist() {
        return own.size() == 2 || rho.size() == 2;
    }

    /** The positions of x and y among the variable's dimensions. The last is x, unless the one before has a name like x or i. */
    List<Integer> positions() {
        List<String> all = (own.size() == 2 ? own.get(0) : variable).dimensions();
        List<String> names = all.subList(all.size() - 2, all.size());
        int first = names.get(0).matches("(?i)n?[xi](c|i?_.*)?") ? 0 : 1;
        return List.of(
                variable.dimensions().indexOf(names.get(first)),
                variable.dimensions().indexOf(names.get(1 - first)));
    }

    /** The place of each node, or NaN where the file has none; {@code slice} reads a coordinate in node order. */
    IntFunction<LonLat> read(GridWindow window, Function<NetcdfReader.Entry, double[]> slice) {
        if (own.size() == 2) {
            IntFunction<LonLat> places = places(own, slice);
            if (IntStream.range(0, (int) window.points())
                    .anyMatch(node -> places.apply(node).isKnown())) {
                return places;
            }
        }
        if (rho.size() < 2) {
            throw new InputException(
                    own.get(0).name() + " and " + own.get(1).name() + " hold no places. Mend the file's coordinates.");
        }
        notes.accept("its own points have no longitudes and latitudes, and are put midway between the rho points");
        return betweenRhoPoints(window);
    }

    /** Models mark the blocks of land that they leave out with a fill value, or with 0 or −1 in both coordinates. */
    private static IntFunction<LonLat> places(
            List<NetcdfReader.Entry> pair, Function<NetcdfReader.Entry, double[]> read) {
        double[] longitudes = degrees(pair.get(0), read.apply(pair.get(0)));
        double[] latitudes = degrees(pair.get(1), read.apply(pair.get(1)));
        long marked = IntStream.range(0, latitudes.length)
                .filter(node -> isMarker(longitudes[node], latitudes[node]))
                .count();
        // A regular grid may have a true node at each of the two.
        return node -> Math.abs(latitudes[node]) <= 90.001
                        && Math.abs(longitudes[node]) <= 720
                        && !(marked > 2 && isMarker(longitudes[node], latitudes[node]))
                ? new LonLat(longitudes[node], latitudes[node])
                : NOWHERE;
    }

    private static boolean isMarker(double longitude, double latitude) {
        return longitude == latitude && (latitude == 0 || latitude == -1);
    }

    /** A coordinate's values, which may be in radians, in degrees. */
    static double[] degrees(NetcdfReader.Entry coordinate, double[] values) {
        return coordinate.text("units").orElse("").startsWith("rad")
                ? Arrays.stream(values).map(Math::toDegrees).toArray()
                : values;
    }

    /** In ROMS, u point i lies between rho points i and i + 1, and likewise v along the rows. A cut-out may keep one more. */
    private IntFunction<LonLat> betweenRhoPoints(GridWindow window) {
        int height = rho.get(0).shape()[0];
        int width = rho.get(0).shape()[1];
        int columns = window.columns().values().length;
        int lacking = width - columns;
        int lackingRows = height - window.rows().values().length;
        if (Math.min(lacking, lackingRows) < 0
                || lacking > (isShifted(1) ? 1 : 0)
                || lackingRows > (isShifted(2) ? 1 : 0)
                || !Arrays.equals(rho.get(0).shape(), rho.get(1).shape())) {
            throw new InputException(
                    "its points have no longitudes and latitudes, and do not fit between those of lon_rho. "
                            + "Cut every dimension of the file alike.");
        }
        IntFunction<LonLat> centres = places(rho, NetcdfReader.Entry::read);
        double shiftX = isShifted(1) ? 0.5 : 0;
        double shiftY = isShifted(2) ? 0.5 : 0;
        return node -> {
            int column = window.columns().order()[node % columns];
            int row = window.rows().order()[node / columns];
            int left = Math.min(column, width - 2);
            int lower = Math.min(row, height - 2);
            IntFunction<LonLat> alongRow = line -> centres.apply(line * width + left)
                    .toward(centres.apply(line * width + left + 1), column + shiftX - left);
            return alongRow.apply(lower).toward(alongRow.apply(lower + 1), row + shiftY - lower);
        };
    }
}
