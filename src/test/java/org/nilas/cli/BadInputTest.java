package org.nilas.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.io.output.FrameReader;
import org.nilas.io.output.OutputFolder;
import org.nilas.io.output.Summary;
import org.nilas.model.Variable;
import org.nilas.testing.OnPlatforms;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

class BadInputTest {
    private static final String CASE = """
            [time]
            duration = "1 h"
            [domain]
            extent = [0, 0, "10 km", "10 km"]
            resolution = "2 km"
            """;

    @TempDir
    Path folder;

    private Invocation check(String text) {
        return Invocation.of("check", new Trial(folder).save("case.toml", text));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            bondary = 'wall'                        | case.toml:6: domain.bondary is not a known key. Did you mean domain.boundary?
            [oceans]                                | case.toml:6: oceans is not a known key. Did you mean ocean?
            [dem.bonds]; strength = 1               | case.toml:7: dem.bonds.strength is not a known key. The keys here are tensile_strength
            boundary = 'walls'                      | case.toml:6: domain.boundary is "walls". This version offers wall, open, periodic.
            boundary = wall                         | case.toml:6: this is not valid TOML
            coast = 'land.geojson'                  | land.geojson does not exist
            [wind]; file = 'wind.nc'                | case.toml:7: wind.file:
            [wind]; file = 'case.toml'              | is not a NetCDF file
            [wind]; u = '1 / (x - x)'               | case.toml:7: wind.u: the formula gives Infinity at x =
            [ice]; thickness = '2 kg'               | case.toml:7: ice.thickness: "kg" is not a unit for a length
            [ice]; thickness = -1                   | ice.thickness is -1 at x =
            [ice]; concentration = 80               | A concentration runs from 0 to 1
            [ice]; concentration = 0                | leaves no floe
            [ice]; concentration = 'ice.nc'         | looks like a file
            [dem]; stiffness = nan                  | dem.stiffness is NaN
            [dem]; friction = true                  | dem.friction must be a number
            [output]; every = 1e-9                  | at most a million frames
            crs = 'EPSG:4326'                       | does not have axes in metres
            crs = 'EPSG:1'                          | is not a known projection
            """)
    void aMistakeInTheCaseGetsOneMessageWithItsPlace(String lines, String complaint) {
        check(CASE + lines.replace("; ", "\n")).refused(2, complaint);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "properties":{},"geometry":{"type":"Point","coordinates":[1,1]} | its geometry is Point
            "properties":{},"geometry":{"type":"Polygon","coordinates":[[[0,0],[9,9],[9,0],[0,9],[0,0]]]} | self-intersection near x = 4.5 m
            "properties":{},"geometry":{"type":"Polygon","coordinates":[[[0,0],[9,9],[0,0]]]} | fewer than three corners
            "properties":{"thickness":0},"geometry":{"type":"Polygon","coordinates":[[[0,0],[9,0],[0,9]]]} | It must be more than 0
            "properties":{"Thickness":2,"thickness":3},"geometry":{"type":"Polygon","coordinates":[[[0,0],[9,0],[0,9]]]} | Keep one
            "properties":{"u":"1,5"},"geometry":{"type":"Polygon","coordinates":[[[0,0],[9,0],[0,9]]]} | "1,5" is not a speed
            """)
    void aBadFloeIsNamedByLineAndNumber(String members, String complaint) {
        new Trial(folder).save("floes.geojson", "{\"type\":\"FeatureCollection\",\"features\":[\n{" + members + "}]}");
        check("ice.floes = 'floes.geojson'").refused(2, "floes.geojson:2: feature 0", complaint);
    }

    @Test
    void aMissingCaseOrABadOverrideOrOptionIsBadUsage() {
        Path file = new Trial(folder).save("case.toml", CASE);
        Invocation.of("run", folder.resolve("absent.toml")).refused(2, "absent.toml does not exist");
        Invocation.of("check", file, "--set", "time.duraton=1")
                .refused(2, "--set time.duraton=1: time.duraton", "Did you mean time.duration?");
        Invocation.of("run", file, "--backend", "vulkan").refused(2, "--backend");
        Invocation.of("score", folder, "--drift", file).refused(2, "holds no particles.nc");
    }

    @Test
    void aFloeInsideAnotherIsRefused() {
        Path file = new Trial(folder)
                .floe(Shapes.box(0, 0, 900, 900), 0, 0, 0)
                .floe(Shapes.box(100, 100, 200, 200), 0, 0, 0)
                .write();
        Invocation.of("run", file, "--backend", "reference", "--out", folder.resolve("out"))
                .refused(2, "floe 1 at x = 150 m, y = 150 m lies wholly inside another floe");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aByteOrderMarkAndWindowsLineEndingsChangeNothing(String charset) throws IOException {
        Path file =
                Files.write(folder.resolve("marked.toml"), ("\uFEFF" + CASE.replace("\n", "\r\n")).getBytes(charset));
        assertThat(Invocation.of("check", file).done()).isEqualTo(check(CASE).done());
    }

    @OnPlatforms
    void anUnstableStepStopsTheRunAndLeavesItsFramesReadable(Platform platform) {
        platform.open().close();
        Path out = folder.resolve("out");
        Path file = new Trial(folder)
                .withoutDrag()
                .set("time.duration = 1000", "time.step = 50", "output.every = 100", "dem.stiffness = 1e6")
                .floe(Shapes.box(0, 0, 1000, 1000), 1, 0, 0)
                .floe(Shapes.box(1310, 0, 2310, 1000), 0, 0, 0)
                .write();
        Invocation.of("run", file, platform.options(), "--out", out)
                .refused(1, "unstable after", "floe 0 at x = 850 m", "Set time.step to \"auto\"");
        try (FrameReader reader = new FrameReader(new OutputFolder(out))) {
            assertThat(reader.times()).containsExactly(0, 100, 200, 300);
            assertThat(reader.read(Variable.X, 3)).containsExactly(800, 1810);
        }
        assertThat(new OutputFolder(out).readSummary().orElseThrow().outcome()).isEqualTo(Summary.Outcome.FAILED);
    }

    @Test
    void anEarlierRunIsReplacedOnlyWhenAsked() {
        Path file = new Trial(folder).save("small.toml", CASE);
        Path out = folder.resolve("out");
        Invocation.of("run", file, "--backend", "reference", "--out", out).done();
        Invocation.of("run", file, "--backend", "reference", "--out", out)
                .refused(2, "already holds a run", "--overwrite");
        Invocation.of("run", out.resolve("case.toml"), "--backend", "reference", "--out", out, "--overwrite")
                .refused(2, "would be replaced");
        Invocation.of("run", file, "--backend", "reference", "--out", out, "--overwrite")
                .done();
    }
}
