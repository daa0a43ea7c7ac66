package org.nilas.io.input.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.nilas.io.input.grid.GridCases.HOURS;
import static org.nilas.io.input.grid.GridCases.arctic;
import static org.nilas.io.input.grid.GridCases.check;
import static org.nilas.io.input.grid.GridCases.open;
import static org.nilas.io.input.grid.GridCases.trial;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.forcing.ChangingField;
import org.nilas.forcing.ScalarField;
import org.nilas.forcing.interpolation.Sites;
import org.nilas.geometry.Vector;
import org.nilas.io.input.InputQuantity;
import org.nilas.testing.GribFixture;
import org.nilas.testing.NetcdfFixture;
import org.nilas.testing.Trial;

/** Means, sums, forecasts and gaps: when each slice of a file acts. */
class TimeMeaningTest {
    private static final Instant START = Instant.parse("2021-02-01T00:00:00Z");

    @TempDir
    Path folder;

    private Path file() {
        return folder.resolve("data.nc");
    }

    /** The field at the domain's centre, as a run sees it at each of some hours. */
    private double[] sampled(FileVariable variable, double... hours) {
        Sites site = new Sites(trial(folder).plan().source().domain(), List.of(new Vector(0, 1.3e6)));
        ChangingField field = new ChangingField(
                new ScalarField.Gridded("key", variable), site, START, 3600 * hours[hours.length - 1]);
        return Arrays.stream(hours)
                .map(hour -> field.at(3600 * hour, value -> true, "")[0])
                .toArray();
    }

    private void sums(double[] hours, ToDoubleFunction<Double> wattHours) {
        arctic().axis("valid_time", HOURS, hours)
                .variable(
                        "strd",
                        "valid_time lat lon",
                        at -> 3600 * wattHours.applyAsDouble(at.get("valid_time")),
                        "units",
                        "J m**-2",
                        "GRIB_stepType",
                        "accum")
                .write(file());
    }

    private Trial weather() {
        return trial(folder)
                .set(
                        "time.duration = '6 h'",
                        "thermodynamics.layers = 2",
                        "air.temperature = 250",
                        "air.longwave.file = 'data.nc'");
    }

    @Test
    void aSumActsEvenlyOverTheHourBeforeItsStamp() {
        sums(new double[] {1, 2, 3}, hour -> hour == 2 ? 300 : 150);
        assertThat(sampled(open(file(), InputQuantity.LONGWAVE), 0, 0.9, 1.1, 1.9, 2.1, 3))
                .containsExactly(new double[] {150, 150, 300, 300, 150, 150}, within(1e-9));
    }

    @Test
    void theSpacingOfSumsIsNotTakenForTheirPeriod() {
        sums(new double[] {0, 6, 12}, hour -> 210);
        check(weather()).refused(2, "strd", "sum_period");
        assertThat(check(weather(), "air.longwave.sum_period = '1 h'").done()).contains("210 to 210 W/m2");
    }

    @Test
    void totalsSinceMidnightAreNotTakenForHourlySums() {
        sums(NetcdfFixture.range(0, 1, 27), hour -> 190 * ((hour + 23) % 24 + 1));
        check(weather()).refused(2, "running");
        assertThat(check(weather(), "air.longwave.sum_period = 'running'").done())
                .contains("190 to 190 W/m2");
    }

    @Test
    void aSumWithBoundsIsSpreadOverThem() {
        arctic().axis("time", HOURS, new double[] {3, 6}, "bounds", "edges")
                .axis("end", "1", new double[] {-3, 0})
                .variable("edges", "time end", at -> at.get("time") + at.get("end"))
                .variable(
                        "fall",
                        "time lat lon",
                        at -> at.get("time"),
                        "units",
                        "mm",
                        "standard_name",
                        "lwe_thickness_of_snowfall_amount",
                        "cell_methods",
                        "time: sum")
                .write(file());
        assertThat(sampled(open(file(), InputQuantity.SNOWFALL), 1, 5))
                .containsExactly(new double[] {1 / 3600.0, 2 / 3600.0}, within(1e-15));
    }

