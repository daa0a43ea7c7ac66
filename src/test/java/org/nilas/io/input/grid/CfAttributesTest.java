package org.nilas.io.input.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.nilas.io.input.grid.GridCases.HOURS;
import static org.nilas.io.input.grid.GridCases.arctic;
import static org.nilas.io.input.grid.GridCases.open;
import static org.nilas.io.input.grid.GridCases.tool;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nilas.fault.InputException;
import org.nilas.io.input.InputQuantity;

/** Each attribute of CF's Appendix A that changes what a value means is honoured or refused. CfGridTest has those that place it. */
class CfAttributesTest {
    @TempDir
    Path folder;

    /** Attributes as CDL writes them, without the variable's name. The variable holds the value once, and then 1 three times. */
    private Path file(String type, String value, String attributes, String timeAttributes) throws IOException {
        Function<String, Function<String, String>> cdl = name -> text ->
                text.isEmpty() ? "" : (name + ":" + text.replace("; ", "; " + name + ":") + ";").replace('`', '"');
        Path source = Files.writeString(folder.resolve("h.cdl"), """
                netcdf h { dimensions: lat = 2; lon = 2; time = 2;
                variables: double lat(lat); double lon(lon); double time(time); time:units = "days since 2021-01-01"; %s
                %s h(time, lat, lon); h:units = "m"; %s
                data: lat = 70, 80; lon = 0, 10; time = 0, 59; h = %s, 1, 1, 1, 1, 1, 1, 1; }
                """.formatted(
                cdl.apply("time").apply(timeAttributes), type, cdl.apply("h").apply(attributes), value));
        tool("ncgen", "-k", "cdf5", "-o", folder.resolve("h.nc"), source);
        return folder.resolve("h.nc");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            short | 30     | scale_factor = 0.1                              | 3
            short | 30     | scale_factor = `0.1`                            | 3
            short | 3      | add_offset = 2.                                 | 5
            short | 9      | _FillValue = 9s                                 | NaN
            short | -32767 | ''                                              | NaN
            float | 9      | missing_value = 8.f, 9.f                        | NaN
            float | 9      | missing_value = `9`                             | NaN
            short | 990    | scale_factor = 0.1; missing_value = 99.         | NaN
            float | 9      | valid_max = 8.f                                 | NaN
            float | 0.2    | valid_min = 0.5f                                | NaN
            short | 90     | scale_factor = 0.1; valid_range = 0s, 80s       | NaN
            short | 70     | scale_factor = 0.1f; valid_range = 0.f, 7.f     | 7
            short | 3000   | scale_factor = 0.001; valid_range = 0s, 20s     | 3
            byte  | -56    | _Unsigned = `true`; scale_factor = 0.01         | 2
            ubyte | 200    | scale_factor = 0.01                             | 2
            short | 254    | flag_values = 253s, 254s                        | NaN
            float | 250    | units = `cm`                                    | 2.5
            float | -0.002 | ''                                              | 0
            """)
    void isHonoured(String type, String stored, String attributes, double expected) throws IOException {
        Assertions.assertEquals(
                expected,
                open(file(type, stored, attributes, ""), InputQuantity.THICKNESS)
                        .read(0)[0],
                1e-6);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cell_methods = `time: maximum`                       | '' | maximum over time
            cell_methods = `time: standard_deviation`            | '' | standard_deviation
            cell_methods = `area: sum`                           | '' | sum over area
            cell_methods = `time: sum`                           | '' | sum over time
            flag_masks = 1s, 2s                                  | '' | flag_masks
            units_metadata = `temperature: difference`           | '' | units_metadata
            standard_name = `sea_ice_thickness standard_error`   | '' | which variable
            standard_name = `sea_ice_area_fraction`              | '' | which variable
            mesh = `topology`                                    | '' | mesh
            geometry = `outlines`                                | '' | geometry
            coordinate_interpolation = `lat: lon: ties`          | '' | coordinate_interpolation
            scale_factor = `a tenth`                             | '' | scale_factor
            valid_range = 5s, 9s                                 | '' | valid range, 5 to 9
            cell_methods = `time: mean` | climatology = `seasons`                   | climatology
            ''                          | month_lengths = 30, 31; leap_year = 2000  | month_lengths
            ''                          | calendar = `none`                         | calendar
            """)
    void isRefusedByName(String attributes, String timeAttributes, String cause) throws IOException {
        Path file = file("short", "2", attributes, timeAttributes);
        assertThatThrownBy(() -> open(file, InputQuantity.THICKNESS).read(0))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void positiveTellsADepthFromAHeight() throws IOException {
        assertThat(open(file("short", "-40", "positive = `up`", ""), InputQuantity.DEPTH)
                        .read(0)[0])
                .isEqualTo(40);
        assertThat(open(file("short", "40", "positive = `down`", ""), InputQuantity.DEPTH)
                        .read(0)[0])
                .isEqualTo(40);
    }

    @Test
    void pointsThatAreGatheredByCompressAreRefused() {
        Path file = arctic().axis("time", HOURS, new double[] {0})
                .axis("sea", "1", new double[] {3, 4, 9}, "compress", "lat lon")
                .variable("siconc", "time sea", at -> 1)
                .write(folder.resolve("ice.nc"));
        assertThatThrownBy(() -> open(file, InputQuantity.CONCENTRATION))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("longitude and latitude");
    }
}
