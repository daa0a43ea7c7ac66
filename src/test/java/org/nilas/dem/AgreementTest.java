package org.nilas.dem;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.locationtech.jts.geom.Polygon;
import org.nilas.compute.device.CompileCache;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Precision;
import org.nilas.compute.opencl.OpenClAdapter;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.run.Backend;
import org.nilas.run.Engine;
import org.nilas.testing.Measures;
import org.nilas.testing.Needs;
import org.nilas.testing.OnPlatforms;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** The kernels against the reference, and against themselves. */
class AgreementTest {
    private static final List<Variable> STATE = List.of(
            Variable.X,
            Variable.Y,
            Variable.U,
            Variable.V,
            Variable.ANGLE,
            Variable.OMEGA,
            Variable.THICKNESS,
            Variable.FORCE_X,
            Variable.FORCE_Y,
            Variable.TORQUE,
            Variable.STRESS_XY,
            Variable.OUTLINE_X,
            Variable.OUTLINE_Y);

    @TempDir
    Path folder;

    private enum Scenario {
        COLLIDING,
        RIDGING,
        BONDED
    }

    /** Overlapping convex and concave floes in motion, beside a coast, under a turning wind. */
    private Trial trial(Scenario scenario) {
        Random random = new Random(13);
        Trial trial = new Trial(folder)
                .set("domain.extent = [3e6, 0, 3.024e6, 2.4e4]", "domain.coriolis = 1.4e-4", "time.step = 1")
                .set(
                        "wind.u = '10 * cos(t / 500) + y / 5e3'",
                        "wind.v = '10 * sin(t / 500)'",
                        "ocean.u = '0.1 * sin(y / 4e3)'")
                .land(Shapes.polygon(
                        3.0225e6, 0, 3.024e6, 0, 3.024e6, 2.4e4, 3.023e6, 2.4e4, 3.0217e6, 1.3e4, 3.0228e6, 1.1e4));
        for (int floe = 0; floe < 144; floe++) {
            Polygon shape = floe % 3 == 0 ? Shapes.concave(random, 1100) : Shapes.convex(random, 1050);
            trial.floe(
                    Shapes.moved(shape, 3.0005e6 + floe % 12 * 1900, 500 + floe / 12 * 2000),
                    random.nextDouble(0.5, 2),
                    random.nextDouble(-0.5, 0.5),
                    random.nextDouble(-0.5, 0.5),
                    random.nextDouble(-2e-4, 2e-4));
        }
        return switch (scenario) {
            case COLLIDING -> trial.set("dem.law = 'viscoelastic'", "domain.boundary = 'periodic'");
            case RIDGING ->
                trial.set(
                        "domain.boundary = 'wall'",
                        "dem.ridge_strength = 2e3",
                        "dem.ridge_hardening = 5",
                        "dem.ridge_limit = 3e3");
            case BONDED ->
                trial.set("dem.bonds.gap = 50", "dem.bonds.freeze_time = 20", "dem.bonds.freeze_speed = 0.05");
        };
    }

    private static double error(Snapshot expected, Snapshot actual) {
        return STATE.stream()
                .mapToDouble(variable -> Measures.relativeError(expected.get(variable), actual.get(variable)))
                .reduce(0, Math::max);
    }

    @ParameterizedTest
    @EnumSource
    void oneStepMatchesTheReference(Scenario scenario) {
        Trial trial = trial(scenario).set("time.duration = 1", "output.every = 1");
        Snapshot expected = trial.last(Platform.REFERENCE);
        assertThat(expected.get(Total.CONTACTS) + expected.get(Total.BONDS)).isGreaterThan(30);
        for (Platform platform : EnumSet.complementOf(EnumSet.of(Platform.REFERENCE))) {
            assertThat(Measures.noted("one step, " + platform + ", " + scenario, error(expected, trial.last(platform))))
                    .isLessThan(platform.tolerance(1e-10, 1e-3));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "COLLIDING, OPENCL",
        "RIDGING, OPENCL",
        "BONDED, OPENCL",
        "COLLIDING, CUDA_STAND_IN",
        "RIDGING, CUDA_STAND_IN",
        "BONDED, CUDA_STAND_IN"
    })
    void aShortRunMatchesTheReferenceEventForEvent(Scenario scenario, Platform platform) {
        Trial trial = trial(scenario).set("time.duration = 400", "output.every = 400");
        List<Snapshot> expected = trial.run(Platform.REFERENCE);
        Snapshot actual = trial.last(platform);
        assertThat(Measures.noted("400 steps, " + platform + ", " + scenario, error(expected.get(1), actual)))
                .isLessThan(1e-7);
        for (Total count : List.of(Total.CONTACTS, Total.RIDGES, Total.BONDS, Total.LEADS, Total.PARTICLES)) {
            assertThat(actual.get(count))
                    .as("%s", count)
                    .isEqualTo(expected.get(1).get(count));
        }
        assertThat(actual.get(Total.LEADS) > 0).isEqualTo(scenario == Scenario.BONDED);
        if (scenario == Scenario.RIDGING) {
            assertThat(actual.get(Total.ICE_AREA))
                    .isLessThan(0.999 * expected.get(0).get(Total.ICE_AREA));
        }
    }

    @ParameterizedTest
    @CsvSource({"BONDED, DOUBLE", "RIDGING, MIXED"})
    void aRunRepeatsToTheBitAtAnyWorkGroupSizeAndLanes(Scenario scenario, Precision precision) {
        OpenClAdapter adapter = Needs.openCl();
        Trial trial = trial(scenario).set("time.duration = 1500", "output.every = 1500");
        List<Snapshot> results = new ArrayList<>();
        for (int[] launch : new int[][] {{16, 8}, {100, 8}, {1, 2}}) {
            Device device = adapter.open(
                    precision, new OpenClAdapter.LaunchConfiguration(launch[0], launch[1]), CompileCache.standard());
            try (Engine engine = new Engine(Backend.OPENCL, Optional.of(device), List.of())) {
                results.add(trial.run(engine).get(1));
            }
        }
        results.forEach(result -> assertSameBits(results.get(0), result, STATE));
        assertThat(results)
                .allSatisfy(result ->
                        assertThat(result.totals()).isEqualTo(results.get(0).totals()));
    }

    @OnPlatforms
    void writingFramesChangesNoResult(Platform platform) {
        Trial trial = trial(Scenario.BONDED).set("time.duration = 600");
        assertSameBits(
                trial.set("output.every = 600").last(platform),
                trial.set("output.every = 25").last(platform),
                STATE);
    }

    private static void assertSameBits(Snapshot expected, Snapshot actual, List<Variable> variables) {
        variables.forEach(variable -> assertThat(Arrays.equals(actual.get(variable), expected.get(variable)))
                .as("%s", variable)
                .isTrue());
    }
}
