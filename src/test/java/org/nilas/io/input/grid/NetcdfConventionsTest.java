package org.nilas.io.input.grid;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geometry.Vector;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.ReadOptions;
import org.nilas.model.Snapshot;
import org.nilas.testing.Measures;
import org.nilas.testing.NetcdfFixture;
import org.nilas.testing.Platform;
import org.nilas.testing.Trial;

/** The same wind, saved under many NetCDF conventions, must give the same drift as its formula. */
class NetcdfConventionsTest {
    private static final Projection OTHER =
            Projection.of("+proj=stere +lat_0=90 +lat_ts=60 +lon_0=58 +a=6371000 +b=6371000");
    private static final double[] HOURS = {0, 6, 12};
    private static final String SINCE = "hours since 2020-03-01";

    private static List<Snapshot> expected;

    @TempDir
    Path folder;

    /** Solid-body rotation about the axis through 45W on the equator, so the wind crosses the pole. */
    private static Vector wind(LonLat place, double hours) {
        double turned = Math.toRadians(place.longitude() + 45);
        return new Vector(Math.cos(turned) * Math.sin(Math.toRadians(place.latitude())), -Math.sin(turned))
                .times(10 + hours);
    }

    private static LonLat lonLat(Map<String, Double> at) {
        return new LonLat(at.get("lon"), at.get("lat"));
    }

    private static NetcdfFixture globe(double west, double firstLatitude, double step) {
        return new NetcdfFixture()
                .axis("lon", "degrees_east", NetcdfFixture.range(west, 2, 180))
                .axis("lat", "degrees_north", NetcdfFixture.range(firstLatitude, step, 11));
    }

    private static NetcdfFixture both(
            NetcdfFixture file, String order, Function<Map<String, Double>, Vector> velocity, Object... attributes) {
        return file.variable("u10", order, at -> velocity.apply(at).x(), attributes)
                .variable("v10", order, at -> velocity.apply(at).y(), attributes);
    }

    private void timed(String units, String calendar, double first, double perHour) {
        both(
                        globe(0, 80, 1)
                                .axis(
                                        "time",
                                        units,
                                        Arrays.stream(HOURS)
                                                .map(hours -> first + perHour * hours)
                                                .toArray(),
                                        "calendar",
                                        calendar),
                        "time lat lon",
                        at -> wind(lonLat(at), (at.get("time") - first) / perHour),
                        "units",
                        "m/s")
                .write(folder.resolve("wind.nc"));
    }

    /** On the other map, east is at an angle of longitude − 58° from x. */
    private static NetcdfFixture onOtherMap(double turn, String x, String y, Object... attributes) {
        Function<Map<String, Double>, LonLat> place = at -> {
            Vector point = new Vector(at.get(x), at.get(y)).rotate(Vector.heading(turn));
            return OTHER.toEarth(point.x(), point.y());
        };
        NetcdfFixture file = new NetcdfFixture()
                .axis("time", SINCE, HOURS)
                .axis(x, "m", NetcdfFixture.range(-1.01e6, 1e5, 21))
                .axis(y, "m", NetcdfFixture.range(-1.02e6, 1e5, 21))
                .variable("nav_lon", y + " " + x, at -> place.apply(at).longitude())
                .variable("nav_lat", y + " " + x, at -> place.apply(at).latitude());
        return both(
                file,
                "time " + y + " " + x,
                at -> wind(place.apply(at), at.get("time"))
                        .rotate(Vector.heading(Math.toRadians(place.apply(at).longitude() - 58) - turn)),
                attributes);
    }

    private static void saveInKnots(Path file) {
        globe(-180, 90, -1)
                .axis("time", SINCE, new double[] {12, 6, 0})
                .shorts(
                        "east",
                        "lon time lat",
                        at -> 500 * wind(lonLat(at), at.get("time")).x() / 0.514444,
                        "units",
                        "knots",
                        "scale_factor",
                        0.002,
                        "standard_name",
                        "eastward_wind")
                .shorts(
                        "north",
                        "lat lon time",
                        at -> 500 * (wind(lonLat(at), at.get("time")).y() / 0.514444 - 3),
                        "units",
                        "kt",
                        "scale_factor",
                        0.002,
                        "add_offset",
                        3.0,
                        "standard_name",
                        "northward_wind")
                .write(file);
    }

