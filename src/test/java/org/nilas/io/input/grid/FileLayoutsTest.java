package org.nilas.io.input.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.nilas.io.input.grid.GridCases.HOURS;
import static org.nilas.io.input.grid.GridCases.arctic;
import static org.nilas.io.input.grid.GridCases.open;
import static org.nilas.io.input.grid.GridCases.tool;
import static org.nilas.io.input.grid.GridCases.trial;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nilas.fault.InputException;
import org.nilas.geo.LonLat;
import org.nilas.io.input.InputQuantity;
import org.nilas.model.Variable;
import org.nilas.testing.GribFixture;
import org.nilas.testing.Measures;
import org.nilas.testing.NetcdfFixture;
import org.nilas.testing.Platform;

/** The formats on disk: each gives the same field, and each is refused when it is cut short. */
class FileLayoutsTest {
    private static final List<String> LAYOUTS = List.of(
            "classic",
            "64-bit-offset",
            "cdf5",
            "records",
            "nc4",
            "hdf5-latest",
            "grib1 grid_simple",
            "grib2 grid_simple",
            "grib2 grid_ccsds",
            "grib2 grid_jpeg");

    @TempDir
    Path folder;

    /** Saves a wind at two times. Its values are multiples of 1/64, which every layout holds exactly. */
    private Path save(String layout, long seed) throws IOException {
        Random random = new Random(seed);
        double[][] fields = Stream.generate(() -> random.ints(GribFixture.ARCTIC_POINTS, -640, 640)
                        .mapToDouble(count -> count / 64.0)
                        .toArray())
                .limit(4)
                .toArray(double[][]::new);
        Path file = folder.resolve(layout);
        if (layout.startsWith("grib")) {
            GribFixture grib = new GribFixture("regular_ll_sfc_" + layout.substring(0, 5))
                    .set(GribFixture.ARCTIC + ", dataDate=20210201, dataTime=0, bitsPerValue=16");
            IntStream.range(0, 4)
                    .forEach(index -> grib.set("paramId=" + (165 + index % 2) + ", step=" + index / 2)
                            .message(fields[index]));
            tool(
                    "grib_set",
                    "-r",
                    "-s",
                    "packingType=" + layout.substring(6),
                    grib.write(folder.resolve("simple")),
                    file);
            return file;
        }
        Function<Integer, ToDoubleFunction<Map<String, Double>>> component = index -> at -> fields[
                index + 2 * at.get("time").intValue()][(int) ((90 - at.get("lat")) / 5 * 36 + at.get("lon") / 10)];
        Path plain = arctic().axis("time", HOURS, new double[] {0, 1})
                .shorts(
                        "u10",
                        "time lat lon",
                        at -> 64 * component.apply(0).applyAsDouble(at),
                        "units",
                        "m/s",
                        "scale_factor",
                        1 / 64f)
                .variable("v10", "time lon lat", component.apply(1), "units", "m/s")
                .write(folder.resolve("plain"));
        switch (layout) {
            case "records" ->
                tool(
                        "ncgen",
                        "-k",
                        "cdf5",
                        "-o",
                        file,
                        Files.writeString(
                                folder.resolve("cdl"),
                                tool("ncdump", plain).replace("time = 2 ;", "time = UNLIMITED ;")));
            case "hdf5-latest" -> tool("h5repack", "--latest", save("nc4", seed), file);
            case "nc4" -> tool("nccopy", "-k", layout, "-d1", plain, file);
            default -> tool("nccopy", "-k", layout, plain, file);
        }
        return file;
    }

    private double[] run(Path wind) {
        return trial(folder)
                .set("wind.file = '" + wind + "'", "time.duration = '1 h'", "ice.concentration = 0.5")
                .last(Platform.REFERENCE)
                .get(Variable.CELL_U);
    }

    @Test
    void everyLayoutGivesTheSameRun() throws IOException {
        long seed = 1;
        double[] expected = run(save(LAYOUTS.get(0), seed));
        assertThat(Measures.largest(Arrays.stream(expected))).isGreaterThan(0.005);
        for (String layout : LAYOUTS.subList(1, LAYOUTS.size())) {
            assertThat(run(save(layout, seed))).as(layout).containsExactly(expected, within(1e-9));
        }
    }

