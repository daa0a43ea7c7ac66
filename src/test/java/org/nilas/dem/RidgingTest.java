package org.nilas.dem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Polygon;
import org.nilas.geometry.Vector;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.testing.Measures;
import org.nilas.testing.OnPlatforms;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

class RidgingTest {
    @TempDir
    Path folder;

    private static void assertOutlinesHoldTheMass(Snapshot first, Snapshot last, double tolerance) {
        double error = Measures.largest(Measures.floes(last)
                .mapToDouble(floe -> 920
                                * last.get(Variable.THICKNESS)[floe]
                                * Shapes.of(last.outline(floe)).getArea()
                                / first.get(Variable.MASS)[floe]
                        - 1));
        assertThat(error).isLessThan(tolerance);
    }

    @OnPlatforms
    void iceBlownOnAWallThickensThereAndOverlapStaysBounded(Platform platform) {
        List<Snapshot> frames = new Trial(folder)
                .set(
                        "domain.extent = [0, 0, 1e5, 3e5]",
                        "domain.boundary = 'wall'",
                        "domain.resolution = '15 km'",
                        "ice.thickness = 0.3",
                        "wind.v = -15")
                .set("time.duration = '48 h'", "output.every = '6 h'")
                .run(platform);
        Snapshot first = frames.get(0);
        Snapshot last = frames.get(frames.size() - 1);
        assertThat(last.get(Total.ICE_AREA)).isLessThan(0.93 * first.get(Total.ICE_AREA));
        assertThat(frames)
                .allSatisfy(
                        frame -> assertThat(frame.get(Total.DEEPEST_OVERLAP)).isLessThan(0.08));
        assertOutlinesHoldTheMass(first, last, platform.tolerance(1e-12, 1e-5));
        Map<Boolean, Double> thickness = Measures.floes(last)
                .boxed()
                .collect(Collectors.partitioningBy(
                        floe -> last.position(floe).y() < 8e4,
                        Collectors.averagingDouble(floe -> last.get(Variable.THICKNESS)[floe])));
        assertThat(thickness.get(true)).isGreaterThan(1.1 * thickness.get(false));
    }

    /** A wind of 15 m/s presses a floe 60 km square on a narrow thin one, which lies against a wall. The load is 211 kN/m. */
    private Snapshot pressedOnThinIce(double thickness, Platform platform) {
        return new Trial(folder)
                .set(
                        "domain.extent = [0, 0, 1e5, 1e5]",
                        "domain.boundary = 'wall'",
                        "wind.v = -15",
                        "time.duration = '3 d'")
                .floe(Shapes.box(4.5e4, 0, 5.5e4, 1e4), 0.1, 0, 0, 0)
                .floe(Shapes.box(2e4, 1e4, 8e4, 7e4), thickness, 0, 0, 0)
                .last(platform);
    }

    /** Ice 3 m thick ridges at 95.4 h^1.5 = 496 kN/m. */
    @OnPlatforms
    void thinIceFailsAndThickIceStaysWhole(Platform platform) {
        Snapshot last = pressedOnThinIce(3, platform);

        assertThat(last.get(Variable.THICKNESS)[0])
                .as("the smallest floe may shrink to half its area")
                .isBetween(0.15, 0.2);
        assertThat(last.get(Variable.THICKNESS)[1]).isEqualTo(3);
    }

    /** Ice 1 m thick ridges at 95 kN/m. */
    @Test
    void theThickerIceFailsTooUnderItsOwnRidgingLoad() {
        Snapshot last = new Trial(folder)
                .set(
                        "domain.extent = [0, 0, 1e5, 1e5]",
                        "domain.boundary = 'wall'",
                        "wind.v = -25",
                        "time.duration = '1 d'")
                .floe(Shapes.box(3.5e4, 0, 6.5e4, 5e3), 0.9, 0, 0, 0)
                .floe(Shapes.polygon(5e4, 5e3, 8e4, 3.5e4, 5e4, 6.5e4, 2e4, 3.5e4), 1, 0, 0, 0)
                .last(Platform.REFERENCE);

        assertThat(last.outline(1)).hasSizeGreaterThan(4);
        assertThat(last.get(Variable.THICKNESS)[1]).isGreaterThan(1);
    }

    @OnPlatforms
    void cuttingRidgesKeepsMassAndMomentum(Platform platform) {
        Random random = new Random(2);
        Trial trial = new Trial(folder)
                .withoutDrag()
                .set(
                        "dem.ridge_strength = 2e3",
                        "dem.ridge_hardening = 1",
                        "dem.ridge_limit = 3e3",
                        "time.duration = 3000");
        for (int floe = 0; floe < 36; floe++) {
            Vector place = new Vector(floe % 6 - 2.5, floe / 6 - 2.5);
            Polygon shape = floe % 2 == 0 ? Shapes.concave(random, 1000) : Shapes.convex(random, 1000);
            trial.floe(
                    Shapes.moved(shape, 2000 * place.x(), 2000 * place.y()),
                    random.nextDouble(0.5, 2),
                    0.3 - 0.4 * place.x(),
                    -0.4 * place.y(),
                    0);
        }
        List<Snapshot> frames = trial.run(platform);
        Snapshot first = frames.get(0);
        Snapshot last = frames.get(frames.size() - 1);
        assertThat(Measures.floes(last)
                        .filter(floe ->
                                last.get(Variable.THICKNESS)[floe] > 1.005 * first.get(Variable.THICKNESS)[floe])
                        .count())
                .isGreaterThan(8);
        assertOutlinesHoldTheMass(first, last, 1e-4);
        assertThat(Measures.momentum(last).minus(Measures.momentum(first)).length())
                .isLessThan(1e-14 * Measures.momentumScale(first));
        assertThat(frames)
                .allSatisfy(frame -> assertThat(Measures.energy(frame)).isLessThanOrEqualTo(Measures.energy(first)));
    }

    /** Line loads of 26,126 h + 928 h² N/m per metre ridged, up to 95,400 h^1.5 N/m. */
    @ParameterizedTest
    @ValueSource(doubles = {0.5, 2})
    void theDefaultStrengthFollowsTheThickness(double thickness) {
        List<Snapshot> frames = new Trial(folder)
                .withoutDrag()
                .set("dem.stiffness = 1e6", "time.duration = 150", "time.step = 0.05", "output.every = 10")
                .floe(Shapes.box(-5e4, 0, 0, 5e4), thickness, 0.6, 0, 0)
                .floe(Shapes.box(0, 0, 5e4, 5e4), 2 * thickness, -0.6, 0, 0)
                .run(Platform.REFERENCE);
        assertThat(frames.subList(1, frames.size())).allSatisfy(frame -> {
            double ridged = 5e4 + frame.position(0).x() - frame.position(1).x();
            double load = Math.min(
                    26_126 * thickness + 928 * thickness * thickness * ridged, 60_000 * Math.pow(thickness, 1.5));
            assertThat(frame.get(Variable.FORCE_X)[1] / 5e4).isCloseTo(load, withinPercentage(1));
        });
    }
}
