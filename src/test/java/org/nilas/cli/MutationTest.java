package org.nilas.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.nilas.fault.Limit;
import org.nilas.testing.Needs;
import org.nilas.testing.NetcdfFixture;
import org.nilas.testing.Trial;

/** Whatever is done to a case or its files, it is read, or refused in one line; and soon. Set nilas.mutations for more. */
class MutationTest {
    private static final int MUTATIONS = Integer.getInteger("nilas.mutations", 40);
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private static final List<String> VALUES = List.of(
            "0",
            "-1",
            "1e-30",
            "1e17",
            "nan",
            "inf",
            "true",
            "''",
            "'x'",
            "'1/0'",
            "'2 km'",
            "[]",
            "[1]",
            "[[], 'a']",
            "{}",
            "{ file = '.' }",
            "{ file = '*' }",
            "'\u001b[2J'",
            "1979-05-27",
            "9999-12-31T23:59:59Z",
            "'log(-y)'",
            "9223372036854775807",
            "'" + "(".repeat(900) + "'",
            "[".repeat(20_000));

    private static final List<String> CASE = List.of(
            "seed = 1",
            "time.start = 2000-01-01",
            "time.duration = '1 h'",
            "time.step = 'auto'",
            "domain.extent = [0, 0, 2e4, 2e4]",
            "domain.resolution = '4 km'",
            "domain.coriolis = 1e-4",
            "domain.boundary = 'wall'",
            "define.half = 'x / 4e4'",
            "ice.concentration = '0.4 + half'",
            "ice.thickness = 1",
            "ice.u = 0",
            "ice.density = 900",
            "ice.snow = 0",
            "wind.u = 5",
            "wind.drag = 1e-3",
            "ocean.v = 0.1",
            "dem.stiffness = 1e3",
            "dem.bonds.gap = 5",
            "continuum.strength = 1e4",
            "continuum.substeps = 'auto'",
            "sph.support = 3",
            "pic.particles_per_side = 2",
            "thermodynamics.layers = 3",
            "thermodynamics.step = '1 h'",
            "air.temperature = 250",
            "air.latitude = 70",
            "tide.depth = 20",
            "tide.open = ['west']",
            "tide.M2 = [1, 0]",
            "tide.spin_up = 0",
            "tracer.initial = 'x > 1e4'",
            "stations.A = [5e3, 5e3]",
            "output.every = '1 h'",
            "output.resolution = 4e3");

    @TempDir
    Path folder;

    private static void assertReadOrRefused(String mutation, Object... arguments) {
        Invocation result = Assertions.assertTimeoutPreemptively(PATIENCE, () -> Invocation.of(arguments), mutation);
        assertThat(result.exitCode()).as(mutation + "\n" + result.err()).isIn(0, 2);
        assertThat(result.err()).as(mutation).matches("(nilas: [^\\p{Cntrl}]+\\R)?");
    }

    @ParameterizedTest
    @ValueSource(strings = {"dem", "sph", "pic", "fd", "dip", "column", "tide"})
    void aCaseWithAnyValueAnywhere(String method) {
        Random random = new Random(method.hashCode());
        for (int trial = 0; trial < MUTATIONS; trial++) {
            String change = CASE.get(random.nextInt(CASE.size())).replaceFirst("= .*", "= ")
                    + VALUES.get(random.nextInt(VALUES.size()));
            assertReadOrRefused(
                    change.substring(0, Math.min(80, change.length())),
                    "check",
                    new Trial(folder)
                            .set("method = '" + method + "'")
                            .set(CASE.toArray(String[]::new))
                            .set(change)
                            .write());
        }
    }

    /** Returns the key that names the file. */
    private String save(String name) throws IOException {
        Path file = folder.resolve(name);
        switch (name) {
            case "wind.nc" ->
                new NetcdfFixture()
                        .axis("time", "hours since 2018-09-15", new double[] {0, 6})
                        .axis("y", "km", new double[] {-500, 500})
                        .axis("x", "km", new double[] {-500, 500})
                        .polarMapping()
                        .shorts(
                                "a",
                                "time y x",
                                at -> 3,
                                "units",
                                "m/s",
                                "standard_name",
                                "x_wind",
                                "grid_mapping",
                                "crs",
                                "scale_factor",
                                2.0)
                        .shorts(
                                "b",
                                "time y x",
                                at -> 3,
                                "units",
                                "m/s",
                                "standard_name",
                                "y_wind",
                                "grid_mapping",
                                "crs")
                        .write(file);
            case "wind.csv" ->
                Files.writeString(
                        file,
                        "A station\ntime (UTC+1);speed (kn);direction\n15.09.2018 00:00;12,5;NW\n\"2018-09-16\";3;270\n");
            case "land.geojson", "floes.geojson" -> Files.writeString(file, """
                {"type":"Feature","properties":{"u":0.1},"geometry":{"type":"MultiPolygon","coordinates":[[[[10,89.5],[50,89.5],[30,89.6],[30,89.8],[10,89.5]]]]}}""");
            case "floes.png" -> {
                BufferedImage image = new BufferedImage(12, 12, BufferedImage.TYPE_BYTE_GRAY);
                image.createGraphics().fillOval(2, 2, 8, 8);
                ImageIO.write(image, "png", file.toFile());
                return "ice.image_extent = [0, 0, 1e4, 1e4]\nice.floes";
            }
            case "ice.nc" ->
                Files.write(
                        file, Files.readAllBytes(Needs.data("formats/seaice_conc_daily_nh_20211231_f17_v04r00.nc")));
            case "ice.tif" ->
                Files.write(file, Files.readAllBytes(Needs.data("formats/N_20250110_concentration_v3.0.tif")));
            case "wind.grib" ->
                Files.write(file, Files.readAllBytes(Needs.data("formats/gfs.t00z.pgrb2.1p00.f000.2018091500")));
            case "land.shp" -> Files.write(file, Files.readAllBytes(Needs.data("formats/landedge.shp")));
            default -> throw new IllegalArgumentException(name);
        }
        return Map.of(
                        "wind",
                        "wind.file",
                        "land",
                        "domain.coast",
                        "floes",
                        "ice.floes",
                        "ice",
                        "ice.concentration.file")
                .get(name.split("\\.")[0]);
    }

