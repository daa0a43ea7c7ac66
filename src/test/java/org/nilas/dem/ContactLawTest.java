package org.nilas.dem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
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

class ContactLawTest {
    @TempDir
    Path folder;

    /** The law and its hardening; then the peak force, the deepest overlap and the kinetic energy left. */
    static Stream<Arguments> collisions() {
        return Platform.tested()
                .flatMap(platform -> Stream.of(
                        Arguments.of(platform, "viscoelastic", 10, 3.108e11, 1.348, 0.244),
                        Arguments.of(platform, "hopkins", 10, 4.000e10, 9.200, 0.887),
                        Arguments.of(platform, "hopkins", 5e5, 9.169e10, 5.622, 0.865),
                        Arguments.of(platform, "ratchet", 10, 4.000e10, 9.200, 0.0054),
                        Arguments.of(platform, "ratchet", 5e5, 9.169e10, 5.622, 0.0275)));
    }

    /** Two 20 km squares meet face-on. The expected values are from integrating each law in one dimension. */
    @ParameterizedTest
    @MethodSource("collisions")
    void aFaceOnCollisionFollowsTheLaw(
            Platform platform, String law, double hardening, double force, double depth, double energyLeft) {
        Trial trial = new Trial(folder)
                .withoutDrag()
                .set(
                        "dem.law = '" + law + "'",
                        "dem.stiffness = 1e7",
                        "dem.damping = 5e6",
                        "dem.ridge_strength = 2e6",
                        "dem.ridge_hardening = " + hardening)
                .set("time.duration = 25", "time.step = 0.002", "output.every = 0.05")
                .floe(Shapes.box(-20e3, 0, 0, 20e3), 1, 0, 0)
                .floe(Shapes.box(0, 0, 20e3, 20e3), -1, 0, 0);
        List<Snapshot> frames = trial.run(platform);
        Snapshot last = frames.get(frames.size() - 1);
        String which = platform + " " + law + " " + hardening;
        assertThat(Measures.noted(
                        "peak force, " + which,
                        Measures.largest(frames.stream().mapToDouble(frame -> frame.get(Variable.FORCE_X)[0]))))
                .isCloseTo(force, withinPercentage(1));
        assertThat(Measures.noted(
                        "depth, " + which,
                        frames.stream()
                                .mapToDouble(frame -> 20e3
                                        + frame.position(0).x()
                                        - frame.position(1).x())
                                .reduce(0, Math::max)))
                .isCloseTo(depth, withinPercentage(1));
        assertThat(Measures.noted(
                        "energy left, " + which,
                        last.get(Total.KINETIC_ENERGY) / frames.get(0).get(Total.KINETIC_ENERGY)))
                .isCloseTo(energyLeft, withinPercentage(1));
        Snapshot pressed = frames.get(40);
        assertThat(pressed.get(Total.RIDGES)).isEqualTo(law.equals("viscoelastic") ? 0 : 1);
        assertThat(pressed.get(Variable.RIDGE_LENGTH)).hasSize((int) pressed.get(Total.RIDGES));
        if (pressed.get(Total.RIDGES) > 0) {
            assertThat(pressed.get(Variable.RIDGE_LENGTH)[0]).isCloseTo(20e3, withinPercentage(0.01));
            assertThat(pressed.get(Variable.RIDGE_WIDTH)[0])
                    .isCloseTo(
                            20e3 + pressed.position(0).x() - pressed.position(1).x(), withinPercentage(0.5));
            assertThat(pressed.get(Variable.RIDGE_ANGLE)[0]).isCloseTo(Math.PI / 2, within(1e-3));
        }
    }

    /** A flat floe is blown against the lower wall at an angle. */
    private Trial blownAlongAWall(double along) {
        return new Trial(folder)
                .set(
                        "domain.extent = [-1e4, 0, 9e4, 1e4]",
                        "domain.boundary = 'wall'",
                        "dem.friction = 0.3",
                        "time.duration = '6 h'",
                        "output.every = '3 h'")
                .set("wind.u = '%s * tanh(t / 1500)'".formatted(along), "wind.v = -10")
                .floe(Shapes.box(0, 0, 4000, 1000), 0, 0, 0);
    }

