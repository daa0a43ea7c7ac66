package org.nilas.dem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nilas.dem.body.FloeLimits;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.testing.Measures;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

class SeasonTest {
    @TempDir
    Path folder;

    private Trial emptySea(String method) {
        return new Trial(folder)
                .set(
                        "method = '" + method + "'",
                        "domain.extent = [0, 0, 4e5, 3.2e5]",
                        "domain.boundary = 'wall'",
                        "domain.resolution = 8e4",
                        "ice.concentration = 0",
                        "air.latitude = 78",
                        "thermodynamics.layers = 4");
    }

    @Test
    void anEmptySeaFreezesAsUnderFiniteDifferencesAndMeltsAwayInWarmWater() {
        Function<String, List<Snapshot>> run = method -> emptySea(method)
                .set(
                        "time.duration = '50 d'",
                        "output.every = '10 d'",
                        "wind.u = 5",
                        "air.temperature = '251.15 + 25 * (t > 1728000)'",
                        "thermodynamics.water_temperature = '271.35 + 8 * (t > 1728000)'",
                        "thermodynamics.water_restoring = '5 d'")
                .run(Platform.REFERENCE);
        List<Snapshot> floes = run.apply("dem");
        Snapshot frozen = floes.get(2);
        assertThat(Measures.noted(
                        "cover after 20 days",
                        Arrays.stream(frozen.get(Variable.CELL_CONCENTRATION))
                                .average()
                                .orElseThrow()))
                .isGreaterThan(0.9);
        assertThat(Measures.noted(
                        "mass over FD's",
                        frozen.get(Total.ICE_MASS) / run.apply("fd").get(2).get(Total.ICE_MASS)))
                .isCloseTo(1, within(0.15));
        assertThat(Measures.last(floes).get(Total.PARTICLES)).isZero();
        assertThat(Measures.massError(floes)).isLessThan(1e-10);
    }

    @Test
    void aYearClosesItsBudgetsInBoundedMemory() {
        Plan plan = emptySea("dem")
                .set(
                        "time.start = 2020-09-01T00:00:00Z",
                        "time.duration = '365 d'",
                        "output.every = '5 d'",
                        "domain.boundary = 'open'",
                        "wind.u = '9 * sin(t / 2e5 + y / 1e5)'",
                        "wind.v = '7 * cos(t / 3e5 + x / 1e5)'",
                        "air.temperature = '262 + 17 * cos(2 * pi * (t / 31536000 + 0.1))'",
                        "air.snowfall = 2e-6",
                        "dem.youngs_modulus = '10 MPa'",
                        "dem.splitting = true")
                .plan();
        DemModel model = (DemModel) plan.start(Engine.reference());
        List<Snapshot> frames = new ArrayList<>();
        for (long step = 0;
                step < plan.schedule().steps();
                step = plan.schedule().nextFrame(step)) {
            model.advanceTo(step);
            frames.add(model.snapshot(plan.source().output().grid()));
            // The sea holds 20 floes of the typical size, and 80 of the least.
            assertThat(model.bodies.outlines.rings.count()).isLessThan(80 * (FloeLimits.CORNERS + 1));
        }
        Snapshot last = Measures.last(frames);
        assertThat(Stream.of(Total.NEW_ICE_MASS, Total.INFLOW_MASS, Total.OUTFLOW_MASS, Total.MELTED_MASS))
                .allMatch(total -> last.get(total) > 0);
        assertThat(Measures.noted("floes made in a year", model.particles())).isGreaterThan(160);
        assertThat(Measures.noted("a year's mass error", Measures.massError(frames)))
                .isLessThan(1e-10);
        assertThat(Measures.noted("a year's heat error", Measures.heatError(frames)))
                .isLessThan(1e-9);
        assertThat(Measures.noted("a year's error in the water's heat", Measures.waterHeatError(frames)))
                .isLessThan(1e-9);
    }

    @Test
    void iceThatComesInThroughAnOpenSideIsLikeTheIceBesideIt() {
        List<Snapshot> frames = new Trial(folder)
                .set(
                        "domain.extent = [0, 0, 2.4e5, 2e5]",
                        "domain.resolution = 2e4",
                        "time.duration = '5 d'",
                        "output.every = '5 d'",
                        "dem.youngs_modulus = '3 MPa'",
                        "ice.concentration = 0.7",
                        "ice.thickness = 1.5",
                        "ice.u = 0.3",
                        "ocean.u = 0.3",
                        "thermodynamics.surface_temperature = 271.35",
                        "thermodynamics.ocean_heat_flux = 0")
                .run(Platform.REFERENCE);
        double expected = 920 * 1.5 * 0.7 * 0.3 * 2e5 * 5 * 86_400;
        assertThat(Measures.noted("inflow over the flux", frames.get(1).get(Total.INFLOW_MASS) / expected))
                .isCloseTo(1, within(0.25));
        assertThat(Arrays.stream(frames.get(1).get(Variable.THICKNESS)).filter(Double::isFinite))
                .isNotEmpty()
                .allSatisfy(metres -> assertThat(metres).isCloseTo(1.5, within(1e-3)));
    }

    /** The wind's load is a fifth of what would ridge the old ice, and about twice what ridges the young. */
    @Test
    void youngIceRidgesFirstAndGoesToTheOld() {
        Trial trial = new Trial(folder)
                .floe(Shapes.box(1e3, 1e3, 9e3, 9e3), 2, 0, 0, 0)
                .set(
                        "domain.extent = [0, 0, 1e4, 1e4]",
                        "domain.boundary = 'wall'",
                        "domain.resolution = 1e4",
                        "time.duration = '2 d'",
                        "output.every = '1 d'",
                        "wind.u = '20 * min(1, max(0, t / 21600 - 4))'",
                        "thermodynamics.step = '10 min'",
                        "thermodynamics.surface_temperature = '271.35 - 10 * (t < 86400)'",
                        "thermodynamics.ocean_heat_flux = 0");
        List<Snapshot> frames = trial.run(Platform.REFERENCE);
        ToDoubleFunction<Snapshot> youngArea = frame -> IntStream.range(0, frame.get(Variable.AREA).length)
                .mapToDouble(floe -> frame.get(Variable.AREA)[floe] * frame.get(Variable.YOUNG_FRACTION)[floe])
                .sum();
        assertThat(frames.get(1).get(Variable.YOUNG_FRACTION)[0]).isBetween(0.3, 1 - 0.8 * 0.8);
        assertThat(youngArea.applyAsDouble(frames.get(2))).isLessThan(youngArea.applyAsDouble(frames.get(1)) / 2);
        assertThat(frames.get(2).get(Total.ICE_AREA) - youngArea.applyAsDouble(frames.get(2)))
                .isCloseTo(8e3 * 8e3, within(1e3));
        assertThat(frames.get(2).get(Total.ICE_MASS)).isCloseTo(frames.get(1).get(Total.ICE_MASS), withinPercentage(1));
    }
}
