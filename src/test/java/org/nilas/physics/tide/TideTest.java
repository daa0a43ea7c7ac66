package org.nilas.physics.tide;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.casefile.Case;
import org.nilas.casefile.CaseFile;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geometry.Vector;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;
import org.nilas.run.Plan;
import org.nilas.testing.Measures;
import org.nilas.testing.Needs;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** The tide, against a formula and a gauge, and under ice. */
class TideTest {
    private static final double FREQUENCY = 2 * Math.PI / (12.4206012 * 3600);
    private static final double WAVENUMBER = FREQUENCY / Math.sqrt(9.81 * 40);
    private static final double LENGTH = 1.2e5;

    @TempDir
    Path folder;

    /** A frictionless channel, closed at one end, with a tide small enough to be linear. */
    private Trial channel(boolean alongX) {
        return new Trial(folder)
                .set(
                        "method = 'tide'",
                        "domain.extent = " + (alongX ? "[0, 0, 1.2e5, 2e4]" : "[0, 0, 2e4, 1.2e5]"),
                        "domain.resolution = 4e3",
                        "time.duration = '50 h'",
                        "tide.depth = 40",
                        "tide.friction = 0",
                        "tide.M2 = [0.05, 70]",
                        "tide.open = " + (alongX ? "['east']" : "['south']"));
    }