    @OnPlatforms
    void frictionHoldsAFloeBelowItsAngleAndTakesMuTimesTheLoadAbove(Platform platform) {
        List<Snapshot> held = blownAlongAWall(2.5).run(platform);
        assertThat(held.get(2).position(0).minus(held.get(1).position(0)).length())
                .isLessThan(1e-3);
        double stress = 1.3 * 2e-3 * Math.hypot(2.5, 10) * 10;
        // The floe presses 9 mm into the wall, which a float resolves to 0.24 mm at this size.
        assertThat(held.get(2).get(Variable.FORCE_Y)[0])
                .isCloseTo(stress * 4e6, withinPercentage(platform.tolerance(0.01, 3)));
        // Love's mean stress: the wall's force times its arm of 500 m, over the volume.
        assertThat(held.get(2).get(Variable.STRESS_YY)[0])
                .isCloseTo(-stress * 500, withinPercentage(platform.tolerance(0.1, 3)));

        Snapshot sliding = blownAlongAWall(6).last(platform);
        assertThat(sliding.get(Variable.U)[0]).isGreaterThan(0.05);
        assertThat(sliding.get(Variable.FORCE_X)[0] / sliding.get(Variable.FORCE_Y)[0])
                .isCloseTo(-0.3, within(platform.tolerance(1e-9, 1e-6)));
    }

    static Stream<Integer> seeds() {
        return IntStream.range(0, 36).boxed();
    }

    /** Four floes, half the time frozen together, are thrown at each other under a random law. */
    @ParameterizedTest
    @MethodSource("seeds")
    void noLawCreatesEnergy(int seed) {
        Random random = new Random(seed * 7919L);
        boolean frozen = seed % 2 == 1;
        Trial trial = new Trial(folder)
                .withoutDrag()
                .set("dem.law = '%s'"
                        .formatted(List.of("viscoelastic", "hopkins", "ratchet").get(seed % 3)))
                .set(
                        "dem.exponent = " + List.of(2.0, 2.0, 1.5, 2.5).get(random.nextInt(4)),
                        "dem.friction = " + random.nextDouble(1))
                .set("dem.stiffness = 3e4", "dem.damping = " + Math.pow(10, random.nextDouble(2, 5)))
                .set(
                        "dem.ridge_strength = " + random.nextDouble(5e3, 1e5),
                        "dem.ridge_hardening = " + Math.pow(10, random.nextDouble(2, 4)))
                .set(
                        "time.duration = 600",
                        "time.step = 0.05",
                        "output.every = 5",
                        "domain.extent = [-2e4, -2e4, 2e4, 2e4]");
        if (frozen) {
            trial.set("dem.bonds.tensile_strength = " + random.nextDouble(5e3, 5e4));
        }
        for (int quarter = 0; quarter < 4; quarter++) {
            Polygon shape = frozen
                    ? Shapes.box(0, 0, 1000, 1000)
                    : Shapes.moved(seed % 4 == 0 ? Shapes.concave(random, 500) : Shapes.convex(random, 500), 500, 500);
            Vector velocity = Vector.heading((quarter + random.nextDouble(0.2, 0.8)) * Math.PI / 2)
                    .times(-random.nextDouble(0.5, 1));
            trial.floe(
                    Shapes.turned(shape, quarter * Math.PI / 2, 0, 0),
                    random.nextDouble(0.5, 2),
                    velocity.x(),
                    velocity.y(),
                    random.nextDouble(-1e-3, 1e-3));
        }
        List<Snapshot> frames = trial.run(Platform.REFERENCE);
        assertThat(frames).anyMatch(frame -> frame.get(Total.ELASTIC_ENERGY) > 0);
        // Hopkins's law has no stored energy of its own to count, so only motion is.
        ToDoubleFunction<Snapshot> energy = seed % 3 == 1 ? frame -> frame.get(Total.KINETIC_ENERGY) : Measures::energy;
        double initial = Measures.energy(frames.get(0));
        assertThat(frames)
                .allSatisfy(frame -> assertThat(energy.applyAsDouble(frame)).isLessThan(1.001 * initial));
    }
}
