package org.nilas.io.input.tiff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.fault.InputException;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.ReadOptions;
import org.nilas.io.input.grid.FileVariable;
import org.nilas.io.input.grid.GeoTiff;
import org.nilas.model.Variable;
import org.nilas.testing.Needs;
import org.nilas.testing.Platform;
import org.nilas.testing.Processes;
import org.nilas.testing.Trial;

/** GeoTIFFs that GDAL wrote, each holding its pixels' latitudes less 70 degrees. */
class GeoTiffTest {
    @TempDir
    static Path folder;

    @BeforeAll
    static void write() {
        Processes.Result result = Processes.run(
                Map.of(), Needs.python("osgeo.gdal, pyproj"), "src/test/resources/maps/rasters.py", folder.toString());
        assertThat(result.exitCode()).as(result.output()).isZero();
    }

    private static FileVariable open(String name) {
        Path path = folder.resolve(name + ".tif");
        return FileVariable.open(
                List.of(path),
                InputQuantity.THICKNESS,
                new ReadOptions(
                        Optional.of(Integer.toString(new GeoTiff(path).bands())),
                        Optional.of("m"),
                        Optional.empty(),
                        OptionalDouble.empty(),
                        Optional.empty(),
                        Optional.empty()));
    }

    /** Packed values are rounded to 1e-4 degrees, and floats to a tenth of a metre. */
    @ParameterizedTest
    @CsvSource({
        "big, 1e-6", "big-endian, 6e-5", "tiles, 1e-6", "planes, 1e-6", "shorts, 6e-5", "packbits, 1e-6",
                "sidecar, 6e-5",
        "km, 1e-6", "feet, 1e-6", "scaled, 1e-6", "lambert, 1e-6", "tangent, 1e-6", "albers, 1e-6", "mercator, 1e-6",
        "oblique, 1e-6"
    })
    void everyPixelLiesAtItsLatitude(String name, double tolerance) {
        FileVariable variable = open(name);
        double[] values = variable.read(0);
        assertThat(values).hasSize(70 * 50);
        for (int node = 0; node < values.length; node++) {
            assertThat(values[node] + 70).isCloseTo(variable.grid().place(node).latitude(), within(tolerance));
        }
        assertThat(variable.notes()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"inner-mask", "outer-mask", "alpha"})
    void maskedPixelsAreMissing(String name) {
        GeoTiff tiff = new GeoTiff(folder.resolve(name + ".tif"));
        double[] values = tiff.band(0);
        assertThat(tiff.bands()).isOne();
        for (int pixel = 0; pixel < 70 * 50; pixel++) {
            assertThat(Double.isNaN(values[pixel])).isEqualTo(pixel / 70 < 10 && pixel % 70 < 13);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"big", "tiles", "inner-mask"})
    void aFileThatIsCutAnywhereIsRefused(String name) throws IOException {
        byte[] whole = Files.readAllBytes(folder.resolve(name + ".tif"));
        for (int length = whole.length - 1; length > 8; length -= 97) {
            Files.write(folder.resolve("cut.tif"), Arrays.copyOf(whole, length));
            assertThatThrownBy(() -> open("cut"))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("cut short");
        }
    }

    @ParameterizedTest
    @CsvSource({"zstd, ZSTD", "robinson, ProjMethodGeoKey", "huge, points"})
    void whatCannotBeReadIsRefusedByItsCause(String name, String cause) {
        assertThatThrownBy(() -> open(name)).isInstanceOf(InputException.class).hasMessageContaining(cause);
    }

    @Test
    void onlyTheDomainsPartOfAHugeImageIsRead() {
        double[] thickness = new Trial(folder)
                .set("method = 'fd'", "time.duration = 0", "domain.crs = 'EPSG:3995'", "domain.resolution = 1e4")
                .set("domain.extent = [1e4, 1e4, 5e4, 5e4]", "ice.concentration = 1")
                .set("ice.thickness = { file = 'huge.tif', units = 'm' }")
                .last(Platform.REFERENCE)
                .get(Variable.CELL_THICKNESS);
        // The field is x / 100 m − 1/2.
        assertThat(Arrays.copyOf(thickness, 4))
                .containsExactly(new double[] {149.5, 249.5, 349.5, 449.5}, within(1e-3));
    }
}
