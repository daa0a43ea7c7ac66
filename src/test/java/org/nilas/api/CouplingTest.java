package org.nilas.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.fault.InputException;
import org.nilas.testing.Measures;
import org.nilas.testing.Needs;
import org.nilas.testing.NetcdfFixture;

/** What a program that drives a run gives it and gets from it. */
class CouplingTest {
    private static final int CELLS = 16 * 12;
    private static final double CELL_AREA = 5e3 * 5e3;

    @TempDir
    Path folder;

    private final Scenario pack = Scenario.empty()
            .with("domain.extent", List.of(0, 0, 8e4, 6e4))
            .with("domain.resolution", 5e3)
            .with("domain.boundary", "periodic")
            .with("ice.concentration", 0.7)
            .with("time.duration", "2 h")
            .with("output.every", "1 h");

    private static Run start(Scenario scenario) {
        return scenario.start(Run.Backend.REFERENCE, Run.Precision.DOUBLE);
    }

    private static double sum(State state, String field) {
        return Stream.of(state.field(field)).flatMapToDouble(Arrays::stream).sum();
    }

    private static double[][] sample(Run run, DoubleBinaryOperator field) {
        return Arrays.stream(run.rowCentres())
                .mapToObj(y -> Arrays.stream(run.columnCentres())
                        .map(x -> field.applyAsDouble(x, y))
                        .toArray())
                .toArray(double[][]::new);
    }

    @ParameterizedTest
    @ValueSource(strings = {"dem", "sph", "pic"})
    void coastingIceIsWhereItShouldBeAfterAnyTime(String method) {
        try (Run run = start(pack.with("method", method)
                .with("ice.u", 0.25)
                .with("wind.drag", 0)
                .with("ocean.drag", 0))) {
            double first = run.particles("x").particles("x")[0];
            for (long millis : List.of(1L, 0L, 777_777L, 3_000_000L, 12_345L)) {
                double until = run.time() + millis / 1e3;
                run.advance(Duration.ofMillis(millis));
                assertThat(run.time()).isCloseTo(until, within(1e-9));
                assertThat(run.state().particles("x")[0] - first).isCloseTo(0.25 * until, within(1e-3));
            }
            run.advance(Duration.ofDays(1));
            assertThat(run.time()).isEqualTo(7200);
            assertThat(run.isFinished()).isTrue();
            assertThatThrownBy(() -> run.advance(Duration.ofSeconds(-1))).isInstanceOf(IllegalArgumentException.class);
        }
    }

    @ParameterizedTest
    @CsvSource({"dem, ocean, false", "dem, wind, true", "sph, ocean, true", "pic, wind, true"})
    void aFieldThatIsSetActsAsTheSameFieldInAFile(String method, String fluid, boolean projected) {
        double size = fluid.equals("wind") ? 10 : 0.2;
        DoubleBinaryOperator u = (x, y) -> size * Math.sin(y / 7e3);
        DoubleBinaryOperator v = (x, y) -> size * Math.cos(x / 9e3 + y / 2e4);
        DoubleBinaryOperator warmth = (x, y) -> 272 + x / 4e4;
        Scenario base = (projected ? pack.with("domain.crs", "EPSG:3413") : pack)
                .with("domain.boundary", "wall")
                .with("method", method)
                .with("air.temperature", 255)
                .with("air.shortwave", 0)
                .with("thermodynamics.step", "20 min")
                .with("thermodynamics.water_restoring", "1 d");
        State set;
        NetcdfFixture file = new NetcdfFixture();
        try (Run run = start(base)) {
            run.setField(fluid + ".u", sample(run, u));
            run.setField(fluid + ".v", sample(run, v));
            run.setField("thermodynamics.water_temperature", sample(run, warmth));
            run.advance(Duration.ofHours(2));
            set = run.state();
            file.axis("x", "m", run.columnCentres()).axis("y", "m", run.rowCentres());
        }
        if (projected) {
            file.polarMapping();
        }
        Map.of("u", u, "v", v, "warmth", warmth)
                .forEach((name, field) -> file.variable(
                        name,
                        "y x",
                        at -> field.applyAsDouble(at.get("x"), at.get("y")),
                        Stream.of("units", name.equals("warmth") ? "K" : "m/s", "grid_mapping", "crs")
                                .limit(projected ? 4 : 2)
                                .toArray()));
        String path = file.write(folder.resolve("sea.nc")).toString();
        for (Map.Entry<String, String> key : Map.of(
                        fluid + ".u", "u", fluid + ".v", "v", "thermodynamics.water_temperature", "warmth")
                .entrySet()) {
            base = base.with(key.getKey() + ".file", path).with(key.getKey() + ".variable", key.getValue());
        }
        try (Run run = start(base.with(fluid + ".axes", "grid"))) {
            run.advance();
            run.advance();
            assertThat(Measures.largest(Arrays.stream(set.particles("u")))).isGreaterThan(0.01);
            double[] fromGiven = set.particles("u");
            double[] fromFile = run.state().particles("u");
            assertThat(Measures.noted(
                            "set field less file, m/s",
                            Measures.largest(IntStream.range(0, fromFile.length)
                                    .mapToDouble(id -> fromGiven[id] - fromFile[id]))))
                    .isLessThan(1e-9);
            assertThat(sum(set, "water_temperature")).isCloseTo(sum(run.state(), "water_temperature"), within(1e-9));
        }
    }