    /** η = a cos(k x) / cos(k L), from the closed end. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aChannelHoldsAStandingWave(boolean alongX) {
        Snapshot end = channel(alongX).last(Platform.REFERENCE);
        double[] amplitude = end.get(Variable.CELL_M2_AMPLITUDE);
        IntToDoubleFunction fromEnd =
                cell -> alongX ? (cell % 30 + 0.5) * 4e3 : LENGTH - (Math.floorDiv(cell, 5) + 0.5) * 4e3;
        assertThat(Measures.noted(
                        "channel",
                        Measures.largest(IntStream.range(0, amplitude.length)
                                .mapToDouble(cell -> amplitude[cell]
                                                / (0.05
                                                        * Math.cos(WAVENUMBER * fromEnd.applyAsDouble(cell))
                                                        / Math.cos(WAVENUMBER * LENGTH))
                                        - 1))))
                .isLessThan(0.01);
        assertThat(Measures.largest(
                        Arrays.stream(end.get(Variable.CELL_M2_PHASE)).map(phase -> phase - 70)))
                .isLessThan(0.5);
    }

    @Test
    void constituentsThatTheRunCannotTellApartAreNotReported() {
        assertThat(channel(true)
                        .set("tide.S2 = [0.02, 0]")
                        .last(Platform.REFERENCE)
                        .get(Variable.CELL_M2_AMPLITUDE))
                .containsOnly(Double.NaN);
    }

    @Test
    void theArgumentsFollowTheSunAndMoon() {
        assertThat(Stream.of(Constituent.values())
                        .mapToDouble(constituent -> constituent.period() / 3600)
                        .toArray())
                .containsExactly(
                        new double[] {12.42060, 12, 12.65835, 11.96724, 23.93447, 25.81934, 24.06589, 26.86836},
                        within(1e-5));
        // At the eclipse of 21 June 2001, near noon at Greenwich, the Sun and Moon both stood over the tropic on that
        // meridian.
        Instant eclipse = Instant.parse("2001-06-21T12:00:00Z");
        Stream.of(Constituent.M2, Constituent.S2, Constituent.K1, Constituent.O1, Constituent.P1)
                .map(constituent -> constituent.phasor(eclipse, 0))
                .forEach(phasor -> assertThat(Math.toDegrees(Math.atan2(phasor.y(), phasor.x())))
                        .isCloseTo(0, within(20.0)));
        // The Moon's orbit was at its steepest in 2006, which strengthens O1 by 18% and weakens M2 by 4%.
        assertThat(Constituent.O1
                        .phasor(Instant.parse("2006-06-19T00:00:00Z"), 0)
                        .length())
                .isCloseTo(1.183, within(0.005));
        assertThat(Constituent.M2
                        .phasor(Instant.parse("2006-06-19T00:00:00Z"), 0)
                        .length())
                .isCloseTo(0.963, within(0.005));
    }

    private static void checkBohai(String name, String... overrides) {
        Case source = CaseFile.read(Path.of("cases/bohai-tide.toml"), List.of(overrides));
        Snapshot end = Measures.last(Trial.bundled("bohai-tide", Platform.REFERENCE, overrides));
        double[] amplitude = end.get(Variable.CELL_M2_AMPLITUDE);
        BiFunction<LonLat, Integer, Double> distance = (place, cell) -> {
            Projection.Point point = source.domain().projection().orElseThrow().toMap(place);
            return source.output()
                    .grid()
                    .cellCentre(cell)
                    .minus(new Vector(point.x(), point.y()))
                    .length();
        };
        List<Integer> sea = IntStream.range(0, amplitude.length)
                .filter(cell -> !Double.isNaN(amplitude[cell]))
                .boxed()
                .toList();
        int gauge =
                Collections.min(sea, Comparator.comparing(cell -> distance.apply(new LonLat(121.683, 38.867), cell)));
        assertThat(Measures.noted(name + " M2 at Laohutan, m", amplitude[gauge]))
                .isCloseTo(0.984, within(0.1));
        assertThat(Measures.noted(name + " its phase", end.get(Variable.CELL_M2_PHASE)[gauge]))
                .isCloseTo(53, within(10.0));
        Map.of(Constituent.S2, 100, Constituent.K1, 241, Constituent.O1, 210).forEach((constituent, phase) -> {
            Measures.noted(name + " " + constituent + ", m", end.get(constituent.amplitude())[gauge]);
            assertThat(Measures.noted(name + " " + constituent + " phase", end.get(constituent.phase())[gauge]))
                    .isCloseTo(phase, within(15.0));
        });
        LonLat observed = new LonLat(118.97, 38.10);
        int node = sea.stream()
                .filter(cell -> distance.apply(observed, cell) < 1.5e5)
                .min(Comparator.comparing(cell -> amplitude[cell]))
                .orElseThrow();
        assertThat(Measures.noted(name + " M2 at the amphidrome, m", amplitude[node]))
                .isLessThan(0.05);
        assertThat(Measures.noted(name + " amphidrome off by, km", distance.apply(observed, node) / 1e3))
                .isLessThan(30);
    }

    @Test
    void theBohaiMatchesItsGaugeAndAmphidrome() {
        checkBohai("ETOPO5");
    }

    @Test
    void itDoesSoWithChartedDepthsToo() {
        checkBohai("charted", "tide.depth.file=" + Needs.data("bohai/depth.nc"), "tide.extra_depth=0");
    }

    @Test
    void tenTimesTheExplicitLimitIsStable() {
        double limit = ((Tide) Plan.of(CaseFile.read(Path.of("cases/bohai-tide.toml"), List.of()))
                        .setup())
                .explicitLimit();
        List<Snapshot> frames = Trial.bundled(
                "bohai-tide",
                Platform.REFERENCE,
                "time.step=" + 10.2 * limit,
                "time.duration=60 d",
                "output.every=15 d");
        assertThat(Measures.largest(frames.stream()
                        .flatMapToDouble(frame -> Arrays.stream(frame.get(Variable.CELL_ELEVATION)))
                        .filter(value -> !Double.isNaN(value))))
                .isBetween(1.0, 3.5);
        // The fit to 60 days would drift from that to 15 if anything were growing.
        assertThat(Measures.noted(
                        "drift of M2 at ten times the limit",
                        Measures.relativeError(
                                frames.get(1).get(Variable.CELL_M2_AMPLITUDE),
                                frames.get(4).get(Variable.CELL_M2_AMPLITUDE))))
                .isLessThan(0.03);
    }

    /** With no drag at all, the slope alone moves the ice as it moves the water: u = −a ω sin(k x) / (k H cos(k L)) × sin of the phase. */
    @ParameterizedTest
    @ValueSource(strings = {"dem", "sph", "pic", "fd"})
    void iceSwingsWithTheWater(String method) {
        Trial trial = channel(true)
                .withoutDrag()
                .set(
                        "method = '" + method + "'",
                        "time.duration = '13 h'",
                        "output.every = '15 min'",
                        "time.step = 60",
                        "continuum.rheology = 'free-drift'",
                        "pic.particles_per_side = 1")
                .floe(Shapes.box(6e4, 8e3, 6.4e4, 1.2e4), 0, 0, 0);
        DoubleSummaryStatistics swing = trial.run(Platform.REFERENCE).stream()
                .mapToDouble(frame -> frame.velocity(0).x())
                .summaryStatistics();
        double factor =
                Constituent.M2.phasor(Instant.parse("2000-01-01T00:00:00Z"), 0).length();
        assertThat((swing.getMax() - swing.getMin()) / 2)
                .isCloseTo(
                        factor
                                * 0.05
                                * FREQUENCY
                                * Math.sin(WAVENUMBER * 6.2e4)
                                / (WAVENUMBER * 40 * Math.cos(WAVENUMBER * LENGTH)),
                        withinPercentage(2));
    }
}