    /** Mostly near the start, where the headers are. */
    private static byte[] mutated(byte[] whole, Random random) {
        int place = (int) (whole.length * Math.pow(random.nextDouble(), whole.length < 5000 ? 1 : 8));
        if (random.nextInt(6) == 0) {
            return Arrays.copyOf(whole, place);
        }
        byte[] bytes = whole.clone();
        bytes[place] = random.nextBoolean() ? (byte) random.nextInt(256) : whole[random.nextInt(whole.length)];
        return bytes;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "wind.nc",
                "wind.csv",
                "wind.grib",
                "land.geojson",
                "land.shp",
                "floes.geojson",
                "floes.png",
                "ice.nc",
                "ice.tif"
            })
    void aFileWithAnyByteChangedOrCutShort(String name) throws IOException {
        Path source = new Trial(folder)
                .save(
                        "case.toml",
                        "time.start = 2018-09-15\ntime.duration = 0\ndomain.crs = 'EPSG:3413'\ndomain.extent = [-2e5, -2e5, 2e5, 2e5]\ndomain.resolution = 1e5\n"
                                + save(name) + " = '" + name + "'");
        Invocation.of("check", source).done();
        byte[] whole = Files.readAllBytes(folder.resolve(name));
        Random random = new Random(name.hashCode());
        for (int trial = 0; trial < MUTATIONS / 2; trial++) {
            Files.write(folder.resolve(name), mutated(whole, random));
            assertReadOrRefused(name + ", mutation " + trial, "check", source);
        }
    }

    static Stream<List<String>> excesses() {
        return Stream.of(
                List.of("floes", "domain.resolution=1"),
                List.of("cells", "method=fd", "domain.resolution=1"),
                List.of("particles", "method=pic", "domain.resolution=40", "pic.particles_per_side=64"),
                List.of("frames", "output.every=1e-4"),
                List.of("characters in a formula", "wind.u=" + "x+".repeat(1001) + "x"),
                List.of("levels of nesting", "wind.u=" + "-".repeat(300) + "x"),
                Stream.concat(
                                Stream.of("operations in a formula", "define.a0=x"),
                                IntStream.range(0, 40)
                                        .mapToObj(level -> "define.a%d=a%d*a%d".formatted(level + 1, level, level)))
                        .toList(),
                List.of("has no meaning in a formula", "wind.u=x; system('rm')"),
                List.of("there is no function", "wind.u=exec(x)"));
    }

    @ParameterizedTest
    @MethodSource("excesses")
    void whatIsPastALimitIsRefused(List<String> words) {
        Invocation.of(
                        "check",
                        new Trial(folder)
                                .set("domain.extent = [0, 0, 2e4, 2e4]")
                                .write(),
                        words.stream()
                                .skip(1)
                                .flatMap(change -> Stream.of("--set", change))
                                .toArray())
                .refused(2, words.get(0));
    }

    @Test
    void aHugeFileOrOutlineIsRefused() throws IOException {
        try (RandomAccessFile sparse =
                new RandomAccessFile(folder.resolve("huge.csv").toFile(), "rw")) {
            sparse.setLength(Limit.FILE_BYTES.most() + 1);
        }
        Invocation.of("check", folder.resolve("huge.csv")).refused(2, "bytes in a case file");
        Invocation.of(
                        "check",
                        new Trial(folder)
                                .set("domain.extent = [0, 0, 1, 1]", "wind.file = 'huge.csv'")
                                .write())
                .refused(2, "bytes in a table");
        Polygon disc =
                (Polygon) new GeometryFactory().createPoint(new Coordinate()).buffer(1000, 6000);
        Invocation.of("check", new Trial(folder).floe(disc, 0, 0, 0).write()).refused(2, "vertices in one floe");
    }
}