    @Test
    void aChunkOfSeveralTimesIsReadOnceAndGivesEachInAnyOrder() throws IOException {
        Path plain = arctic().axis("time", HOURS, NetcdfFixture.range(0, 1, 7))
                .variable("u10", "time lat lon", at -> at.get("time") + at.get("lon") / 100, "units", "m/s")
                .write(folder.resolve("plain"));
        Path chunked = folder.resolve("chunked");
        tool("nccopy", "-k", "nc4", "-d1", "-M0", "-c", "time/3,lat/4,lon/20", plain, chunked);
        FileVariable expected = open(plain, InputQuantity.WIND_U);
        FileVariable wind = open(chunked, InputQuantity.WIND_U);

        for (int slice : new int[] {4, 6, 5, 5, 1, 0, 2, 3}) {
            assertThat(wind.read(slice)).isEqualTo(expected.read(slice));
        }
        Files.delete(chunked);
        assertThat(wind.read(4)).isEqualTo(expected.read(4));
        assertThat(wind.read(5)).isEqualTo(expected.read(5));
    }

    @Test
    void everyLayoutIsRefusedWhenCutShort() throws IOException {
        Random random = new Random(3);
        for (String layout : LAYOUTS) {
            byte[] whole = Files.readAllBytes(save(layout, 3));
            for (int length : IntStream.concat(IntStream.of(whole.length - 5), random.ints(12, 9, whole.length - 5))
                    .toArray()) {
                Path cut = Files.write(folder.resolve("cut"), Arrays.copyOf(whole, length));
                assertThatThrownBy(() -> open(cut, InputQuantity.WIND_U), "%s at %d", layout, length)
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining("cut short");
            }
        }
    }

    /** Calm, smooth, rough and missing stretches bring out each of the coder's options. */
    @ParameterizedTest
    @CsvSource({"4, 8, 3", "8, 16, 128", "12, 32, 128", "16, 32, 2", "24, 64, 128"})
    void ccsdsGivesWhatEcCodesReads(int bits, int blockSize, int interval) {
        Random random = new Random(bits);
        double[] values = new double[8192];
        Arrays.setAll(values, point -> switch (point / 1024) {
            case 0, 1, 2 -> point == 700 ? 6 : 5;
            case 3 -> 5 + (random.nextInt(8) == 0 ? 16.0 / (1 << bits) : 0);
            case 4 -> 5 + Math.sin(point / 50.0);
            case 5 -> random.nextInt(3) == 0 ? 9999 : 1;
            default -> 15 * random.nextDouble();
        });
        Path simple = new GribFixture("regular_gg_sfc_grib2")
                .set("paramId=167, bitmapPresent=1, bitsPerValue=" + bits)
                .message(values)
                .write(folder.resolve("simple"));
        Path packed = folder.resolve("packed");
        tool(
                "grib_set",
                "-r",
                "-s",
                "packingType=grid_ccsds,ccsdsBlockSize=%d,ccsdsRsi=%d".formatted(blockSize, interval),
                simple,
                packed);
        assertThat(tool("grib_get", "-p", "packingType", packed)).contains("ccsds");
        assertIsAsEcCodesReads(packed);
    }

    @ParameterizedTest
    @CsvSource({"1, grid_simple", "2, grid_simple", "2, grid_ccsds"})
    void aReducedGaussianGridLiesWhereEcCodesPutsIt(int edition, String packing) {
        String sample = "reduced_gg_pl_32_grib" + edition;
        Path blank = new GribFixture(sample).message(new double[6114]).write(folder.resolve("blank"));
        Path simple = new GribFixture(sample)
                .set("typeOfLevel='surface', level=0, paramId=167, bitsPerValue=24")
                .message(points(blank).stream()
                        .mapToDouble(point -> smooth(new LonLat(point[1], point[0])))
                        .toArray())
                .write(folder.resolve("simple"));
        tool("grib_set", "-r", "-s", "packingType=" + packing, simple, folder.resolve("packed"));
        FileVariable variable = open(folder.resolve("packed"), InputQuantity.AIR_TEMPERATURE);
        double[] values = variable.read(0);
        assertThat(values).hasSize(128 * 64);
        assertThat(Measures.largest(IntStream.range(0, values.length)
                        .mapToDouble(
                                node -> values[node] - smooth(variable.grid().place(node)))))
                .isLessThan(0.02);
    }

    private static double smooth(LonLat place) {
        return 250
                + place.latitude() / 3
                + 10 * Math.cos(Math.toRadians(place.latitude())) * Math.sin(Math.toRadians(place.longitude()));
    }

    /** The latitude, longitude and value of each point. */
    private static List<double[]> points(Path grib) {
        return tool("grib_get_data", "-m", "NaN", "-F", "%.8f", grib)
                .lines()
                .skip(1)
                .map(line -> Stream.of(line.strip().split("\\s+"))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
    }

    private static void assertIsAsEcCodesReads(Path grib) {
        Assertions.assertArrayEquals(
                points(grib).stream()
                        .sorted(Comparator.comparingDouble(point -> point[0]))
                        .mapToDouble(point -> point[2])
                        .toArray(),
                open(grib, InputQuantity.AIR_TEMPERATURE).read(0),
                1e-6);
    }
}
