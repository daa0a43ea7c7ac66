package org.nilas.dem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.nilas.geometry.Vector;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.testing.OnPlatforms;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** Land of any width holds a floe. */
class LandTest {
    private static final double SIZE = 3e3;

    @TempDir
    Path folder;

    /** The wind loads a floe with about a third of what ridges its whole width. */
    private Trial storm(double angle, String law) {
        return new Trial(folder)
                .set(
                        "domain.extent = [-2e4, -2e4, 2e4, 2e4]",
                        "time.duration = '4 h'",
                        "output.every = '20 min'",
                        "dem.law = '" + law + "'",
                        "wind.u = " + 20 * Math.cos(angle),
                        "wind.v = " + 20 * Math.sin(angle));
    }

    private static Polygon turned(Polygon polygon, double angle) {
        return (Polygon) AffineTransformation.rotationInstance(angle).transform(polygon);
    }

    /** The share of the floe that lies beyond some x. */
    private static double shareBeyond(Snapshot frame, double x) {
        Polygon floe = Shapes.polygon(frame.outline(0).stream()
                .flatMapToDouble(corner -> DoubleStream.of(corner.x(), corner.y()))
                .toArray());
        return floe.intersection(Shapes.box(x, -1e5, 1e5, 1e5)).getArea() / floe.getArea();
    }

    static IntStream seeds() {
        return IntStream.range(0, 24);
    }

    /** Spits from 10 cm to 1 km wide, floes of 3 to 8 corners or concave, thin enough to ridge or not, under each law. */
    @ParameterizedTest
    @MethodSource("seeds")
    void noFloeCrossesLandOfAnyWidthOrAngle(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double angle = random.nextDouble(2 * Math.PI);
        double width = Math.pow(10, random.nextDouble(-1, 3));
        int corners = random.nextInt(3, 9);
        double[] ring = new double[2 * corners];
        for (int corner = 0; corner < corners; corner++) {
            double radius = seed % 4 == 3 && corner == 1 && corners > 4 ? 0.2 * SIZE : 0.7 * SIZE;
            ring[2 * corner] = radius * Math.cos(2 * Math.PI * corner / corners);
            ring[2 * corner + 1] = radius * Math.sin(2 * Math.PI * corner / corners);
        }
        Polygon floe = Shapes.moved(turned(Shapes.polygon(ring), random.nextDouble(2 * Math.PI)), -0.8 * SIZE, 0);
        List<Snapshot> frames = storm(
                        angle + random.nextDouble(-0.2, 0.2),
                        List.of("ratchet", "hopkins", "viscoelastic").get(seed % 3))
                .land(turned(Shapes.box(0, -3e4, width, 3e4), angle))
                .floe(turned(floe, angle), Math.pow(10, random.nextDouble(-1.3, 0.3)), 0, 0, 0)
                .run(Platform.REFERENCE);

        assertThat(frames).anyMatch(frame -> frame.get(Total.CONTACTS) > 0);
        // A ridge jams at a depth of 0.1 ℓ, and the contact is elastic from there.
        assertThat(frames.stream()
                        .flatMap(frame -> frame.outline(0).stream())
                        .map(corner -> corner.dot(Vector.heading(angle)) / Math.sqrt(floe.getArea())))
                .allMatch(depth -> depth < 0.11);
    }

    /** At rest the land bears the whole drag of the wind, ρ C U² × area. */
    @OnPlatforms
    void aFloeComesToRestFaceOnAgainstABreakwater(Platform platform) {
        Snapshot last = storm(0, "ratchet")
                .land(Shapes.box(0, -3e4, 5, 3e4))
                .floe(Shapes.box(-SIZE - 100, 0, -100, SIZE), 0, 0, 0)
                .last(platform);

        assertThat(last.velocity(0).x()).isCloseTo(0, within(1e-5));
        assertThat(last.get(Variable.FORCE_X)[0] / (1.3 * 2e-3 * 20 * 20 * SIZE * SIZE))
                .isCloseTo(-1, within(1e-3));
        assertThat(shareBeyond(last, 5)).isLessThan(0.03);
    }

    @OnPlatforms
    void twoIsletsHoldAFloe(Platform platform) {
        Snapshot last = storm(0, "ratchet")
                .land(Shapes.box(0, 600, 10, 610))
                .land(Shapes.polygon(0, 2300, 20, 2290, 15, 2320))
                .floe(Shapes.box(-SIZE - 100, 0, -100, SIZE), 0, 0, 0)
                .last(platform);

        assertThat(last.velocity(0).length()).isLessThan(1e-4);
        assertThat(shareBeyond(last, 0)).isLessThan(0.04);
    }

    /** The force must be the gradient of an energy, torque included. */
    @OnPlatforms
    void aSpinningFloeThatBouncesOffAnIsletKeepsItsEnergy(Platform platform) {
        List<Snapshot> frames = new Trial(folder)
                .withoutDrag()
                .set(
                        "domain.extent = [-2e4, -2e4, 2e4, 2e4]",
                        "time.duration = 600",
                        "time.step = 0.05",
                        "dem.law = 'viscoelastic'",
                        "dem.damping = 0",
                        "dem.friction = 0")
                .land(Shapes.polygon(0, 2000, 8, 1995, 6, 2010))
                .floe(Shapes.polygon(-3000, 0, -100, 200, -50, 2900, -2500, 3000), 1, 0, 1e-5)
                .run(platform);
        Snapshot last = frames.get(frames.size() - 1);

        assertThat(last.velocity(0).x()).isLessThan(0);
        assertThat(last.get(Total.KINETIC_ENERGY) / frames.get(0).get(Total.KINETIC_ENERGY))
                .isCloseTo(1, within(1e-3));
    }
}
