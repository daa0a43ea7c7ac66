package org.nilas.dem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Polygon;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Outline;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.testing.Measures;
import org.nilas.testing.OnPlatforms;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** A gas of 500 floes, with no drag, damping or friction. */
class ConservationTest {
    private static final double SPACING = 2100;

    @TempDir
    Path folder;

    private final List<Polygon> outlines = new ArrayList<>();

    private Trial gas(boolean concave) {
        Random random = new Random(7);
        Trial trial = new Trial(folder)
                .withoutDrag()
                .set(
                        "dem.law = 'viscoelastic'",
                        "dem.damping = 0",
                        "dem.friction = 0",
                        "time.duration = 1500",
                        "output.every = 100");
        for (int floe = 0; floe < 500; floe++) {
            outlines.add(concave ? Shapes.concave(random, 1000) : Shapes.convex(random, 1000));
            trial.floe(
                    Shapes.moved(outlines.get(floe), (floe % 25 + 0.5) * SPACING, (floe / 25 + 0.5) * SPACING),
                    random.nextDouble(0.5, 2),
                    random.nextDouble(-1, 1),
                    random.nextDouble(-1, 1),
                    random.nextDouble(-5e-4, 5e-4));
        }
        return trial.set(
                "domain.extent = [0, 0, %s, %s]".formatted(25 * SPACING, 20 * SPACING), "domain.boundary = 'periodic'");
    }

    private static double energyError(List<Snapshot> frames) {
        return Measures.largest(
                frames.stream().mapToDouble(frame -> Measures.energy(frame) / Measures.energy(frames.get(0)) - 1));
    }

    @OnPlatforms
    void collisionsKeepEnergyAndMomentumAtTheAutomaticStep(Platform platform) {
        assertConserved(platform, false);
    }

    @OnPlatforms
    void concaveFloesKeepThemToo(Platform platform) {
        assertConserved(platform, true);
    }

    private void assertConserved(Platform platform, boolean concave) {
        List<Snapshot> frames = gas(concave).run(platform);
        Snapshot first = frames.get(0);
        Snapshot last = frames.get(frames.size() - 1);
        long deflected = Measures.floes(first)
                .filter(floe -> last.velocity(floe).minus(first.velocity(floe)).length() > 0.05)
                .count();
        assertThat(deflected).isGreaterThan(400);
        String which = platform + (concave ? ", concave" : ", convex");
        assertThat(Measures.noted("energy error, " + which, energyError(frames)))
                .isLessThan(1e-3);
        double drift = Measures.momentum(last).minus(Measures.momentum(first)).length() / Measures.momentumScale(first);
        assertThat(Measures.noted("momentum error, " + which, drift)).isLessThan(1e-14);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theEnergyErrorFallsWithTheStep(boolean concave) {
        Trial trial = gas(concave).set("time.duration = 600");
        double coarse = Measures.noted(
                "energy error at 1 s", energyError(trial.set("time.step = 1").run(Platform.REFERENCE)));
        double fine = Measures.noted(
                "energy error at 0.25 s",
                energyError(trial.set("time.step = 0.25").run(Platform.REFERENCE)));
        assertThat(fine).isLessThan(coarse / 4);
    }

    @OnPlatforms
    void angularMomentumIsKeptWithFrictionAndDampingToo(Platform platform) {
        List<Snapshot> frames = gas(false)
                .set(
                        "domain.extent = [-1e5, -1e5, 2e5, 2e5]",
                        "domain.boundary = 'open'",
                        "dem.damping = 1e4",
                        "dem.friction = 0.5",
                        "time.duration = 800")
                .run(platform);
        Snapshot last = frames.get(frames.size() - 1);
        assertThat(Measures.energy(last)).isLessThan(0.9 * Measures.energy(frames.get(0)));
        double scale = Measures.momentumScale(frames.get(0)) * 25 * SPACING;
        assertThat(Measures.noted(
                        "angular momentum error, " + platform,
                        Math.abs(angularMomentum(last) - angularMomentum(frames.get(0))) / scale))
                .isLessThan(platform.tolerance(1e-14, 1e-7));
    }

    private double angularMomentum(Snapshot frame) {
        return Measures.floes(frame)
                .mapToDouble(floe -> frame.get(Variable.MASS)[floe]
                        * (frame.position(floe).cross(frame.velocity(floe))
                                + Outline.of(outlines.get(floe)).moments().gyration()
                                        * frame.get(Variable.OMEGA)[floe]))
                .sum();
    }

    @Test
    void wallsKeepEveryFloeAndItsEnergy() {
        List<Snapshot> frames = gas(false).set("domain.boundary = 'wall'").run(Platform.REFERENCE);
        assertThat(energyError(frames)).isLessThan(1e-3);
        Snapshot last = frames.get(frames.size() - 1);
        Extent box = new Extent(0, 0, 25 * SPACING, 20 * SPACING);
        assertThat(Measures.floes(last).mapToObj(last::position)).allMatch(box::contains);
    }

    @OnPlatforms
    void floesThatLeaveAreBookedAndGone(Platform platform) {
        List<Snapshot> frames =
                gas(false).set("domain.boundary = 'open'", "dem.damping = 1e4").run(platform);
        Snapshot first = frames.get(0);
        Snapshot last = frames.get(frames.size() - 1);
        double gone = Measures.floes(last)
                .filter(floe -> Double.isNaN(last.get(Variable.X)[floe]))
                .mapToDouble(floe -> first.get(Variable.MASS)[floe])
                .sum();
        assertThat(gone).isPositive();
        assertThat(last.get(Total.OUTFLOW_MASS)).isCloseTo(gone, withinPercentage(1e-10));
        assertThat(last.get(Total.ICE_MASS) + gone).isCloseTo(first.get(Total.ICE_MASS), withinPercentage(1e-10));
    }
}
