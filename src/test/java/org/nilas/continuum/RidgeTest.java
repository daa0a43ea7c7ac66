package org.nilas.continuum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;
import org.nilas.testing.Measures;
import org.nilas.testing.Platform;
import org.nilas.testing.Thorough;
import org.nilas.testing.Trial;

/** Ice blown against a wall. cases/wall.toml takes a hundred days to settle; the quick tests do the same in a shorter channel. */
class RidgeTest {
    /** The slope of a power of the thickness, over the cells that have ridged. The ice's own edge and the wall's cell are left out. */
    private static double slope(
            Snapshot frame, int columns, double spacing, int power, double thinnest, int leastCells) {
        SimpleRegression line = new SimpleRegression();
        double[] thickness = frame.get(Variable.CELL_THICKNESS);
        for (int column = columns - 2; thickness[column] > thinnest; column--) {
            line.addData(column * spacing, Math.pow(thickness[column], power));
        }
        assertThat(line.getN()).isGreaterThanOrEqualTo(leastCells);
        assertThat(line.getRSquare()).isGreaterThan(0.998);
        return line.getSlope();
    }

    @ParameterizedTest
    @ValueSource(strings = {"sph", "pic", "fd"})
    void viscousPlasticIceRisesInAStraightLine(String method) {
        List<Snapshot> frames = Trial.bundled(
                "wall",
                Platform.REFERENCE,
                "method=" + method,
                "wind.u=20",
                "domain.extent=[0, 0, 2e5, 5e3]",
                "domain.resolution=5e3",
                "time.duration=7e5");
        double expected = 2 * 1.3 * 1.2e-3 * 20 * 20 / (27_500 * (1 + Math.sqrt(1.25)));
        assertThat(Measures.noted(
                        method + " viscous-plastic ridge",
                        slope(Measures.last(frames), 40, 5e3, 1, 0.56, 10) / expected))
                .isCloseTo(1, within(0.02));
        assertThat(Measures.massError(frames)).isLessThan(1e-12);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sph", "pic", "fd"})
    void mohrCoulombIceRisesAsASquareRoot(String method) {
        List<Snapshot> frames = Trial.bundled(
                "wall",
                Platform.REFERENCE,
                "method=" + method,
                "continuum.rheology=viscoelastic-plastic",
                "domain.extent=[0, 0, 1e5, 2500]",
                "domain.resolution=2500",
                "time.duration=1.2e6");
        double expected = 2
                * 1.3
                * 1.2e-3
                * 5
                * 5
                / (Math.pow(Math.tan(Math.toRadians(45 + 23)), 2) * (1 - 920 / 1026.0) * 920 * 9.81);
        assertThat(Measures.noted(
                        method + " Mohr-Coulomb ridge", slope(Measures.last(frames), 40, 2500, 2, 0.56, 10) / expected))
                .isCloseTo(1, within(0.05));
    }

    /** Method, rheology, wind, thickness, length, resolution and days. */
    static Stream<Arguments> channels() {
        return Stream.concat(
                Stream.of("sph", "pic").map(method -> Arguments.of(method, "viscous-plastic", 15, 0.5, 1.2e5, 1e4, 24)),
                Thorough.or(
                        Stream.of(
                                Arguments.of("sph", "viscous-plastic", 5, 0.5, 1.2e6, 2e4, 200),
                                Arguments.of("pic", "viscous-plastic", 5, 0.5, 1.2e6, 2e4, 200),
                                Arguments.of("pic", "viscous-plastic", 8, 0.3, 1.2e6, 3e4, 200),
                                Arguments.of("pic", "viscoelastic-plastic", 7, 1.0, 6e5, 1.5e4, 200)),
                        Stream.empty()));
    }

    @ParameterizedTest
    @MethodSource("channels")
    void aRidgeThatBearsTheWindStopsGrowing(
            String method, String rheology, double wind, double thickness, double length, double resolution, int days) {
        List<Snapshot> frames = Trial.bundled(
                "wall",
                Platform.REFERENCE,
                "method=" + method,
                "continuum.rheology=" + rheology,
                "wind.u=" + wind,
                "ice.thickness=" + thickness,
                "domain.extent=[0, 0, " + length + ", " + resolution + "]",
                "domain.resolution=" + resolution,
                "time.duration=" + days * 86_400,
                "output.every=" + days * 21_600);
        String name = method + " " + rheology + " ridge under " + wind + " m/s";
        double growth =
                Measures.noted(name + ", growth in the last quarter", peak(frames.get(4)) / peak(frames.get(3)) - 1);
        assertThat(growth).isCloseTo(0, within(3e-3));
        if (length / resolution < 40) {
            // The short channel's ridge has too few cells for a slope.
            return;
        }
        double stress = 1.3 * 1.2e-3 * wind * wind;
        boolean linear = rheology.equals("viscous-plastic");
        double expected = linear
                ? 2 * stress / (27_500 * (1 + Math.sqrt(1.25)))
                : 2 * stress / (Math.pow(Math.tan(Math.toRadians(45 + 23)), 2) * (1 - 920 / 1026.0) * 920 * 9.81);
        double slope = slope(
                frames.get(4),
                (int) Math.round(length / resolution),
                resolution,
                linear ? 1 : 2,
                0.55 * peak(frames.get(4)),
                6);
        assertThat(Measures.noted(name + ", slope", slope / expected)).isCloseTo(1, within(0.02));
    }

    private static double peak(Snapshot frame) {
        return Measures.largest(
                Arrays.stream(frame.get(Variable.CELL_THICKNESS)).filter(Double::isFinite));
    }
}