    @Test
    void aFieldThatIsSetAgainTakesOverAtOnceAndABadOneChangesNothing() {
        try (Run run = start(pack.with("ice.thickness", 0.1)
                .with("wind.drag", 0)
                .with("time.duration", "2 d")
                .with("ocean.v", 0.1))) {
            for (double current : List.of(0.3, -0.2)) {
                run.setField("ocean.u", sample(run, (x, y) -> current));
                assertThatThrownBy(() -> run.setField("ocean.u", sample(run, (x, y) -> x > 3e4 ? 50 : 0)))
                        .isInstanceOf(InputException.class)
                        .hasMessageContainingAll("ocean.u", "row 0, column 6", "-20 to 20 m/s");
                run.advance(Duration.ofHours(6));
                assertThat(run.state().particles("u")[0]).isCloseTo(current, within(2e-3));
                assertThat(run.state().particles("v")[0]).isCloseTo(0.1, within(2e-3));
            }
            assertThatThrownBy(() -> run.setField("ocean.u", new double[16][12]))
                    .hasMessageContaining("Give 12 of 16");
            assertThatThrownBy(() -> run.setField("ocean.w", new double[12][16]))
                    .hasMessageContaining("ocean.u, ocean.v");
            assertThatThrownBy(() -> run.setField("wind.u", sample(run, (x, y) -> x > 3e4 ? Double.NaN : 0)))
                    .hasMessageContaining("NaN");
            assertThatThrownBy(() -> run.setField("thermodynamics.water_temperature", sample(run, (x, y) -> 272)))
                    .hasMessageContaining("no mixed layer");
        }
    }

    private static double momentum(State state) {
        double[] mass = state.particles("mass");
        double[] u = state.particles("u");
        return IntStream.range(0, mass.length)
                .mapToDouble(id -> mass[id] * u[id])
                .sum();
    }

    @ParameterizedTest
    @CsvSource({"REFERENCE, DOUBLE", "OPENCL, DOUBLE", "OPENCL, MIXED"})
    void theMeanStressesAccountForTheFloesMomentum(Run.Backend backend, Run.Precision precision) {
        if (backend == Run.Backend.OPENCL) {
            Needs.openCl();
        }
        try (Run run = pack.with("wind.u", "12 + 6 * sin(y / 3e3)")
                .with("wind.v", "5 * cos(x / 6e3)")
                .with("ice.concentration", 0.95)
                .start(backend, precision)) {
            double fromWind = 0;
            double toWater = 0;
            for (int seconds : List.of(600, 1234, 7, 2000)) {
                run.setField("ocean.u", sample(run, (x, y) -> 1e-4 * seconds * Math.cos(x / 5e3)));
                run.advance(Duration.ofSeconds(seconds));
                fromWind += sum(run.fields(), "wind_stress_x") * CELL_AREA * seconds;
                toWater += sum(run.fields(), "ocean_stress_x") * CELL_AREA * seconds;
            }
            assertThat(Measures.noted("momentum error", (momentum(run.state()) + toWater) / fromWind - 1))
                    .isCloseTo(0, within(1e-6));
            // The mean of |W| W along x is about 176 m²/s², a little less relative to the ice.
            assertThat(fromWind / (1.3 * 2e-3 * 176 * 0.95 * CELLS * CELL_AREA * 3841))
                    .isBetween(0.9, 1.05);
        }
    }

