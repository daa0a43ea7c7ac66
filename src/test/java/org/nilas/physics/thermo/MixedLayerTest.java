package org.nilas.physics.thermo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.testing.Measures;
import org.nilas.testing.Needs;
import org.nilas.testing.Platform;
import org.nilas.testing.Processes;
import org.nilas.testing.Trial;

class MixedLayerTest {
    private static final double FREEZING = 271.35;

    /** ρ c, J/m³/K. */
    private static final double WATER = 1026 * 3990;

    @TempDir
    Path folder;

    /** A full cover at rest, whose top is held at the freezing point, so that only the water melts it. */
    private Trial pack(String method) {
        return new Trial(folder)
                .set(
                        "method = '" + method + "'",
                        "domain.extent = [0, 0, 4e5, 4e5]",
                        "domain.boundary = 'periodic'",
                        "domain.resolution = 5e4",
                        "time.duration = '1 d'",
                        "output.every = '1 d'",
                        "ice.thickness = 2",
                        "thermodynamics.surface_temperature = " + FREEZING,
                        "thermodynamics.ocean_heat_flux = 0",
                        "thermodynamics.layers = 2")
                .set(method.equals("pic") ? new String[] {"pic.particles_per_side = 2"} : new String[0]);
    }

    @ParameterizedTest
    @ValueSource(strings = {"dem", "sph", "pic", "fd"})
    void waterOneKelvinWarmMeltsTheEdgesAndTheBaseAtTheirRates(String method) {
        List<Snapshot> frames = pack(method)
                .set("thermodynamics.water_temperature = " + (FREEZING + 1), "thermodynamics.mixed_layer = 1e4")
                .run(Platform.REFERENCE);
        Snapshot first = frames.get(0);
        Snapshot last = frames.get(1);
        double edges = Math.PI * 1.6e-6 / (0.66 * 300) * 86_400;
        assertThat(1 - last.get(Total.ICE_AREA) / first.get(Total.ICE_AREA)).isCloseTo(edges, within(0.01 * edges));
        double base = WATER * 0.006 * 5e-4 * 86_400 * first.get(Total.ICE_AREA);
        double expected = base - edges * first.get(Total.ICE_ENERGY);
        assertThat(last.get(Total.HEAT_FROM_WATER)).isCloseTo(expected, within(0.01 * expected));
        assertThat(last.get(Total.ICE_ENERGY) - first.get(Total.ICE_ENERGY))
                .isCloseTo(expected, within(0.01 * expected));
        assertThat(Measures.massError(frames)).isLessThan(1e-12);
        assertThat(Measures.heatError(frames)).isLessThan(1e-12);
        assertThat(Measures.waterHeatError(frames)).isLessThan(1e-12);
    }

    @ParameterizedTest
    @ValueSource(strings = {"dem", "fd"})
    void aCurrentUnderTheIceTakesTheWaterToItsFreezingPointAndNoFurther(String method) {
        Trial trial = pack(method)
                .set(
                        "thermodynamics.water_temperature = " + (FREEZING + 0.01),
                        "ocean.u = 0.2",
                        "ocean.depth = 1",
                        "ice.thickness = 3");
        // The ice is aground, so u* = √0.0055 × 0.2 m/s, and the heat decays at ch u* over the depth.
        double rate = 0.006 * Math.sqrt(0.0055) * 0.2 / 20;
        List<Snapshot> frames = trial.run(Platform.REFERENCE);
        double left = frames.get(1).get(Total.WATER_HEAT) / frames.get(0).get(Total.WATER_HEAT);
        assertThat(left).isCloseTo(Math.exp(-rate * 86_400), within(0.015));
        Snapshot shallow = trial.set("thermodynamics.mixed_layer = 1", "thermodynamics.step = '12 h'")
                .last(Platform.REFERENCE);
        assertThat(shallow.get(Total.WATER_HEAT))
                .isCloseTo(0, within(1e-9 * frames.get(0).get(Total.WATER_HEAT)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"dem", "fd"})
    void theWaterRelaxesToATemperatureThatChanges(String method) {
        Snapshot last = pack(method)
                .set(
                        "thermodynamics.water_temperature = '" + FREEZING + " + 2 * (t > 0)'",
                        "thermodynamics.water_restoring = '2 d'",
                        "thermodynamics.water_melts_ice = false")
                .last(Platform.REFERENCE);
        assertThat(Arrays.stream(last.get(Variable.CELL_WATER_TEMPERATURE)).boxed())
                .hasSize(64)
                .allSatisfy(kelvin -> assertThat(kelvin).isCloseTo(FREEZING + 2 * (1 - Math.exp(-0.5)), within(1e-6)));
    }

    @ParameterizedTest
    @CsvSource({"dem, -0.5, false", "fd, -0.5, false", "dem, 0.5, true"})
    void aMapOfAFreshShelfSeaDoesNotMeltThePack(String method, double celsius, boolean melts) {
        Trial trial = pack(method)
                .set(
                        "thermodynamics.water_restoring = '15 d'",
                        "thermodynamics.water_temperature = { file = 'sst.nc' }");
        Path text = trial.save("sst.cdl", """
                netcdf sst { dimensions: x = 2; y = 2; variables: double x(x); x:units = "m"; double y(y); y:units = "m";
                double sst(y, x); sst:units = "degC"; data: x = 0, 4e5; y = 0, 4e5; sst = T, T, T, T; }
                """.replace("T", Double.toString(celsius)));
        assertThat(Processes.run(
                                Map.of(),
                                Needs.tool("ncgen"),
                                "-o",
                                folder.resolve("sst.nc").toString(),
                                text.toString())
                        .exitCode())
                .isZero();
        List<Snapshot> frames = trial.run(Platform.REFERENCE);
        assertThat(frames.get(1).get(Total.MELTED_MASS) / frames.get(0).get(Total.ICE_MASS))
                .isBetween(melts ? 1e-3 : 0, melts ? 1 : 1e-6);
    }
}
