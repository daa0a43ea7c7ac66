package org.nilas.io.input.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Envelope;
import org.nilas.geo.CurvilinearGrid;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geo.Region;
import org.nilas.geo.SourceGrid;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.ReadOptions;
import org.nilas.testing.Needs;
import org.nilas.testing.Processes;

/** Where the points of a NetCDF variable lie. pyproj placed those of the files, and h holds each one's latitude less 70 degrees. */
class CfGridTest {
    @TempDir
    static Path folder;

    @BeforeAll
    static void write() {
        Processes.Result result = Processes.run(
                Map.of(), Needs.python("netCDF4, pyproj"), "src/test/resources/maps/grids.py", folder.toString());
        assertThat(result.exitCode()).as(result.output()).isZero();
    }

    private static FileVariable open(String name, String variable, Optional<Region> region) {
        return FileVariable.open(
                List.of(folder.resolve(name + ".nc")),
                InputQuantity.THICKNESS,
                new ReadOptions(
                        Optional.of(variable),
                        Optional.empty(),
                        Optional.empty(),
                        OptionalDouble.empty(),
                        Optional.empty(),
                        Optional.empty(),
                        region));
    }

    private static void assertInPlace(FileVariable variable, double degrees) {
        double[] values = variable.read(0);
        assertThat(IntStream.range(0, values.length)
                        .mapToDouble(node -> Math.abs(
                                values[node] + 70 - variable.grid().place(node).latitude()))
                        .max()
                        .orElseThrow())
                .isLessThan(degrees);
    }

    @ParameterizedTest
    @CsvSource({
        "km, ''",
        "extended, ''",
        "global, ''",
        "confirmed, ''",
        "rotated, ''",
        "unnamed, 'the only one, crs, is used'",
        "unknown-with-places, 'because its projection has the attribute tilt'"
    })
    void everyPointLiesAtItsLatitude(String name, String note) {
        FileVariable variable = open(name, "h", Optional.empty());
        assertInPlace(variable, 1e-6);
        assertThat(variable.notes()).hasSize(note.isEmpty() ? 0 : 1).allMatch(text -> text.contains(note));
    }

    @Test
    void anUnknownParameterIsRefusedByName() {
        assertThatThrownBy(() -> open("unknown", "h", Optional.empty())).hasMessageContaining("attribute tilt");
    }

    @ParameterizedTest
    @ValueSource(strings = {"fill", "minus-one"})
    void landWithNoCoordinatesIsStillInTheGrid(String name) {
        FileVariable variable = open(name, "h", Optional.empty());
        SourceGrid whole = open("confirmed", "h", Optional.empty()).grid();
        assertThat(variable.notes()).singleElement().asString().contains("66 of its points");
        for (int node = 0; node < whole.nodes(); node++) {
            Projection.Point found = ((CurvilinearGrid) variable.grid().surface()).locate(whole.place(node));
            assertThat(found.x()).isCloseTo(variable.grid().nodeX(node), within(0.01));
            assertThat(found.y()).isCloseTo(variable.grid().nodeY(node), within(0.01));
        }
    }

    /** A ten-thousandth of a degree is a thousandth of a cell. */
    @ParameterizedTest
    @CsvSource({"own-points, h", "own-points, shifted", "roms, u", "roms, v"})
    void eachVariableLiesOnItsOwnPoints(String name, String variable) {
        assertInPlace(open(name, variable, Optional.empty()), 1e-4);
    }

    @ParameterizedTest
    @CsvSource({"-100, 75", "0, 80", "10, 90"})
    void onlyTheRegionsPartOfALargeGridIsRead(double longitude, double latitude) {
        Projection map = Projection.of("EPSG:3413");
        Projection.Point centre = map.toMap(new LonLat(longitude, latitude));
        Envelope extent = new Envelope(centre.x() - 1e5, centre.x() + 1e5, centre.y() - 1e5, centre.y() + 1e5);
        FileVariable variable = open("large", "h", Optional.of(new Region(Optional.of(map), extent)));
        SourceGrid grid = variable.grid();
        assertInPlace(variable, 1e-5);
        assertThat(grid.nodes()).isLessThan(200_000);
        assertThat(Arrays.stream(grid.y()).min().orElseThrow()).isLessThan(latitude - 1);
        assertThat(Arrays.stream(grid.y()).max().orElseThrow()).isGreaterThan(Math.min(89.9, latitude + 1));
        assertThat(grid.isGlobal() || (grid.x()[0] < 255 && grid.x()[grid.x().length - 1] > 265))
                .isTrue();
        assertThat(grid.isGlobal()).isEqualTo(longitude >= 0);
    }
}
