package org.nilas.dem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.fault.InputException;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.BodyLoad;
import org.nilas.model.Model;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.testing.Measures;
import org.nilas.testing.OnPlatforms;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** The loads on ships and platforms, in the limits that have a formula. */
class StructureTest {
    private static final double DENSITY = 920;

    @TempDir
    Path folder;

    /** The load in each interval between frames, with the frame that ends it. */
    private record Interval(BodyLoad load, Snapshot frame) {}

    private static List<Interval> run(Trial trial, Platform platform) {
        Plan plan = trial.plan();
        try (Engine engine = platform.open()) {
            Model model = plan.start(engine);
            List<Interval> intervals = new ArrayList<>();
            for (long step = 0; step < plan.schedule().steps(); ) {
                step = plan.schedule().nextFrame(step);
                model.advanceTo(step);
                intervals.add(new Interval(
                        model.takeLoads().get(0),
                        model.snapshot(new Grid(plan.source().domain().extent(), 1, 1))));
            }
            return intervals;
        }
    }

    /** A floe 1 km square, just west of a pile 10 m wide. */
    private Trial floeAndPile(double thickness, double u, String keys) {
        return new Trial(folder)
                .floe(Shapes.box(-1005.1, -500, -5.1, 500), thickness, u, 0, 0)
                .set("domain.extent = [-5e3, -5e3, 5e3, 5e3]")
                .set("bodies = [{name = 'pile', diameter = 10, position = [0, 0], " + keys + "}]");
    }

    /** ISO 19906, for that pile. */
    private static double crushingLoad(double thickness) {
        return 2.8e6
                * Math.pow(thickness, Math.min(-0.3, -0.5 + thickness / 5))
                * Math.pow(10 / thickness, -0.16)
                * 10
                * thickness;
    }

    @ParameterizedTest
    @ValueSource(strings = {"'none'", "'iso-19906'"})
    void aFloeAtRestGivesTheBodyTheWindsDrag(String strength) {
        Trial trial = floeAndPile(1, 0, "crushing_strength = " + strength)
                .set("wind.u = 10", "time.duration = 7200", "output.every = 1200");
        BodyLoad load = Measures.last(run(trial, Platform.REFERENCE)).load();
        assertThat(Measures.noted("force over the drag", load.force().x() / (1.3 * 2e-3 * 100 * 1e6)))
                .isCloseTo(1, withinPercentage(1));
        assertThat(load.peakForce()).isCloseTo(load.force().x(), withinPercentage(1));
    }

    @OnPlatforms
    void theLoadsIntegralIsTheMomentumThatAFloeLoses(Platform platform) {
        Trial trial = floeAndPile(1, 0.2, "crushing_strength = 'iso-19906'")
                .withoutDrag()
                .set("time.duration = 60", "output.every = 60");
        Interval all = run(trial, platform).get(0);
        double lost = DENSITY * 1e6 * (0.2 - all.frame().velocity(0).x());
        assertThat(lost).isGreaterThan(DENSITY * 1e6 * 0.2);
        assertThat(Measures.noted(
                        "impulse over the momentum", 60 * all.load().force().x() / lost))
                .isCloseTo(1, withinPercentage(1));
    }

    @OnPlatforms
    void aShipSendsAnElasticFloeOffAtTwiceItsSpeed(Platform platform) {
        Trial trial = new Trial(folder)
                .withoutDrag()
                .floe(Shapes.box(0, 0, 1e3, 1e3), 0, 0, 0)
                .set("domain.extent = [-5e3, -5e3, 5e3, 5e3]", "dem.law = 'viscoelastic'", "dem.damping = 0")
                .set("time.duration = 60", "time.step = 0.05", "output.every = 60")
                .set("bodies = [{name = 'ship', outline = [[0, 0], [500, 0], [500, 1800], [0, 1800]],"
                        + " position = [-251, 600], velocity = [0.2, 0]}]");
        Interval all = run(trial, platform).get(0);
        assertThat(all.frame().velocity(0).x()).isCloseTo(0.4, withinPercentage(0.1));
        assertThat(60 * all.load().force().x()).isCloseTo(-DENSITY * 1e6 * 0.4, withinPercentage(0.1));
        // The push acts 100 m south of the ship's centroid.
        assertThat(all.load().torque()).isCloseTo(100 * all.load().force().x(), withinPercentage(0.1));
        assertThat(all.load().position().x()).isCloseTo(-251 + 12, withinPercentage(1e-8));
    }

    private double crushing(double thickness, String step, Platform platform) {
        Trial trial = floeAndPile(thickness, 1, "crushing_strength = 'iso-19906'")
                .set(
                        "ocean.u = 3",
                        "ocean.turning_angle = 0",
                        "time.duration = 200",
                        "output.every = 50",
                        "time.step = " + step);
        List<Interval> intervals = run(trial, platform);
        assertThat(intervals.get(3).frame().position(0).x())
                .as("it has moved on")
                .isGreaterThan(-400);
        assertThat(intervals)
                .allSatisfy(each ->
                        assertThat(each.load().peakForce()).isCloseTo(crushingLoad(thickness), withinPercentage(5)));
        return Measures.noted(
                "crushing load over ISO's", intervals.get(3).load().force().x() / crushingLoad(thickness));
    }

    @OnPlatforms
    void aLargeFloeCrushesAtTheLoadOfIso19906(Platform platform) {
        assertThat(crushing(0.5, "'auto'", platform)).isCloseTo(1, withinPercentage(5));
    }