    @ParameterizedTest
    @CsvSource({"time: mean, 0", "time: mean (interval: 1 h), -24", "area: time: mean, -12", "'', 0"})
    void aMeanStandsAtTheMiddleOfItsBoundsAndCoversThem(String methods, double stamp) {
        arctic().axis("time", HOURS, new double[] {24 + stamp, 48 + stamp}, "bounds", "edges")
                .axis("end", "1", new double[] {-24, 0})
                .variable("edges", "time end", at -> at.get("time") - stamp + at.get("end"))
                .variable(
                        "tas",
                        "time lat lon",
                        at -> 226 + at.get("time") - stamp,
                        "units",
                        "K",
                        "cell_methods",
                        methods)
                .write(file());
        assertThat(sampled(open(file(), InputQuantity.AIR_TEMPERATURE), 0, 12, 18, 36, 48))
                .containsExactly(new double[] {250, 250, 256, 274, 274}, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void eachTimeTakesTheLatestForecastThatIsValidThen(boolean hasValidTime) {
        NetcdfFixture fixture = arctic().axis(
                        "time", HOURS, new double[] {0, 6}, "standard_name", "forecast_reference_time")
                .axis("step", "minutes", new double[] {0, 180, 360}, "standard_name", "forecast_period")
                .variable(
                        "t2m", "step time lat lon", at -> 250 + 2 * at.get("time") + at.get("step") / 60, "units", "K");
        if (hasValidTime) {
            fixture.variable("valid_time", "time step", at -> at.get("time") + at.get("step") / 60, "units", HOURS);
        }
        FileVariable variable = open(fixture.write(file()), InputQuantity.AIR_TEMPERATURE);
        assertThat(sampled(variable, 0, 3, 6, 12)).containsExactly(new double[] {250, 253, 262, 268}, within(1e-9));
        assertThat(variable.notes()).singleElement().asString().contains("two forecasts");
    }

    @ParameterizedTest
    @CsvSource({"regular_ll_sfc_grib1, accum", "regular_ll_sfc_grib1, instant", "regular_ll_sfc_grib2, accum"})
    void aForecastsRunningTotalsInGribBecomeRates(String sample, String kind) {
        GribFixture grib = new GribFixture(sample)
                .set(GribFixture.ARCTIC + ", dataDate=20210201, dataTime=0, stepType='" + kind + "', paramId=169");
        Map.of(0, 0.0, 3, 300.0, 6, 1200.0)
                .forEach((step, wattHours) -> grib.set("stepRange='" + (kind.equals("accum") ? "0-" : "") + step + "'")
                        .uniform(3600 * wattHours));
        assertThat(sampled(open(grib.write(folder.resolve("sums")), InputQuantity.SHORTWAVE), 0, 2.9, 3.1, 6))
                .containsExactly(new double[] {100, 100, 300, 300}, within(1e-3));
    }

    @Test
    void gfsMeansThatBeginTogetherAreTakenApart() {
        Path grib = new GribFixture("regular_ll_sfc_grib2")
                .set(
                        GribFixture.ARCTIC
                                + ", centre=7, dataDate=20210201, dataTime=0, stepType='avg', parameterCategory=5, parameterNumber=192")
                .set("stepRange='0-3'")
                .uniform(200)
                .set("stepRange='0-6'")
                .uniform(220)
                .set("stepRange='6-9'")
                .uniform(180)
                .write(folder.resolve("means"));
        assertThat(sampled(open(grib, InputQuantity.LONGWAVE), 1, 4, 7))
                .containsExactly(new double[] {200, 240, 180}, within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({
        "months since 1960-01-01, standard, 733, 2021-02-01T00:00:00Z",
        "months since 2021-01-01, standard, 1.5, 2021-02-15T00:00:00Z",
        "months since 2019-12-15 06:00, noleap, 3, 2020-03-15T06:00:00Z",
        "years since 2000-07-01, standard, 21, 2021-07-01T00:00:00Z",
        "day as %Y%m%d.%f, proleptic_gregorian, 20210203.75, 2021-02-03T18:00:00Z",
        "month as %Y%m.%f, standard, 202104.5, 2021-04-16T00:00:00Z"
    })
    void monthsAndSpelledDatesAreTheCalendars(String units, String calendar, double value, Instant expected) {
        arctic().axis("t", units, new double[] {value}, "calendar", calendar)
                .variable("siconc", "t lat lon", at -> 1)
                .write(file());
        assertThat(open(file(), InputQuantity.CONCENTRATION).times()).containsExactly(expected);
    }

    @Test
    void aLongGapIsNotedAndOneThatHoldsTheRunIsRefused() {
        arctic().axis("time", HOURS, new double[] {-12, -6, 0, 96, 102})
                .variable("u10", "time lat lon", at -> 3, "units", "m/s")
                .variable("v10", "time lat lon", at -> 0, "units", "m/s")
                .write(file());
        Trial trial = trial(folder).set("wind.file = 'data.nc'", "time.duration = '12 h'");
        check(trial).refused(2, "a gap of 96 h", "holds the whole run", "max_gap");
        assertThat(check(trial, "time.start = 2021-01-31T18:00:00Z").done()).contains("a gap of 96 h");
        check(trial, "wind.max_gap = '1 d'").refused(2, "more than max_gap");
        assertThat(check(trial, "time.start = 2021-02-02", "wind.max_gap = '4 d'")
                        .done())
                .contains("straight line");
    }
}
