package org.nilas.physics.tide;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.cli.Invocation;
import org.nilas.model.Variable;
import org.nilas.testing.Measures;
import org.nilas.testing.Outputs;
import org.nilas.testing.Platform;
import org.nilas.testing.Trial;

/** The ice's stress acting back on the tide. */
class IceOnTideTest {
    @TempDir
    Path folder;

    /** A shallow channel under ice whose bed has no friction. */
    private Trial channel(String method) {
        return new Trial(folder)
                .set(
                        "method = '" + method + "'",
                        "domain.extent = [0, 0, 6e4, 1.2e4]",
                        "domain.resolution = 4e3",
                        "domain.boundary = 'wall'")
                .set("tide.depth = 8", "tide.M2 = [0.5, 70]", "tide.open = ['east']", "ocean.turning_angle = 0");
    }

    /** The stress along the channel in each cell, at the end. */
    private double[] underFastIce(double bedFriction, boolean felt) {
        return channel("fd")
                .set(
                        "time.duration = '35 h'",
                        "output.every = '35 h'",
                        "time.step = 600",
                        "continuum.strength = '100 kPa'",
                        "continuum.no_slip = true")
                .set("tide.friction = " + bedFriction, "tide.ice_stress = " + felt)
                .last(Platform.REFERENCE)
                .get(Variable.CELL_OCEAN_STRESS_X);
    }

    /** Ice that stands still is a second bed, whose friction is the water's drag coefficient. */
    @Test
    void fastIceBrakesTheTideAsARougherBedDoes() {
        double[] felt = underFastIce(0.001, true);
        double[] rough = underFastIce(0.001 + 0.0055, false);
        double[] smooth = underFastIce(0.001, false);
        double effect =
                Measures.largest(IntStream.range(0, felt.length).mapToDouble(cell -> smooth[cell] - rough[cell]));
        assertThat(effect).isGreaterThan(0.2 * Measures.largest(Arrays.stream(rough)));
        assertThat(Measures.noted(
                        "error over the ice's effect",
                        Measures.largest(IntStream.range(0, felt.length).mapToDouble(cell -> felt[cell] - rough[cell]))
                                / effect))
                .isLessThan(0.03);
    }

    @ParameterizedTest
    @ValueSource(strings = {"dem", "sph", "pic"})
    void aRunResumesToTheSameBits(String method) throws IOException {
        Path file = channel(method)
                .set(
                        "time.duration = 4000",
                        "output.every = 1000",
                        "time.step = 10",
                        "output.station_every = 500",
                        "ice.concentration = 0.9",
                        "tide.ice_stress = true",
                        "tide.spin_up = '1 d'")
                .write();
        Object[] options = Platform.REFERENCE.options();
        Invocation.of("run", file, options, "--out", folder.resolve("whole")).done();
        Invocation.of("run", file, options, "--out", folder.resolve("halves"), "--set", "time.duration=2000")
                .done();
        Invocation.of("run", file, options, "--out", folder.resolve("halves"), "--resume")
                .done();
        Outputs.assertSameBits(folder.resolve("whole"), folder.resolve("halves"));
    }
}
