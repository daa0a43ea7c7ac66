package org.nilas.io.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Polygon;
import org.nilas.cli.Invocation;
import org.nilas.forcing.Domain;
import org.nilas.forcing.interpolation.Sites;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Land;
import org.nilas.geometry.Vector;
import org.nilas.io.input.grid.FileVariable;
import org.nilas.io.input.shape.Feature;
import org.nilas.testing.Needs;
import org.nilas.testing.Processes;
import org.nilas.testing.Trial;

/** Reads files as data centres publish them, and compares with other libraries. */
class ProducersFilesTest {
    /** Prints the name of each case, and then the longitude, latitude and value of some of its points. */
    private static final String ORACLE = """
            import sys, numpy, pyproj, xarray
            def opened(name, **options):
                return xarray.open_dataset(sys.argv[1] + "/" + name, **options)
            def show(case, values, lon, lat):
                values, lon, lat = (each.transpose(*values.dims).values.ravel() for each in xarray.broadcast(values, lon, lat))
                inside = (lat > 25) & (lat < 89.9)
                points = [numpy.flatnonzero(inside & kind) for kind in (numpy.isnan(values), abs(values) > 0.02, values == 0)]
                for point in numpy.concatenate([kind[:: len(kind) // 40 + 1] for kind in points]):
                    print(case, float(lon[point]), float(lat[point]), str(float(values[point])).replace("nan", "NaN"))
            new, old = opened("era5_new_cds.nc"), opened("era5_old_packed.nc")
            show("new", new.u10[5], new.longitude, new.latitude)
            show("old", old.v10[26], old.longitude, old.latitude)
            show("sst", old.sst[3], old.longitude, old.latitude)
            wind = opened("../arctic-2018-09/wind.nc").sel(time="2018-09-15T06:00")
            named = lambda name: next(each for each in wind.variables.values() if each.attrs.get("standard_name") == name)
            show("gfs", *(xarray.DataArray(named(name)) for name in ("northward_wind", "longitude", "latitude")))
            osi = opened("ice_conc_nh_ease2-250_cdr-v3p0_202001251200.nc")
            show("osi", osi.ice_conc[0] / 100, osi.lon, osi.lat)
            cdr = opened("seaice_conc_daily_nh_20211231_f17_v04r00.nc", decode_times=False)
            places = pyproj.Proj(cdr.projection.proj4text)(*numpy.meshgrid(cdr.xgrid.astype(float), cdr.ygrid.astype(float)), inverse=True)
            show("cdr", cdr.cdr_seaice_conc[0].where(cdr.cdr_seaice_conc[0] < 2), *(xarray.DataArray(each, dims=("y", "x")) for each in places))
            met = opened("Arctic20_1to5Feb_2016.nc")
            show("current", met.u.sel(depth=0)[2], met.longitude, met.latitude)
            show("deep", met.v.sel(depth=100)[4], met.longitude, met.latitude)
            show("cover", met.aice[1], met.longitude, met.latitude)
            start = opened("init_25km_NH.nc", group="data")
            show("thick", start.hice.where(start.hice < 1e30), start.longitude, start.latitude)
            """;

    private static final Projection MAP = Projection.of("EPSG:3413");
    private static final Domain DOMAIN = new Domain(
            new Extent(0, 0, 1, 1), Domain.Boundary.OPEN, Optional.of(MAP), Land.NONE, 1, OptionalDouble.empty());

    private static Map<String, List<double[]>> expected;

    @TempDir
    Path folder;

    private static List<double[]> expected(String name) {
        if (expected == null) {
            Processes.Result result = Processes.run(
                    Map.of("PYTHONWARNINGS", "ignore"),
                    Needs.python("xarray, netCDF4, pyproj"),
                    "-c",
                    ORACLE,
                    Needs.data("formats").toString());
            assertThat(result.exitCode()).as(result.output()).isZero();
            expected = result.output()
                    .lines()
                    .map(line -> line.split(" "))
                    .collect(Collectors.groupingBy(
                            words -> words[0],
                            Collectors.mapping(
                                    words -> Stream.of(words)
                                            .skip(1)
                                            .mapToDouble(Double::parseDouble)
                                            .toArray(),
                                    Collectors.toList())));
        }
        return expected.get(name);
    }