    /** Writes the files, and returns the keys that they need. */
    private List<String> save(String variant) {
        Path file = folder.resolve("wind.nc");
        switch (variant) {
            case "knots, packed, turned round" -> saveInKnots(file);
            case "no leap years" -> timed("days since 2000-01-01", "noleap", 20 * 365 + 59, 1.0 / 24);
            case "all leap years" -> timed("days since 2019-01-01", "all_leap", 366 + 60, 1.0 / 24);
            case "360 days" -> timed("days since 2020-01-01", "360_day", 60 * 360.0 / 366, 360.0 / 366 / 24);
            case "julian" -> timed("minutes since 2020-02-17 00:00", "julian", 0, 60);
            case "since the year 1" -> timed("hours since 1-1-1 00:00:0.0", "standard", 24 * 737_486.0, 1);
            case "in a zone" -> timed("seconds since 2020-03-01 08:00:00 +08:00", "gregorian", 0, 3600);
            case "pressure levels" ->
                both(
                                globe(0, 80, 1)
                                        .axis("time", SINCE, HOURS)
                                        .axis("level", "hPa", new double[] {500, 1000, 850}),
                                "time level lat lon",
                                at -> wind(lonLat(at), at.get("time")).times(1000 / at.get("level")),
                                "units",
                                "m/s")
                        .write(file);
            case "two versions of ERA5" ->
                both(
                                globe(0, 80, 1).axis("time", SINCE, HOURS).axis("expver", "1", new double[] {1, 5}),
                                "time expver lat lon",
                                at -> wind(lonLat(at), at.get("time"))
                                        .times((at.get("expver") == 1) == (at.get("time") < 7) ? 1 : Double.NaN),
                                "units",
                                "m s**-1")
                        .write(file);
            case "a file for each time and component" -> {
                Arrays.stream(HOURS)
                        .forEach(hours -> List.of("u10", "v10")
                                .forEach(name -> globe(0, 80, 1)
                                        .variable("valid_time", "", at -> hours, "units", SINCE)
                                        .variable(
                                                name,
                                                "lat lon",
                                                at -> name.equals("u10")
                                                        ? wind(lonLat(at), hours)
                                                                .x()
                                                        : wind(lonLat(at), hours)
                                                                .y(),
                                                "units",
                                                "m/s")
                                        .write(folder.resolve(name + "-" + (int) hours + ".nc"))));
                return List.of("wind.file = ['v10-*.nc', 'u10-{6,0}.nc', 'u10-12.nc']");
            }
            default -> {
                return saveAlongAxes(variant, file);
            }
        }
        return List.of();
    }

    private static List<String> saveAlongAxes(String variant, Path file) {
        switch (variant) {
            case "along a map" ->
                onOtherMap(0, "x", "y", "grid_mapping", "map")
                        .variable("map", "", at -> 0, "proj4", OTHER.name())
                        .write(file);
            case "along a map that is wrong" ->
                onOtherMap(0, "x", "y", "grid_mapping", "crs").polarMapping().write(file);
            case "along a curvilinear grid" -> onOtherMap(0.7, "ni", "nj").write(file);
            default -> throw new IllegalArgumentException(variant);
        }
        return List.of("wind.axes = 'grid'", "wind.units = 'M/S'");
    }

    private List<Snapshot> drift(Stream<String> keys) {
        return new Trial(folder)
                .set(
                        "domain.crs = 'EPSG:3413'",
                        "domain.extent = [-5e5, -5e5, 5e5, 5e5]",
                        "time.start = 2020-03-01T03:00:00Z",
                        "time.duration = '6 h'",
                        "time.step = 300")
                .floe(
                        new GeometryFactory()
                                .createPolygon(Stream.of(
                                                new Coordinate(20, 87),
                                                new Coordinate(20.5, 87),
                                                new Coordinate(20, 87.02),
                                                new Coordinate(20, 87))
                                        .toArray(Coordinate[]::new)),
                        0,
                        0,
                        0)
                .set(keys.toArray(String[]::new))
                .run(Platform.REFERENCE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "knots, packed, turned round",
                "no leap years",
                "all leap years",
                "360 days",
                "julian",
                "since the year 1",
                "in a zone",
                "pressure levels",
                "two versions of ERA5",
                "a file for each time and component",
                "along a map",
                "along a map that is wrong",
                "along a curvilinear grid"
            })
    void everyWayOfSavingItGivesOneTrajectory(String variant) {
        if (expected == null) {
            expected = drift(Stream.of(
                    "wind.axes = 'east-north'",
                    "wind.u = '(13 + t / 3600) * cos(radians(lon + 45)) * sin(radians(lat))'",
                    "wind.v = '-(13 + t / 3600) * sin(radians(lon + 45))'"));
        }
        List<Snapshot> found = drift(Stream.concat(Stream.of("wind.file = 'wind.nc'"), save(variant).stream()));
        assertThat(expected.get(8)
                        .position(0)
                        .minus(expected.get(0).position(0))
                        .length())
                .isGreaterThan(5000);
        assertThat(Measures.noted(
                        "metres apart, " + variant,
                        Measures.largest(IntStream.range(0, 9)
                                .mapToDouble(frame -> found.get(frame)
                                        .position(0)
                                        .minus(expected.get(frame).position(0))
                                        .length()))))
                .isLessThan(1);
    }

    /** The expected position is from PROJ, for the CORDEX Europe grid. */
    @Test
    void aRotatedGridLiesWhereProjPutsIt() {
        Path file = new NetcdfFixture()
                .axis("rlon", "degrees", new double[] {-10, 5})
                .axis("rlat", "degrees", new double[] {3, 20})
                .variable("pole", "", at -> 0, "grid_north_pole_longitude", -162.0, "grid_north_pole_latitude", 39.25)
                .variable("siconc", "rlat rlon", at -> 1, "grid_mapping", "pole")
                .write(folder.resolve("ice.nc"));
        assertThat(FileVariable.open(List.of(file), InputQuantity.CONCENTRATION, ReadOptions.NONE)
                        .grid()
                        .place(2)
                        .distanceTo(new LonLat(-8.9705490, 68.9127717)))
                .isLessThan(1);
    }
}
