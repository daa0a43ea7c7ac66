package org.nilas.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.fault.InputException;
import org.nilas.testing.Trial;

/** One record, saved in many ways. */
class StationTableTest {
    @TempDir
    Path folder;

    private StationTable.Series read(String text) {
        return StationTable.read(new Trial(folder).save("station.csv", text.replace("|", "\r\n")))
                .series(Sought.AIR_TEMPERATURE, Optional.empty(), Optional.empty());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,temperature (degC)|2000-01-24T00:00:00Z,-10.5|2000-01-24T06:00:00Z,-4",
                "\uFEFFPlatform JZ20-2;;||Time (UTC+8);Air temperature [°C];cloud|2000/1/24 8:00;−10,5;3|;;|2000/1/24 11:00;;3|2000/1/24 14:00;-4;3|",
                "TIME,TEMPERATURE（Deg C）|2000-01-24 00:00,－１０．５|2000-01-24 06:00,-4",
                "date\ttime\tt2m (K)|2000-01-24\t06:00\t269.15|2000-01-24\t00:00\t262.65",
                "\"time\", \"temperature (degF)\"|\"2000-01-23 19:00-05:00\", 13.1|# a remark|2000-01-24 06:00, 24.8"
            })
    void everySpellingGivesTheSameSeries(String text) {
        StationTable.Series series = read(text);
        assertThat(series.times())
                .containsExactly(Instant.parse("2000-01-24T00:00:00Z"), Instant.parse("2000-01-24T06:00:00Z"));
        assertThat(series.values()).containsExactly(new double[] {262.65, 269.15}, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            time,temperature|2000-01-24,-10 @ has no unit
            time,temperature (m)|2000-01-24,-10 @ is not a unit for a temperature
            time,temperature (Y)|2000-01-24,-10 @ is not a unit for a temperature
            time,temperature (K)|01/02/2000,260 @ station.csv:2: this row has "01/02/2000" for a time
            time,temperature (K)||2000-01-24,260,5 @ station.csv:3: this row has more cells
            time,temperature (K)|2000-01-24,cold @ has "cold" for a number
            time,temperature (K)|2000-01-24,260|2000-01-24,261 @ repeats a time
            time (local),temperature (K)|2000-01-24,260 @ zone
            time,pressure (Pa)|2000-01-24,1e5 @ does not have just one column
            hour,temperature (K)|1,260 @ no row of names
            """)
    void whatCannotBeKnownIsRefused(String text, String cause) {
        assertThatThrownBy(() -> read(text)).isInstanceOf(InputException.class).hasMessageContaining(cause);
    }
}