    private static FileVariable open(Path pattern, InputQuantity quantity, String units, Double level) {
        return FileVariable.open(
                FilePattern.expand(pattern),
                quantity,
                new ReadOptions(
                        Optional.empty(),
                        Optional.ofNullable(units),
                        Optional.empty(),
                        level == null ? OptionalDouble.empty() : OptionalDouble.of(level),
                        Optional.empty(),
                        Optional.empty()));
    }

    private static void assertValues(FileVariable variable, int slice, List<double[]> points, double tolerance) {
        double[] found = new Sites(
                        DOMAIN,
                        points.stream()
                                .map(point -> MAP.toMap(new LonLat(point[0], point[1])))
                                .map(point -> new Vector(point.x(), point.y()))
                                .toList())
                .sample(variable, slice);
        Assertions.assertArrayEquals(
                points.stream().mapToDouble(point -> point[2]).toArray(), found, tolerance);
    }

    /** Coordinates in single precision put a point up to a ten-thousandth of a cell off its node, which sets the tolerance. */
    @ParameterizedTest
    @CsvSource({
        "new, era5_new_cds.nc, WIND_U, 5, , ",
        "old, era5_old_packed.nc, WIND_V, 26, , ",
        "sst, era5_old_packed.nc, WATER_TEMPERATURE, 3, , ",
        "gfs, gfs.t*, WIND_V, 1, , ",
        "osi, ice_conc_nh_*.nc, CONCENTRATION, 0, , ",
        "cdr, seaice_conc_daily_*.nc, CONCENTRATION, 0, , ",
        "current, Arctic20_*.nc, CURRENT_U, 2, , ",
        "deep, Arctic20_*.nc, CURRENT_V, 4, , 100",
        "cover, Arctic20_*.nc, CONCENTRATION, 1, , ",
        "thick, init_25km_NH.nc, THICKNESS, 0, m, "
    })
    void valuesAreThoseThatXarrayReads(
            String name, String pattern, InputQuantity quantity, int slice, String units, Double level) {
        assertThat(expected(name)).hasSizeGreaterThan(30);
        assertValues(open(Needs.data("formats").resolve(pattern), quantity, units, level), slice, expected(name), 2e-4);
    }

    /** The expected times are from ncdump -t and grib_ls. */
    @ParameterizedTest
    @CsvSource({
        "gfs.t*, WIND_U, 2018-09-15T06:00:00Z",
        "ice_conc_nh_*.nc, CONCENTRATION, 2020-01-25T12:00:00Z",
        "seaice_conc_daily_*.nc, CONCENTRATION, 2021-12-31T00:00:00Z",
        "Arctic20_*.nc, CURRENT_U, 2016-02-05T12:00:00Z",
        "era5_new_cds.nc, WIND_U, 2025-11-04T23:00:00Z",
        "era5_old_packed.nc, WIND_U, 2022-01-27T12:00:00Z"
    })
    void theLastTimeIsTheFilesOwn(String pattern, InputQuantity quantity, Instant last) {
        assertThat(open(Needs.data("formats").resolve(pattern), quantity, null, null)
                        .times())
                .endsWith(last);
    }

    @ParameterizedTest
    @ValueSource(strings = {"packingType=grid_jpeg", "edition=1", "swapScanningLat=1"})
    void gribThatEcCodesHasRepackedIsTheSame(String change) {
        Path file = folder.resolve("wind");
        Path source = Needs.data("formats/gfs.t06z.pgrb2.1p00.f000.2018091506");
        assertThat(Processes.run(
                                Map.of(),
                                "sh",
                                "-c",
                                "$0 -r -s packingType=grid_simple $1 $2.simple && $0 -s $3 $2.simple $2",
                                Needs.tool("grib_set"),
                                source.toString(),
                                file.toString(),
                                change)
                        .exitCode())
                .isZero();
        FileVariable wind = open(file, InputQuantity.WIND_V, null, null);
        assertThat(wind.times()).containsExactly(Instant.parse("2018-09-15T06:00:00Z"));
        assertValues(wind, 0, expected("gfs"), 0.01);
    }

