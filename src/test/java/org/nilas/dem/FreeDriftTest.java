package org.nilas.dem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Polygon;
import org.nilas.geometry.Vector;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;
import org.nilas.testing.Measures;
import org.nilas.testing.OnPlatforms;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** A lone floe, against closed-form solutions. */
class FreeDriftTest {
    private static final double AIR = 1.3 * 2e-3;
    private static final double WATER = 1026 * 5.5e-3;
    private static final double RATIO = Math.sqrt(AIR / WATER);
    private static final Polygon SQUARE = Shapes.box(-5e3, -5e3, 5e3, 5e3);

    @TempDir
    Path folder;

    private Trial trial() {
        return new Trial(folder).set("domain.extent = [-1e6, -1e6, 1e6, 1e6]", "time.duration = '24 h'");
    }

    @OnPlatforms
    void iceOfAnyThicknessSettlesAtTheFreeDriftSpeedWithoutOvershoot(Platform platform) {
        List<Snapshot> frames = trial().set("wind.u = 6", "wind.v = 8", "time.step = 120", "output.every = 120")
                .floe(SQUARE, 2, 0, 0, 0)
                .floe(Shapes.moved(SQUARE, 0, 5e5), 0.001, 0, 0, 0)
                .run(platform);
        Vector expected = new Vector(6, 8).times(RATIO / (1 + RATIO));
        for (int floe = 0; floe < 2; floe++) {
            double error =
                    frames.get(frames.size() - 1).velocity(floe).minus(expected).length() / expected.length();
            assertThat(Measures.noted("free drift error, " + platform, error))
                    .isLessThan(platform.tolerance(1e-12, 1e-6));
        }
        assertThat(frames).allMatch(frame -> frame.velocity(1).length() < 1.001 * expected.length());
    }

    @OnPlatforms
    void withoutDragAFloeTracesTheInertialCircle(Platform platform) {
        double coriolis = 1.4e-4;
        double radius = 0.3 / coriolis;
        List<Snapshot> frames = trial().withoutDrag()
                .set("domain.coriolis = " + coriolis, "output.every = '1 h'")
                .floe(SQUARE, 0.3, 0, 0)
                .run(platform);
        double error = Measures.largest(frames.stream().mapToDouble(frame -> {
            Vector expected = new Vector(0, radius)
                    .rotate(Vector.heading(-coriolis * frame.time()))
                    .minus(new Vector(0, radius));
            return frame.position(0).minus(expected).length() / radius;
        }));
        assertThat(Measures.noted("inertial circle error, " + platform, error)).isLessThan(1e-3);
        assertThat(frames)
                .allSatisfy(frame ->
                        assertThat(frame.velocity(0).length()).isCloseTo(0.3, within(platform.tolerance(1e-12, 1e-5))));
    }

    @Test
    void aCoastingFloeSlowsAsQuadraticDragHasIt() {
        Snapshot last = trial().set("wind.drag = 0", "time.duration = 3600", "time.step = 1")
                .floe(SQUARE, 0.5, 0, 0)
                .last(Platform.REFERENCE);
        assertThat(last.get(Variable.U)[0]).isCloseTo(0.5 / (1 + 0.5 * WATER / 920 * 3600), withinPercentage(0.1));
    }

    @OnPlatforms
    void steadyDriftBalancesTurnedDragCoriolisAndTilt(Platform platform) {
        Vector velocity = trial().set(
                        "wind.u = 10",
                        "wind.turning_angle = 10",
                        "ocean.v = 0.1",
                        "ocean.geostrophic = true",
                        "domain.coriolis = 1.4e-4")
                .floe(SQUARE, 2, 0, 0, 0)
                .last(platform)
                .velocity(0);
        Vector inAir = new Vector(10, 0).minus(velocity);
        Vector inWater = new Vector(0, 0.1).minus(velocity);
        Vector air = inAir.times(AIR * inAir.length()).rotate(Vector.heading(Math.toRadians(10)));
        Vector water = inWater.times(WATER * inWater.length()).rotate(Vector.heading(Math.toRadians(25)));
        assertThat(air.plus(water)
                        .plus(inWater.perpendicular().times(920 * 2 * 1.4e-4))
                        .length())
                .isLessThan(platform.tolerance(1e-9, 1e-5) * air.length());
    }

    @OnPlatforms
    void aFloeTakesUpTheSpinOfTheWaterAroundIt(Platform platform) {
        Snapshot last = trial().set("wind.drag = 0", "ocean.u = '-2e-5 * y'", "ocean.v = '2e-5 * x'")
                .floe(SQUARE, 0.1, 0, 0, -1e-4)
                .last(platform);
        assertThat(last.get(Variable.OMEGA)[0]).isCloseTo(2e-5, withinPercentage(0.5));
    }

    /** On a polar stereographic map true at 70N, a metre at the pole is 0.96986 m (PROJ). */
    @OnPlatforms
    void overThePoleTrueSpeedAndAreaAllowForTheScaleOfTheMap(Platform platform) {
        List<Snapshot> frames = trial().set(
                        "domain.crs = 'EPSG:3413'", "domain.coriolis = 0", "wind.u = 10", "output.every = '12 h'")
                .floe(Shapes.polygon(-150, 89.85, -120, 89.85, -135, 89.95), 0, 0, 0)
                .run(platform);
        double speed = 10 * RATIO / (1 + RATIO);
        assertThat(frames.get(2).get(Variable.U)[0]).isCloseTo(speed, withinPercentage(1e-3));
        assertThat(frames.get(2).position(0).minus(frames.get(1).position(0)).x())
                .isCloseTo(0.96986 * speed * 43_200, withinPercentage(0.01));
        assertThat(frames.get(2).get(Variable.LON)[0]).isCloseTo(45, within(1e-3));
        assertThat(frames.get(0).get(Variable.AREA)[0])
                .isCloseTo(
                        Shapes.of(frames.get(0).outline(0)).getArea() / Math.pow(0.96986, 2), withinPercentage(0.02));
    }

    @Test
    void griddedDeformationIsThatOfTheCurrentWhichCarriesTheIce() {
        Snapshot last = new Trial(folder)
                .set(
                        "domain.extent = [-1e5, -1e5, 1e5, 1e5]",
                        "domain.resolution = '4 km'",
                        "output.resolution = '25 km'",
                        "time.duration = '2 h'")
                .set(
                        "ice.concentration = 0.7",
                        "ice.thickness = 0.001",
                        "wind.drag = 0",
                        "ocean.u = '3e-6 * x + 4e-6 * y'",
                        "ocean.v = '1e-6 * y'",
                        "dem.contacts = false")
                .last(Platform.REFERENCE);
        int middle = 4 * 8 + 4;
        assertThat(last.get(Variable.CELL_DIVERGENCE)[middle]).isCloseTo(4e-6, withinPercentage(3));
        assertThat(last.get(Variable.CELL_SHEAR)[middle]).isCloseTo(Math.hypot(2e-6, 4e-6), withinPercentage(3));
        assertThat(last.get(Variable.CELL_CONCENTRATION)[middle])
                .isCloseTo(0.7 * Math.exp(-4e-6 * 7200), withinPercentage(3));
    }
}
