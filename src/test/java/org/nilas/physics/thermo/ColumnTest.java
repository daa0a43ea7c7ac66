package org.nilas.physics.thermo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.geo.LonLat;
import org.nilas.io.input.TextFile;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.testing.Measures;
import org.nilas.testing.Needs;
import org.nilas.testing.OnPlatforms;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** The column, alone and on floes. */
class ColumnTest {
    private static final double DAY = 86_400;

    @TempDir
    Path folder;

    private Trial column() {
        return new Trial(folder).set("method = 'column'", "ice.density = 917", "thermodynamics.ocean_heat_flux = 0");
    }

    private static Trial fresh(Trial trial) {
        return trial.set(
                "thermodynamics.salinity = 0",
                "thermodynamics.freezing_point = '0 degC'",
                "thermodynamics.surface_temperature = '-20 degC'");
    }

    /** h = 2 λ √(κ t), where λ exp(λ²) erf(λ) = c ΔT / (L √π). The ice starts as thick as that makes it at some time. */
    private static double neumann(double first, double time) {
        double root = new BrentSolver(1e-12)
                .solve(
                        100,
                        value -> value * Math.exp(value * value) * Erf.erf(value)
                                - 2093 * 20 / 3.34e5 / Math.sqrt(Math.PI),
                        0,
                        1);
        return Math.sqrt(first * first + 4 * root * root * 2.03 / (917 * 2093) * time);
    }

    @OnPlatforms
    void freshIceFollowsNeumannsSolution(Platform platform) {
        for (double first : new double[] {0, 0.1}) {
            List<Snapshot> frames = fresh(column())
                    .set("ice.thickness = " + first, "time.duration = '30 d'", "output.every = '1 d'")
                    .run(platform);
            assertThat(Measures.noted(
                            "Neumann from " + first + " m",
                            Measures.largest(frames.stream()
                                    .skip(1)
                                    .mapToDouble(
                                            frame -> frame.get(Total.THICKNESS) / neumann(first, frame.time()) - 1))))
                    .isLessThan(0.01);
        }
    }

    @Test
    void saltyIceUnderColdAirGrowsAsInIcepack() {
        List<Snapshot> frames = column().set(
                        "ice.thickness = 0.1",
                        "time.duration = '30 d'",
                        "output.every = '10 d'",
                        "wind.u = 5",
                        "wind.v = 5",
                        "air.temperature = 253",
                        "air.specific_humidity = 0.0006",
                        "air.longwave = 180",
                        "air.shortwave = 0",
                        "thermodynamics.salinity = 2.3",
                        "thermodynamics.salinity_profile = 'multi-year'",
                        "thermodynamics.sensible_transfer = 1.2e-3",
                        "thermodynamics.latent_transfer = 1.5e-3",
                        "thermodynamics.emissivity = 0.985")
                .run(Platform.REFERENCE);
        double[] icepack = {0.414, 0.601, 0.749};
        IntStream.range(0, 3)
                .forEach(index -> assertThat(
                                Measures.noted("Icepack", frames.get(index + 1).get(Total.THICKNESS)))
                        .isCloseTo(icepack[index], withinPercentage(5)));
    }

    @OnPlatforms
    void theBudgetsCloseThroughSnowThawAndRefreezing(Platform platform) {
        List<Snapshot> frames = Trial.bundled(
                "column",
                platform,
                "air.temperature=265 + 16 * cos(2 * pi * (t / 86400 - 295) / 365)",
                "thermodynamics.step=3 h");
        assertThat(frames.stream()
                        .mapToDouble(frame -> frame.get(Total.THICKNESS))
                        .toArray())
                .contains(0);
        assertThat(Measures.last(frames).get(Total.THICKNESS)).isGreaterThan(0.3);
        assertThat(Measures.noted("column heat budget", Measures.heatError(frames)))
                .isLessThan(1e-9);
        assertThat(Measures.massError(frames)).isLessThan(1e-12);
    }

    @Test
    void theReportedFluxesAddUpToTheChangeOfEnergy() {
        List<Snapshot> frames = column().set(
                        "time.duration = '2 d'",
                        "output.every = '1 h'",
                        "wind.u = 6",
                        "air.temperature = '255 + 8 * sin(t / 2e4)'",
                        "air.latitude = -50",
                        "thermodynamics.transmittance = 0",
                        "thermodynamics.ocean_heat_flux = 7")
                .run(Platform.REFERENCE);
        double supplied = frames.stream()
                .skip(1)
                .mapToDouble(frame -> 3600
                        * Stream.of(
                                        Total.SHORTWAVE_FLUX,
                                        Total.LONGWAVE_FLUX,
                                        Total.SENSIBLE_FLUX,
                                        Total.LATENT_FLUX,
                                        Total.OCEAN_FLUX)
                                .mapToDouble(frame::get)
                                .sum())
                .sum();
        assertThat(Measures.last(frames).get(Total.ICE_ENERGY) - frames.get(0).get(Total.ICE_ENERGY))
                .isCloseTo(supplied, withinPercentage(1e-6));
    }

    @Test
    void iceAtItsMeltingPointMeltsByTheHeatThatItIsGiven() {
        // The air gives nothing but long waves, 100 W/m² more than the ice sends back.
        Snapshot end = column().set(
                        "thermodynamics.salinity = 0",
                        "thermodynamics.freezing_point = 273.15",
                        "thermodynamics.emissivity = 1",
                        "thermodynamics.ocean_heat_flux = 20",
                        "air.temperature = 280",
                        "air.shortwave = 0",
                        "air.longwave = " + (5.670374419e-8 * Math.pow(273.15, 4) + 100),
                        "time.duration = '10 d'")
                .last(Platform.REFERENCE);
        assertThat(end.get(Total.THICKNESS)).isCloseTo(1 - 120 * 10 * DAY / (917 * 3.34e5), within(1e-9));
    }

