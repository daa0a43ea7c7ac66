package org.nilas.forcing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.testing.OnPlatforms;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** In 10 m of water, 2 m of ice meets a friction of 15 × (2 − 10 / 7.5) = 10 Pa, and 1 m of ice none. */
class SeabedTest {
    @TempDir
    Path folder;

    /** Under a wind whose stress is given, along a diagonal. */
    private Trial shallows(double thickness, double stress) {
        double wind = Math.sqrt(stress / (1.3 * 2e-3));
        return new Trial(folder)
                .set(
                        "domain.extent = [0, 0, 4e4, 4e4]",
                        "domain.boundary = 'periodic'",
                        "time.duration = '4 h'",
                        "output.every = '4 h'",
                        "ice.thickness = " + thickness,
                        "ocean.depth = 10",
                        "wind.u = " + 0.6 * wind,
                        "wind.v = " + 0.8 * wind);
    }

    /** The steady speed at which the water takes what friction leaves of the wind's stress. */
    private static double drift(double stress, double friction) {
        double wind = Math.sqrt(stress / (1.3 * 2e-3));
        return friction >= stress
                ? 0
                : new BrentSolver(1e-12)
                        .solve(
                                100,
                                speed -> 1.3 * 2e-3 * Math.pow(wind - speed, 2)
                                        - 1026 * 5.5e-3 * speed * speed
                                        - friction,
                                0,
                                wind);
    }

    @OnPlatforms
    void aThickFloeStandsUntilTheLoadPassesTheFrictionAndAThinOneDrifts(Platform platform) {
        for (double[] row : new double[][] {{2, 9.9, 10}, {2, 10.1, 10}, {1, 0.3, 0}}) {
            Snapshot last = shallows(row[0], row[1])
                    .floe(Shapes.box(1e4, 1e4, 2e4, 1.6e4), row[0], 0.02, 0, 1e-6)
                    .last(platform);
            double expected = drift(row[1], row[2]);
            assertThat(last.velocity(0).length()).isCloseTo(expected, within(0.01 * expected));
            assertThat(last.get(Variable.OMEGA)[0]).isCloseTo(0, within(expected > 0 ? 1e-8 : 0));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sph", "pic", "fd"})
    void soDoesAContinuum(String method) {
        for (double[] row : new double[][] {{2, 9.5, 10}, {2, 12, 10}, {1, 0.3, 0}}) {
            Snapshot last = shallows(row[0], row[1])
                    .set("method = '" + method + "'", "domain.resolution = 1e4")
                    .last(Platform.REFERENCE);
            double expected = drift(row[1], row[2]);
            assertThat(Math.hypot(last.get(Total.U), last.get(Total.V))).isCloseTo(expected, within(0.02 * expected));
        }
    }
}
