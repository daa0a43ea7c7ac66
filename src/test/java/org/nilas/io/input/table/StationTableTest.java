package org.nilas.io.input.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.fault.InputException;
import org.nilas.geo.LonLat;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.ReadOptions;
import org.nilas.testing.Trial;

/** The same station record must be read alike from many table formats. */
class StationTableTest {
    @TempDir
    Path folder;

    private StationTable.Series read(String text) {
        return new StationTable(List.of(new Trial(folder).save("station.csv", text.replace("|", "\r\n"))))
                .series(InputQuantity.AIR_TEMPERATURE, ReadOptions.NONE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,temperature (degC)|2000-01-24T00:00:00Z,-10.5|2000-01-24T06:00:00Z,-4",
                "\uFEFFPlatform JZ20-2;;||Time (UTC+8);Air temperature [°C];cloud|2000/1/24 8:00;−10,5;3|;;|2000/1/24 11:00;;3|2000/1/24 14:00;-4;3|",
                "Datum;Uhrzeit;Temp [°C]|24.01.2000;00:00;-10,5|24.01.2000;03:00;-999|24.01.2000;06:00;-4",
                "time,temp (degC)|1/24/2000 12:00 AM,-10.5|1/24/2000 6:00 AM,-4",
                "time (Asia/Shanghai),temp (degC)|24 Jan 2000 08:00,-10.5|\"January 24, 2000 2 pm\",-4",
                "时间（北京时）,气温（℃）|2000年1月24日 8时,-10.5|2000年1月24日14时00分,-4",
                "time,temp|UTC,degree_C|200001232400,-10.5|20000124T06Z,-4",
                "#YY  MM DD hh mm ATMP|#yr  mo dy hr mn degC|2000 01 24 06 00 -4.0|2000 01 24 03 00 MM|2000 01 24 00 00 -10.5",
                "%year day temp(KELVIN)|2000 24.00 262.65|2000 24.25 269.15",
                "#YYYY  MM DD  hh temp (degC)|2000  01 24  00 -10.5|2000  01 24  06 -4",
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
            time,temperature (K)|2000-01-24,-10 @ is impossible in K
            year,month,day,hour,temp (K)|2000,1,24,99,260 @ no real date
            hour,temperature (K)|1,260 @ no row of names
            """)
    void whatCannotBeKnownIsRefused(String text, String cause) {
        assertThatThrownBy(() -> read(text)).isInstanceOf(InputException.class).hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource({
        "GBK, '时间,气温(℃)'",
        "windows-1252, 'Zeit,temp (°C)'",
        "UTF-16, 'time,temp (°C)'",
        "UTF-16LE, 'time,temp (°C)'"
    })
    void anyEncodingGivesTheSameSeries(String charset, String names) throws IOException {
        Path file = Files.write(folder.resolve("station.csv"), (names + "\n2000-01-24,-10.5\n").getBytes(charset));
        assertThat(new StationTable(List.of(file))
                        .series(InputQuantity.AIR_TEMPERATURE, ReadOptions.NONE)
                        .values())
                .containsExactly(new double[] {262.65}, within(1e-9));
    }

    /** Each is 10 m/s toward the south-east, and then still. */
    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            WIND    @ u (m/s),v (m/s)                      @ 7.0710678,-7.0710678 @ 0,0
            WIND    @ wind speed (km/h),wind direction     @ 36,315               @ 0,
            WIND    @ speed (m/s),wind_to_direction (deg)  @ 10,135               @ 0,0
            WIND    @ 风速(m/s),风向                        @ 10,西北              @ 0,C
            WIND    @ WSPD (m/s),WDIR                      @ 10,nw                @ 0,VRB
            CURRENT @ speed (cm/s),direction               @ 1000,135             @ 0,0
            """)
    void aWindComesFromItsDirectionAndACurrentGoesToIt(String kind, String names, String moving, String still) {
        StationTable table = new StationTable(List.of(new Trial(folder)
                .save("flow.csv", "time," + names + "\n2000-01-01," + moving + "\n2000-01-02," + still)));
        assertThat(table.series(InputQuantity.valueOf(kind + "_U"), ReadOptions.NONE)
                        .values())
                .containsExactly(new double[] {Math.sqrt(50), 0}, within(1e-6));
        assertThat(table.series(InputQuantity.valueOf(kind + "_V"), ReadOptions.NONE)
                        .values())
                .containsExactly(new double[] {-Math.sqrt(50), 0}, within(1e-6));
    }

    @Test
    void aMooredBuoysFileIsReadToTheMinuteAndItsMarkersAreDropped() {
        StationTable table = new StationTable(List.of(new Trial(folder).save("45001h2019.txt", """
                #YY  MM DD hh mm WDIR WSPD GST  WTMP
                #yr  mo dy hr mn degT m/s  m/s  degC
                2019 02 03 00 50  270  4.0  5.0 999.0
                2019 02 03 01 50  999 99.0 99.0 999.0
                2019 02 03 02 50  VRB  1.5  3.0 999.0
                2019 02 03 03 50   90  6.0  7.0 999.0
                """)));
        StationTable.Series series = table.series(InputQuantity.WIND_U, ReadOptions.NONE);
        assertThat(series.times())
                .containsExactly(Instant.parse("2019-02-03T00:50:00Z"), Instant.parse("2019-02-03T03:50:00Z"));
        assertThat(series.values()).containsExactly(new double[] {4, -6}, within(1e-9));
        assertThat(table.notes())
                .satisfiesExactly(
                        note -> assertThat(note).contains(":4: 99.0 for WSPD"),
                        note -> assertThat(note).contains(":5: VRB"));
    }

    @Test
    void aBuoysCodePageIsNotedAndItsFixMayDateFromLastYear() throws IOException {
        Path file = Files.write(
                folder.resolve("buoy.dat"),
                "BuoyID Year DOY POS_DOY Lat Lon\nBøye 2022 1.01 365.75 80 5\nBøye 2022 1.26 1.25 80 5\n"
                        .getBytes("windows-1252"));
        List<String> notes = new ArrayList<>();
        assertThat(BuoyTrack.read(List.of(file), Optional.empty(), notes::add)
                        .get(0)
                        .times())
                .containsExactly(Instant.parse("2021-12-31T18:00:00Z"), Instant.parse("2022-01-01T06:00:00Z"));
        assertThat(notes).singleElement().asString().contains("Windows-1252");
    }

    @Test
    void aBuoyOfTheArcticProgrammeIsTimedByItsPosition() {
        Path file = new Trial(folder)
                .save(
                        "buoys.dat",
                        "BuoyID Year Hour Min DOY POS_DOY Lat Lon\n300 2020 13 00 61.5417 61.5000 85.5 350.25\n");
        assertThat(BuoyTrack.read(List.of(file), Optional.empty(), note -> {}))
                .containsExactly(new BuoyTrack(
                        "300", List.of(Instant.parse("2020-03-01T12:00:00Z")), List.of(new LonLat(350.25, 85.5))));
    }
}