    @Test
    void snowInsulatesAsAResistanceInSeries() {
        Snapshot start =
                fresh(column()).set("ice.snow = 0.2", "time.duration = 0").last(Platform.REFERENCE);
        assertThat(start.get(Total.CONDUCTIVE_FLUX)).isCloseTo(20 / (1 / 2.03 + 0.2 / 0.3), withinPercentage(1e-6));
    }

    @Test
    void theSunStandsWhereTheDateAndLongitudePutIt() {
        Radiation solstice = new Radiation(Instant.parse("2001-06-21T04:00:00Z"));
        // Overhead on the Tropic of Cancer at 120E, with the Earth 1.6% further from it than on average.
        assertThat(solstice.shortwave(new LonLat(120, 23.44).direction(), 0))
                .isCloseTo(1361 / (1.0163 * 1.0163) * 0.83, withinPercentage(0.3));
        assertThat(solstice.shortwave(new LonLat(120, 23.44).direction(), 1)
                        / solstice.shortwave(new LonLat(120, 23.44).direction(), 0))
                .isCloseTo(0.35, within(1e-12));
        assertThat(solstice.shortwave(new LonLat(-60, 60).direction(), 0)).isZero();
        assertThat(solstice.shortwave(new LonLat(-60, 80).direction(), 0)).isPositive();
        assertThat(Radiation.longwave(273.15, 1)).isCloseTo(1.275 * 0.739 * 315.66, withinPercentage(0.01));
    }

    /** With the default salinity and ocean heat flux, from the first of November to the first of May. */
    @ParameterizedTest
    @ValueSource(strings = {"2019T62", "2019T66"})
    void theMosaicBuoysWinterIsFollowed(String buoy) {
        Path file = Needs.data("column/" + buoy + "_icethick.tab");
        String table = "{ file = '" + file + "', variable = '%s' }";
        List<Snapshot> frames = new Trial(folder)
                .set(
                        "method = 'column'",
                        "time.start = 2019-11-01",
                        "time.duration = '182 d'",
                        "output.every = '1 d'",
                        "ice.thickness = " + table.formatted("EsEs"),
                        "thermodynamics.surface_temperature = " + table.formatted("T snow/ice IF"))
                .run(Platform.REFERENCE);
        Map<String, Double> observed = TextFile.read(file)
                .lines()
                .skip(1)
                .map(line -> line.split("\t", -1))
                .filter(cells -> !cells[3].isEmpty())
                .collect(Collectors.groupingBy(
                        cells -> cells[0].substring(0, 10),
                        Collectors.averagingDouble(cells -> Double.parseDouble(cells[3]))));
        double[] errors = IntStream.range(0, frames.size())
                .filter(day -> observed.containsKey(
                        LocalDate.of(2019, 11, 1).plusDays(day).toString()))
                .mapToDouble(day -> frames.get(day).get(Total.THICKNESS)
                        - observed.get(LocalDate.of(2019, 11, 1).plusDays(day).toString()))
                .toArray();
        assertThat(errors).hasSizeGreaterThan(170);
        assertThat(Measures.noted(
                        buoy + " RMS",
                        Math.sqrt(Arrays.stream(errors)
                                .map(error -> error * error)
                                .average()
                                .orElseThrow())))
                .isLessThan(0.15);
    }

    @ParameterizedTest
    @EnumSource(names = {"REFERENCE", "OPENCL"})
    void floesGrowAndMeltAwayAsTheyPress(Platform platform) {
        Trial trial = fresh(new Trial(folder))
                .set(
                        "domain.extent = [0, 0, 4e5, 1e5]",
                        "domain.boundary = 'wall'",
                        "ice.density = 917",
                        "time.duration = '2 d'",
                        "wind.u = 3",
                        "dem.law = 'viscoelastic'",
                        "dem.youngs_modulus = 1e6",
                        "thermodynamics.new_ice = false",
                        "thermodynamics.water_melts_ice = false",
                        "thermodynamics.surface_temperature = '253.15 + 20 * (x > 2e5)'",
                        "thermodynamics.ocean_heat_flux = '500 * (x > 2e5)'");
        trial.floe(Shapes.box(3.4e5, 2e4, 3.7e5, 5e4), 0.1, 0, 0, 0)
                .floe(Shapes.box(3.7e5, 2e4, 4e5, 5e4), 0.5, 0, 0, 0)
                .floe(Shapes.box(2e4, 2e4, 5e4, 5e4), 0.1, 0, 0, 0);
        List<Snapshot> frames = trial.run(platform);
        double[] thickness = Measures.last(frames).get(Variable.THICKNESS);
        assertThat(thickness[0]).isNaN();
        assertThat(thickness[1]).isCloseTo(0.5 - 500 * 2 * DAY / (917 * 3.34e5), within(1e-9));
        assertThat(thickness[2]).isCloseTo(neumann(0.1, 2 * DAY), withinPercentage(1));
        assertThat(Measures.last(frames).get(Variable.MASS)[2])
                .isCloseTo(917 * 9e8 * thickness[2], withinPercentage(1e-9));
        assertThat(Measures.largest(frames.stream().mapToDouble(frame -> frame.get(Total.DEEPEST_OVERLAP))))
                .isBetween(1e-9, 0.1);
        assertThat(Measures.massError(frames)).isLessThan(1e-12);
        assertThat(Measures.heatError(frames)).isLessThan(1e-9);
    }
}
