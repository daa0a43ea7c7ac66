package org.nilas.continuum.sph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.geometry.Vector;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.testing.Measures;
import org.nilas.testing.OnPlatforms;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** The sums and forces of SPH. */
class SphTest {
    @TempDir
    Path folder;

    private Trial patch() {
        return new Trial(folder)
                .withoutDrag()
                .set(
                        "method = 'sph'",
                        "domain.extent = [3e6, 0, 3.08e6, 8e4]",
                        "domain.resolution = 2e3",
                        "ice.concentration = 'hypot(x - 3.04e6, y - 4e4) < 2e4'",
                        "ice.thickness = '1 + y / 8e4'");
    }

    @OnPlatforms
    void aLinearFieldGivesItsStrainRateAndStressKeepsMomentum(Platform platform) {
        List<Snapshot> frames = patch().set(
                        "ice.u = '0.05 - 8e-6 * (x - 3.04e6) + 5e-6 * (y - 4e4)'",
                        "ice.v = '-2e-6 * (x - 3.04e6) + 3e-6 * (y - 4e4)'",
                        "time.duration = '3 h'")
                .run(platform);
        Map.of(Variable.STRAIN_XX, -8e-6, Variable.STRAIN_YY, 3e-6, Variable.STRAIN_XY, 1.5e-6)
                .forEach((variable, exact) -> assertThat(Measures.noted(
                                platform + " linear field",
                                Measures.largest(Arrays.stream(frames.get(0).get(variable))
                                        .map(rate -> rate / exact - 1))))
                        .isLessThan(0.01));
        Snapshot end = Measures.last(frames);
        assertThat(end.get(Total.KINETIC_ENERGY)).isLessThan(0.7 * frames.get(0).get(Total.KINETIC_ENERGY));
        assertThat(Measures.noted(
                        platform + " SPH momentum",
                        Measures.momentum(end)
                                        .minus(Measures.momentum(frames.get(0)))
                                        .length()
                                / Measures.momentumScale(frames.get(0))))
                .isLessThan(1e-13);
    }

    @Test
    void evenIceHasItsOwnConcentrationUpToWallsAndCoasts() {
        Snapshot start = patch().set("ice.concentration = 0.8", "domain.boundary = 'wall'", "time.duration = 0")
                .land(Shapes.polygon(3.03e6, 0, 3.06e6, 0, 3.05e6, 5e4))
                .last(Platform.REFERENCE);
        assertThat(Measures.largest(
                        Arrays.stream(start.get(Variable.CONCENTRATION)).map(share -> share - 0.8)))
                .isLessThan(1e-3);
    }

    @Test
    void convergingIceClosesAndThenThickens() {
        // Each particle coasts inward, so every length shrinks by 1e-5 a second.
        List<Snapshot> frames = patch().set(
                        "continuum.rheology = 'free-drift'",
                        "ice.concentration = '0.64 * (hypot(x - 3.04e6, y - 4e4) < 3e4)'",
                        "ice.thickness = 1",
                        "ice.u = '-1e-5 * (x - 3.04e6)'",
                        "ice.v = '-1e-5 * (y - 4e4)'",
                        "time.duration = 4e4",
                        "output.every = 1e4",
                        "time.step = 50")
                .run(Platform.REFERENCE);
        int middle = Measures.floes(frames.get(0))
                .boxed()
                .min(Comparator.comparing(particle -> frames.get(0)
                        .position(particle)
                        .minus(new Vector(3.04e6, 4e4))
                        .length()))
                .orElseThrow();
        assertThat(frames.get(1).get(Variable.CONCENTRATION)[middle]).isCloseTo(0.64 / 0.81, withinPercentage(0.1));
        assertThat(frames.get(1).get(Variable.THICKNESS)[middle]).isEqualTo(1);
        assertThat(frames.get(4).get(Variable.CONCENTRATION)[middle]).isCloseTo(1, within(1e-3));
        assertThat(frames.get(4).get(Variable.THICKNESS)[middle]).isCloseTo(0.64 / 0.36, withinPercentage(0.5));
    }

    /** The ice converges, so the device's packed neighbour lists outgrow their first capacity. */
    @ParameterizedTest
    @ValueSource(strings = {"wall", "periodic", "open"})
    void convergingIceOnADeviceFollowsTheReference(String boundary) {
        Trial trial = patch().set(
                        "domain.boundary = '" + boundary + "'",
                        "continuum.rheology = 'free-drift'",
                        "ice.concentration = '0.3 * (abs(y - 4e4) > 1e4)'",
                        "ice.u = '-0.2 * sin((x - 3.04e6) / 1.3e4)'",
                        "ice.v = '0.1 * cos(x / 1e4)'",
                        "time.duration = 3e4",
                        "time.step = 500")
                .land(Shapes.polygon(3.03e6, 3.4e4, 3.06e6, 3.4e4, 3.05e6, 4.6e4));
        Snapshot expected = trial.last(Platform.REFERENCE);
        Snapshot found = trial.last(Platform.OPENCL);
        assertThat(Measures.largest(
                        Arrays.stream(expected.get(Variable.CONCENTRATION)).filter(Double::isFinite)))
                .isGreaterThan(0.45);
        for (Variable variable : List.of(Variable.CONCENTRATION, Variable.U, Variable.V)) {
            assertThat(found.get(variable)).containsExactly(expected.get(variable), within(1e-10));
        }
    }
}
