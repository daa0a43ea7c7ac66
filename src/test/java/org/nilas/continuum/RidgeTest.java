package org.nilas.continuum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;
import org.nilas.testing.Measures;
import org.nilas.testing.Platform;
import org.nilas.testing.Trial;

/** Ice blown against a wall. cases/wall.toml takes a hundred days to settle; these do the same in a shorter channel. */
class RidgeTest {
    /** The slope of a power of the thickness, over the cells that have ridged. The ice's own edge and the wall's cell are left out. */
    private static double slope(Snapshot frame, int columns, double spacing, int power) {
        SimpleRegression line = new SimpleRegression();
        double[] thickness = frame.get(Variable.CELL_THICKNESS);
        for (int column = columns - 2; thickness[column] > 0.56; column--) {
            line.addData(column * spacing, Math.pow(thickness[column], power));
        }
        assertThat(line.getN()).isGreaterThan(9);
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
                        method + " viscous-plastic ridge", slope(Measures.last(frames), 40, 5e3, 1) / expected))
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
        assertThat(Measures.noted(method + " Mohr-Coulomb ridge", slope(Measures.last(frames), 40, 2500, 2) / expected))
                .isCloseTo(1, within(0.05));
    }
}
