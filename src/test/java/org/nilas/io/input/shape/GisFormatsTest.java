package org.nilas.io.input.shape;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nilas.cli.Invocation;
import org.nilas.io.output.OutputFolder;
import org.nilas.model.Variable;
import org.nilas.testing.Needs;
import org.nilas.testing.Platform;
import org.nilas.testing.Processes;
import org.nilas.testing.Trial;

/** Shapefiles and GeoPackages as GDAL writes them, and ice charts in each. */
class GisFormatsTest {
    private static final List<String> CODES = List.of("92", "91", "40", "79", "01", "00", "99");
    private static final double[] CONCENTRATIONS = {1, 0.95, 0.4, 0.8, 0.05, 0, 0};

    @TempDir
    Path folder;

    /** A strip of EPSG:3413, 20 km wide. */
    private static String strip(int index, String properties) {
        double west = 6e5 + 2e4 * index;
        return "{'type': 'Feature', 'properties': {%s}, 'geometry': {'type': 'Polygon', 'coordinates': [%s]}}"
                .formatted(
                        properties,
                        List.of(
                                List.of(west, -1e4),
                                List.of(west + 2e4, -1e4),
                                List.of(west + 2e4, 3e4),
                                List.of(west, 3e4),
                                List.of(west, -1e4)));
    }

    private Path export(String name, Stream<String> features, String... options) {
        Path source = new Trial(folder)
                .save(
                        "source.json",
                        features.collect(Collectors.joining(
                                        ",",
                                        "{'type': 'FeatureCollection', 'crs': {'type': 'name', 'properties': {'name': 'EPSG:3413'}}, 'features': [",
                                        "]}"))
                                .replace('\'', '"'));
        Processes.Result result = Processes.run(
                Map.of(),
                Processes.words(Needs.tool("ogr2ogr"), options, folder.resolve(name), source)
                        .toArray(String[]::new));
        assertThat(result.exitCode()).as(result.output()).isZero();
        return folder.resolve(name);
    }

    private Trial trial() {
        return new Trial(folder)
                .set(
                        "domain.crs = 'EPSG:3413'",
                        "domain.extent = [6e5, 0, 7.8e5, 2e4]",
                        "domain.resolution = 1e4",
                        "output.resolution = 1e4",
                        "time.duration = 0");
    }

    private Path floes(String name) {
        return export(name, IntStream.range(0, 3).mapToObj(index -> strip(2 * index, "'thickness': " + (index + 1.5))));
    }

    /** After the coded strips come one of land, and one that the chart does not reach. */
    @ParameterizedTest
    @CsvSource({"chart.shp, EPSG:3413", "chart.gpkg, EPSG:3995", "chart.gpkg, EPSG:4326", "chart.geojson, EPSG:32633"})
    void aChartGivesItsLandAndItsConcentration(String name, String crs) {
        Path chart = export(
                name,
                Stream.concat(
                        IntStream.range(0, CODES.size())
                                .mapToObj(index -> strip(index, "'POLY_TYPE': 'I', 'CT': '" + CODES.get(index) + "'")),
                        Stream.of(strip(CODES.size(), "'POLY_TYPE': 'L', 'CT': null"))),
                "-t_srs",
                crs,
                "-segmentize",
                "2000");
        Trial trial = trial().set(
                        "method = 'fd'",
                        "domain.coast = '" + name + "'",
                        "ice.concentration = { file = '" + name + "' }");
        double[] cover = trial.last(Platform.REFERENCE).get(Variable.CELL_CONCENTRATION);
        for (int index = 0; index < CODES.size(); index++) {
            assertThat(cover[2 * index]).isCloseTo(CONCENTRATIONS[index], within(0.02));
        }
        assertThat(Invocation.of("check", trial.write()).done())
                .contains("land over 11.1%", "25% of the domain's sea is off the chart or unknown");
        if (name.endsWith(".shp")) {
            Path out = folder.resolve("out");
            Invocation.of("run", trial.set("ice.concentration = 1").write(), "--backend", "reference", "--out", out)
                    .done();
            Invocation.of("score", out, "--concentration", chart).done();
            List<List<String>> rows = new OutputFolder(out)
                    .readScores()
                    .tables()
                    .get("concentration")
                    .rows();
            assertThat(Double.parseDouble(rows.get(1).get(rows.get(0).indexOf("Bias"))))
                    .isCloseTo(1 - Arrays.stream(CONCENTRATIONS).sum() / 6, within(1e-3));
        }
    }

    @Test
    void aNumberThatIsNoCodeNeedsItsUnit() {
        export("chart.gpkg", IntStream.range(0, 9).mapToObj(index -> strip(index, "'CT': 7")));
        Invocation.of(
                        "check",
                        trial().set("ice.concentration = { file = 'chart.gpkg' }")
                                .write())
                .refused(2, "not a code of SIGRID-3");
        Invocation.of(
                        "check",
                        trial().set("ice.concentration = { file = 'chart.gpkg', variable = 'conc' }")
                                .write())
                .refused(2, "no property conc", "CT");
        assertThat(Invocation.of(
                                "check",
                                trial().set("ice.concentration = { file = 'chart.gpkg', units = 'tenths' }")
                                        .write())
                        .done())
                .contains("0.7 to 0.7 over 100%");
    }

    @Test
    void aDeletedRowIsNoFloe() throws IOException {
        floes("floes.shp");
        byte[] table = Files.readAllBytes(folder.resolve("floes.dbf"));
        table[table[8]] = '*';
        Files.write(folder.resolve("floes.dbf"), table);
        Trial trial = trial().set("ice.floes = 'floes.shp'");
        assertThat(trial.last(Platform.REFERENCE).get(Variable.THICKNESS)).containsExactly(2.5, 3.5);
        assertThat(trial.plan().source().inputs().notes())
                .anyMatch(note -> note.contains("1 of its 3 rows are marked as deleted"));
    }

    /** A floe's record in the .shp is 136 bytes, so one of the cuts falls between two records. */
    @ParameterizedTest
    @CsvSource({"floes.shp, floes.shp", "floes.shp, floes.dbf", "floes.shp, floes.shx", "floes.gpkg, floes.gpkg"})
    void aFileThatIsCutShortIsRefused(String name, String part) throws IOException {
        floes(name);
        Trial trial = trial().set("ice.floes = '" + name + "'");
        assertThat(trial.last(Platform.REFERENCE).get(Variable.THICKNESS)).containsExactly(1.5, 2.5, 3.5);
        byte[] whole = Files.readAllBytes(folder.resolve(part));
        for (int length : new int[] {whole.length - 2, Math.max(20, whole.length - 136), whole.length / 2, 20}) {
            Files.write(folder.resolve(part), Arrays.copyOf(whole, length));
            Invocation.of("check", trial.write()).refused(2, part + " is cut short");
        }
    }

    @Test
    void aGeoPackageOfSeveralLayersIsRefusedWithTheirNames() {
        floes("floes.gpkg");
        export("floes.gpkg", Stream.of(strip(0, "")), "-update", "-nln", "more");
        Invocation.of("check", trial().set("ice.floes = 'floes.gpkg'").write()).refused(2, "[more, source]");
    }
}