    @Test
    void theCrushingLoadDoesNotDependOnTheStep() {
        assertThat(crushing(1.5, "0.05", Platform.REFERENCE))
                .isCloseTo(1, withinPercentage(5))
                .isCloseTo(crushing(1.5, "'auto'", Platform.REFERENCE), withinPercentage(0.1));
    }

    /** The pile starts in the middle of the floe. It cuts eastward, goes back along its channel, and then cuts again. */
    @Test
    void aChannelThatHasBeenCutGivesNoLoad() {
        Trial trial = new Trial(folder)
                .floe(Shapes.box(-5e3, -5e3, 5e3, 5e3), 0, 0, 0)
                .set("domain.extent = [-2e4, -2e4, 2e4, 2e4]", "time.duration = 240", "output.every = 20")
                .set("bodies = [{name = 'pile', diameter = 10, track = 'log.csv', crushing_strength = '1 MPa'}]");
        trial.save("log.csv", "time (s),x,y,heading\n0,0,0,0\n80,80,0,0\n240,-80,0,0\n");
        List<Double> forces = run(trial, Platform.REFERENCE).stream()
                .map(each -> each.load().force().x())
                .toList();
        assertThat(forces.get(2)).isCloseTo(-1e7, withinPercentage(2));
        assertThat(Math.abs(forces.get(5))).isLessThan(1e3);
        assertThat(forces.get(10)).isCloseTo(1e7, withinPercentage(2));
        assertThat(trial.plan().source().inputs().notes()).anyMatch(note -> note.contains("starts in the ice"));
    }

    @Test
    void aFloeSplitsFromWhereTheBodyLoadsIt() {
        Trial trial = floeAndPile(1, 1, "crushing_strength = 'iso-19906'")
                .set("ocean.u = 3", "ocean.turning_angle = 0", "time.duration = 200", "output.every = 100")
                .set("dem.splitting = true", "dem.split_cohesion = '2 kPa'");
        Interval last = Measures.last(run(trial, Platform.REFERENCE));
        assertThat(last.frame().get(Variable.Y)).hasSize(2);
        assertThat(last.frame().position(0).y() * last.frame().position(1).y())
                .as("one piece on each side")
                .isLessThan(-200 * 200);
        assertThat(last.load().peakForce()).isLessThan(0.1 * crushingLoad(1));
    }

    /** Round floes 2 m across, one at a random place in each square of 12 m. They are elastic, so that e is 1. */
    private double resistance(int seed) {
        Random random = new Random(seed);
        Trial trial = new Trial(folder)
                .withoutDrag()
                .set(
                        "domain.extent = [-40, -300, 100, 300]",
                        "dem.law = 'viscoelastic'",
                        "dem.damping = 0",
                        "dem.youngs_modulus = '3 MPa'")
                .set("time.duration = 26", "output.every = 26")
                .set("bodies = [{name = 'bow', outline = [[0, 0], [20, 0], [20, 480], [0, 480]],"
                        + " position = [-12, 0], velocity = [1, 0]}]");
        for (int square = 0; square < 4 * 48; square++) {
            Vector centre = new Vector(
                    square % 4 * 12 + 1 + 10 * random.nextDouble(), square / 4 * 12 - 287 + 10 * random.nextDouble());
            double turn = random.nextDouble();
            trial.floe(
                    Shapes.of(IntStream.range(0, 16)
                            .mapToObj(corner ->
                                    Vector.heading(turn + corner * Math.PI / 8).plus(centre))
                            .toList()),
                    0,
                    0,
                    0);
        }
        // The bow is in the ice for 24 s of the 26.
        return -run(trial, Platform.REFERENCE).get(0).load().force().x() * 26 / 24;
    }

    @Test
    void aFlatBowInSparseIceFeelsTheMomentumThatItGivesTheFloes() {
        double concentration = 8 * Math.sin(Math.PI / 8) / (12 * 12);
        double mean = IntStream.rangeClosed(1, 3)
                .mapToDouble(this::resistance)
                .average()
                .orElseThrow();
        assertThat(Measures.noted("resistance over the formula's", mean / (2 * DENSITY * concentration * (480 + 2))))
                .isCloseTo(1, withinPercentage(15));
    }

    private Trial shipInAPack(String... settings) {
        return new Trial(folder)
                .set(
                        "domain.extent = [0, 0, 600, 300]",
                        "domain.boundary = 'wall'",
                        "domain.resolution = 20",
                        "time.duration = 60")
                .set("bodies = [{name = 'ship', outline = [[0, 0], [80, 0], [110, 15], [80, 30], [0, 30]],"
                        + " position = [440, 150], velocity = [2, 0]}]")
                .set(settings);
    }

    /** It starts in a compact pack, and squeezes that against a wall. */
    @ParameterizedTest
    @ValueSource(strings = {"rest", "push"})
    void aShipThatStartsInTheIceGetsANoteAndNoExplosion(String overlap) {
        Trial trial = shipInAPack("dem.initial_overlap = '" + overlap + "'");
        assertThat(trial.plan().source().inputs().notes())
                .anyMatch(note -> note.matches(".*ship starts in the ice. Floes that are left out for it: [1-9].*"));
        assertThat(run(trial, Platform.REFERENCE))
                .allSatisfy(each -> assertThat(
                                Arrays.stream(each.frame().get(Variable.U)).map(Math::abs))
                        .allMatch(speed -> speed < 10));
    }

    @Test
    void aShipThatWouldRunOnLandIsRefused() {
        assertThatThrownBy(shipInAPack().land(Shapes.box(500, 0, 600, 300))::plan)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("bodies.velocity", "puts ship on land", "30");
    }
}