    /** The expected positions and values are from GDAL. */
    @Test
    void theSeaIceIndexIsInThousandthsWithoutItsFlags() {
        FileVariable ice =
                open(Needs.data("formats/N_20250110_concentration_v3.0.tif"), InputQuantity.CONCENTRATION, null, null);
        assertValues(
                ice,
                0,
                List.of(
                        new double[] {20.885801, 76.782084, 0.268},
                        new double[] {23.886500, 77.554017, 0.708},
                        new double[] {142.696052, 85.693672, 1.0},
                        new double[] {10.370742, 65.005689, 0.0},
                        new double[] {65.302628, 57.293667, Double.NaN}),
                1e-4);
        assertThat(Arrays.stream(ice.read(0)).filter(Double::isNaN).count()).isEqualTo(44 + 5052 + 63_212 + 235);
        assertThat(ice.notes()).singleElement().asString().contains("Sea Ice Index");
    }

    /** The expected rings and area are from GDAL. This file has the latitude first, and outlines the water. */
    @Test
    void theShapefileOfTheBohaiIsItsSea() {
        Path file = Needs.data("formats/landedge.shp");
        List<Polygon> polygons =
                Feature.read(file, true, note -> {}, Feature::polygons).get(0);
        assertThat(polygons.stream()
                        .mapToInt(polygon -> 1 + polygon.getNumInteriorRing())
                        .sum())
                .isEqualTo(43);
        assertThat(polygons.stream().mapToDouble(Polygon::getArea).sum()).isCloseTo(18.58496856904852, within(1e-9));
        Trial bay = new Trial(folder)
                .set(
                        "domain.crs = 'EPSG:32651'",
                        "domain.extent = [1e5, 4.2e6, 4.6e5, 4.56e6]",
                        "domain.resolution = '30 km'");
        assertThat(Invocation.of("check", bay.write(), "--set", "domain.coast=" + file)
                        .done())
                .contains("latitude first", "give it as domain.sea");
        Domain domain = bay.set("domain.sea = '" + file + "'").plan().source().domain();
        assertThat(Stream.of(new LonLat(121.3, 40.2), new LonLat(119.5, 40.5))
                        .map(domain.projection().orElseThrow()::toMap)
                        .map(point -> domain.land().covers(new Vector(point.x(), point.y()))))
                .containsExactly(false, true);
    }

    @Test
    void checkSaysWhatItUnderstoodAndWhichKeySettlesTheRest() {
        Path formats = Needs.data("formats");
        Trial trial = new Trial(folder)
                .set(
                        "domain.crs = 'EPSG:3413'",
                        "domain.extent = [-6e5, -2e5, 2e5, 6e5]",
                        "domain.resolution = '100 km'",
                        "time.start = 2018-09-15T00:00:00Z",
                        "time.duration = '6 h'",
                        "wind.file = '" + formats + "/gfs.t*'",
                        "ice.concentration.file = '" + formats + "/seaice_conc_daily*'",
                        "ice.thickness.file = '" + formats + "/init_25km_NH.nc'");
        Invocation.of("check", trial.write()).refused(2, "hice", "units = \"m\"");
        assertThat(Invocation.of("check", trial.set("ice.thickness.units = 'm'").write())
                        .done())
                .contains(
                        "wind.u: 0.2.2 in m/s at height 10 from gfs.t00z",
                        "360 by 181 points",
                        "2 times from 2018-09-15 00:00 to 2018-09-15 06:00",
                        "m/s over 100% of the domain's sea",
                        "data/hice in m",
                        "154 by 121 points of a curvilinear grid",
                        "contradicts itself");
        Invocation.of(
                        "check",
                        trial.set("ocean.file = '" + formats + "/init_25km_NH.nc'", "ocean.units = 'm/s'")
                                .write())
                .refused(2, "ocean.axes is needed");
        Invocation.of(
                        "check",
                        trial.set("wind.file = '" + formats + "/Arctic20*'").write())
                .refused(2, "which variable is the wind u");
    }
}