    /** In steady free drift the ice passes on the wind's stress. */
    @ParameterizedTest
    @ValueSource(strings = {"dem", "sph", "pic", "fd"})
    void driftingIceGivesTheWaterTheWindsStress(String method) {
        try (Run run = start(pack.with("method", method)
                .with("wind.u", 10)
                .with("ice.thickness", 0.2)
                .with("output.mean_fluxes", false)
                .with("ocean.turning_angle", 0))) {
            run.advance(Duration.ofHours(2));
            double relative = 10 / (1 + Math.sqrt(1.3 * 2e-3 / (1026 * 5.5e-3)));
            assertThat(sum(run.fields(), "ocean_stress_x") / CELLS)
                    .isCloseTo(0.7 * 1.3 * 2e-3 * relative * relative, withinPercentage(3));
        }
    }

    @ParameterizedTest
    @CsvSource({"dem, 275", "dem, 271.35", "pic, 275", "sph, 271.35"})
    void theSeaGetsTheWaterThatTheIceLoses(String method, double temperature) {
        Scenario sea = pack.with("method", method)
                .with("thermodynamics.water_temperature", temperature)
                .with("air.temperature", temperature > 273 ? 272 : 245)
                .with("air.shortwave", 0)
                .with("time.duration", "1 d")
                .with("output.every", "1 d");
        try (Run run = start(sea)) {
            double before = run.state().total("ice_mass");
            double water = 0;
            while (!run.isFinished()) {
                run.advance(Duration.ofHours(6));
                water += sum(run.fields(), "fresh_water_flux") * CELL_AREA * 6 * 3600;
            }
            assertThat(water * (temperature - 273)).isPositive();
            assertThat(water).isCloseTo(before - run.state().total("ice_mass"), withinPercentage(1e-6));
        }
    }

    /** Under a full cover the sea's only other source is the 2 W/m² from below, which is turned off. */
    @ParameterizedTest
    @ValueSource(strings = {"dem", "pic"})
    void theHeatFluxIsWhatCoolsWarmWaterUnderTheIce(String method) {
        Scenario sea = pack.with("method", method)
                .with("ice.concentration", 1)
                .with("thermodynamics.water_temperature", 274)
                .with("thermodynamics.surface_temperature", 268)
                .with("thermodynamics.ocean_heat_flux", 0)
                .with("ocean.u", 0.1);
        try (Run run = start(sea)) {
            run.advance(Duration.ofHours(2));
            double cooling = sum(run.fields(), "water_temperature") / CELLS - 274;
            assertThat(cooling).isLessThan(-1e-3);
            assertThat(sum(run.fields(), "ocean_heat_flux") / CELLS * 7200)
                    .isCloseTo(1026 * 3990 * 20 * cooling, withinPercentage(1));
        }
    }

    @Test
    void aRunWritesTheUsualFolderAndResumesFromItToTheSameBits() throws IOException {
        Scenario windy = pack.with("wind.u", "15 * sin(y / 3e3)").with("ice.concentration", 0.95);
        State unbroken;
        try (Run run = start(windy)) {
            run.advance(Duration.ofSeconds(4000));
            run.advance(Duration.ofHours(1));
            unbroken = run.state();
        }
        try (Run run = start(windy.withOutput(folder, Scenario.Existing.REFUSE))) {
            run.advance(Duration.ofSeconds(4000));
        }
        assertThatThrownBy(() -> start(windy.withOutput(folder, Scenario.Existing.REFUSE)))
                .isInstanceOf(InputException.class);
        try (Run run = start(windy.withOutput(folder, Scenario.Existing.RESUME))) {
            assertThat(run.time()).isEqualTo(4000);
            run.advance(Duration.ofHours(1));
            assertThat(run.state().particles("x")).containsExactly(unbroken.particles("x"));
            assertThat(run.state().field("ocean_stress_x")).isDeepEqualTo(unbroken.field("ocean_stress_x"));
        }
        assertThat(Files.readAllLines(folder.resolve("series.csv")).stream()
                        .skip(1)
                        .map(row -> Double.valueOf(row.split(",")[0])))
                .containsExactly(0.0, 3600.0, 7200.0);
        assertThat(folder.resolve("summary.json")).content().contains("finished");
        assertThat(folder.resolve("report.html")).isNotEmptyFile();
    }

    @Test
    void anotherThreadStopsAnAdvanceAndTheRunGoesOn() {
        try (Run run = start(pack.with("time.duration", "3000 d").with("output.every", "3000 d"))) {
            CompletableFuture<Void> advance = CompletableFuture.runAsync(run::advance);
            while (!advance.isDone()) {
                LockSupport.parkNanos(20_000_000);
                run.stop();
            }
            advance.join();
            double stopped = run.time();
            run.advance(Duration.ofSeconds(100));
            assertThat(run.time()).isCloseTo(stopped + 100, within(1e-6));
        }
    }
}
