package org.nilas.dem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.nilas.dem.body.BodyKind;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.testing.OnPlatforms;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** Free and still bodies, and the age of a floe. */
class BodyKindTest {
    private static final double SPEED = 0.2;
    private static final double MASS = 920 * 1e3 * 1e3;
    private static final double STEP = 0.05;
    private static final int STEPS = 1200;

    @TempDir
    Path folder;

    /** A floe 1 km square, with an elastic contact and no drag. */
    private Trial floe(double u) {
        return new Trial(folder)
                .withoutDrag()
                .floe(Shapes.box(0, 0, 1e3, 1e3), u, 0, 0)
                .set(
                        "domain.extent = [-5e3, -5e3, 5e3, 5e3]",
                        "dem.law = 'viscoelastic'",
                        "dem.damping = 0",
                        "time.step = " + STEP,
                        "time.duration = " + STEP * STEPS);
    }

    /** Runs to the end, and returns the impulse along x on the still bodies, N s. */
    private static double impulseOnLand(DemModel model, Plan plan) {
        double impulse = 0;
        for (int step = 1; step <= STEPS; step++) {
            model.advanceTo(step);
            model.motion.observe(plan.schedule().time(step), 0);
            int[] kinds = model.bodies.kind.read(0, model.bodies.store.count());
            double[] forces = model.motion.force.read(0, kinds.length);
            impulse += STEP
                    * IntStream.range(0, kinds.length)
                            .filter(slot -> kinds[slot] == BodyKind.STILL.ordinal())
                            .mapToDouble(slot -> forces[2 * slot])
                            .sum();
        }
        return impulse;
    }

    @OnPlatforms
    void landTakesTwiceTheMomentumOfAFloeThatBouncesOffIt(Platform platform) {
        Plan plan = floe(SPEED).land(Shapes.box(1001, -200, 2500, 1200)).plan();
        try (Engine engine = platform.open()) {
            assertThat(impulseOnLand((DemModel) plan.start(engine), plan))
                    .isCloseTo(2 * MASS * SPEED, withinPercentage(0.1));
        }
    }

    @OnPlatforms
    void aFloeIsAsOldAsTheRun(Platform platform) {
        assertThat(floe(SPEED).set("output.every = 20").run(platform))
                .hasSize(4)
                .allSatisfy(frame -> assertThat(frame.values().entrySet())
                        .filteredOn(entry -> entry.getKey().fileName().equals("age"))
                        .singleElement()
                        .satisfies(
                                age -> assertThat(age.getValue()[0]).isCloseTo(frame.time(), withinPercentage(1e-8))));
    }
}
