package org.nilas.continuum.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Vector;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.testing.Measures;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** The particles of particle-in-cell, and the transport of finite differences. */
class PicTest {
    @TempDir
    Path folder;

    private Trial square() {
        return new Trial(folder)
                .set(
                        "method = 'pic'",
                        "domain.extent = [0, 0, 6e4, 4.8e4]",
                        "domain.resolution = 4e3",
                        "pic.particles_per_side = 5",
                        "time.duration = '12 h'");
    }

    private static double massInCells(Snapshot frame) {
        double[] cover = frame.get(Variable.CELL_CONCENTRATION);
        return IntStream.range(0, cover.length)
                        .filter(cell -> cover[cell] != 0)
                        .mapToDouble(cell -> cover[cell] * frame.get(Variable.CELL_THICKNESS)[cell])
                        .sum()
                * 920
                * 4e3
                * 4e3;
    }

    @ParameterizedTest
    @CsvSource({
        "REFERENCE, bilinear, open, random",
        "REFERENCE, cell-count, open, regular",
        "REFERENCE, bilinear, wall, diamond",
        "REFERENCE, cell-count, periodic, diamond",
        "OPENCL_MIXED, bilinear, open, regular",
        "OPENCL, cell-count, wall, diamond"
    })
    void theCellsHoldExactlyTheParticlesMass(Platform platform, String deposit, String boundary, String layout) {
        List<Snapshot> frames = square().set(
                        "pic.deposit = '" + deposit + "'",
                        "domain.boundary = '" + boundary + "'",
                        "pic.layout = '" + layout + "'",
                        "ice.thickness = '0.2 + x / 2e5'",
                        "wind.u = '18 * cos(y / 2e4)'",
                        "wind.v = '15 * sin(x / 1e4)'")
                .land(Shapes.polygon(3e4, 0, 5e4, 0, 4.4e4, 3e4))
                .run(platform);
        assertThat(Measures.noted(
                        "deposit",
                        Measures.largest(frames.stream()
                                .mapToDouble(frame -> massInCells(frame) / frame.get(Total.ICE_MASS) - 1))))
                .isLessThan(1e-12);
        assertThat(Measures.massError(frames)).isLessThan(1e-12);
        assertThat(Measures.last(frames).get(Total.OUTFLOW_MASS) > 0
                        && Measures.last(frames).get(Total.INFLOW_MASS) > 0)
                .isEqualTo(boundary.equals("open"));
    }

    @Test
    void theGatherIsExactForABilinearField() {
        Snapshot start = square().set(
                        "pic.layout = 'random'",
                        "time.duration = 0",
                        "ice.u = '0.1 + 2e-6 * x - 3e-6 * y + 1e-10 * x * y'",
                        "ice.v = '1e-6 * x + 2e-6 * y - 2e-10 * x * y'")
                .last(Platform.REFERENCE);
        Extent inner = new Extent(0, 0, 6e4, 4.8e4).grown(-4e3);
        assertThat(Measures.noted(
                        "gather",
                        Measures.largest(Measures.floes(start)
                                .filter(particle -> inner.contains(start.position(particle)))
                                .mapToDouble(particle -> {
                                    double x = start.position(particle).x();
                                    double y = start.position(particle).y();
                                    return start.velocity(particle)
                                            .minus(new Vector(
                                                    0.1 + 2e-6 * x - 3e-6 * y + 1e-10 * x * y,
                                                    1e-6 * x + 2e-6 * y - 2e-10 * x * y))
                                            .length();
                                }))))
                .isBetween(1e-20, 1e-14);
    }

    @Test
    void layoutsAndRegionsPlaceTheParticles() {
        Function<String, Snapshot> laid = layout -> square().set(
                        "pic.layout = '" + layout + "'",
                        "pic.particles_per_side = '2 + 4 * (x > 4e4)'",
                        "time.duration = 0")
                .last(Platform.REFERENCE);
        Snapshot regular = laid.apply("regular");
        assertThat(regular.get(Variable.X)).hasSize(12 * (10 * 4 + 5 * 36)).startsWith(1e3, 3e3, 1e3, 3e3);
        assertThat(regular.get(Total.ICE_MASS)).isCloseTo(920 * 6e4 * 4.8e4, withinPercentage(1e-10));
        assertThat(laid.apply("diamond").get(Variable.X)).startsWith(500, 2500, 1500, 3500);
        DoubleSummaryStatistics offsets = Arrays.stream(laid.apply("random").get(Variable.X))
                .map(x -> x % 4e3 / 4e3)
                .summaryStatistics();
        assertThat(offsets.getAverage()).isCloseTo(0.5, within(0.02));
        assertThat(offsets.getMax() - offsets.getMin()).isGreaterThan(0.99);
    }

    @ParameterizedTest
    @ValueSource(strings = {"pic", "fd"})
    void anOpenSideKeepsEvenIceEvenUnlessInflowIsOff(String method) {
        Trial trial = square().set("method = '" + method + "'", "ice.concentration = 0.7", "wind.u = 15");
        assertThat(trial.last(Platform.REFERENCE).get(Variable.CELL_CONCENTRATION))
                .containsOnly(new double[] {0.7}, within(0.04));
        Snapshot drained = trial.set("continuum.inflow = false").last(Platform.REFERENCE);
        assertThat(drained.get(Variable.CELL_CONCENTRATION)[0]).isLessThan(0.05);
        assertThat(drained.get(Total.INFLOW_MASS)).isZero();
    }

    @Test
    void finiteDifferencesMakeNoNewExtreme() {
        List<Snapshot> frames = square().set(
                        "method = 'fd'",
                        "domain.boundary = 'periodic'",
                        "continuum.rheology = 'free-drift'",
                        "ice.concentration = '0.2 + 0.6 * (x < 2e4 && y < 2e4)'",
                        "ice.thickness = '1 + (x < 3e4)'",
                        "wind.drag = 0",
                        "ice.u = 0.4",
                        "ocean.u = 0.4",
                        "ice.v = -0.3",
                        "ocean.v = -0.3",
                        "time.duration = '2 d'")
                .run(Platform.REFERENCE);
        assertThat(frames.stream()
                        .flatMapToDouble(frame -> Arrays.stream(frame.get(Variable.CELL_CONCENTRATION)))
                        .boxed())
                .allMatch(share -> Math.abs(share - 0.5) <= 0.3 + 1e-12);
        assertThat(frames.stream()
                        .flatMapToDouble(frame -> Arrays.stream(frame.get(Variable.CELL_THICKNESS)))
                        .boxed())
                .allMatch(metres -> Math.abs(metres - 1.5) <= 0.5 + 1e-9);
    }
}
