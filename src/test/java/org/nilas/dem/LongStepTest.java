package org.nilas.dem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nilas.dem.contact.ContactLimiter;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.testing.Measures;
import org.nilas.testing.OnPlatforms;
import org.nilas.testing.Platform;
import org.nilas.testing.Trial;

/** The automatic step of a pack, which is too long for its stiffest contacts. */
class LongStepTest {
    @TempDir
    Path folder;

    private Trial pack() {
        return new Trial(folder)
                .set("domain.extent = [0, 0, 4e4, 4e4]", "domain.resolution = 2e3", "ice.size_ratio = 4");
    }

    private static double mostSoftened(List<Snapshot> frames) {
        return Measures.largest(frames.stream().mapToDouble(frame -> frame.get(Total.SOFTENED_CONTACTS)));
    }

    @Test
    void aLimitedContactSharesOutItsStabilityNumberAndGivesUpItsDampingFirst() {
        Random random = new Random(3);
        for (int trial = 0; trial < 1000; trial++) {
            double step = random.nextDouble(1, 100);
            double damping = random.nextDouble(1e3, 1e6);
            double slope = random.nextDouble(1e2, 1e5);
            double overload = Math.exp(random.nextDouble(-2, 3));
            ContactLimiter.Limited limited = new ContactLimiter(step, damping).limit(slope, overload);

            assertThat((limited.stiffness() * slope * step + 2 * limited.damping()) / (slope * step + 2 * damping))
                    .isCloseTo(Math.min(1, 1 / overload), within(1e-12));
            assertThat(limited.stiffness()).isPositive().isLessThanOrEqualTo(1);
            assertThat(limited.damping() / damping)
                    .isBetween(
                            ContactLimiter.LEAST_DAMPING * limited.stiffness() - 1e-9,
                            (limited.stiffness() < 1 ? ContactLimiter.LEAST_DAMPING : 1) + 1e-9);
        }
    }

    @OnPlatforms
    void softenedContactsKeepMomentumAndMakeNoEnergy(Platform platform) {
        List<Snapshot> frames = pack().withoutDrag()
                .set(
                        "domain.boundary = 'periodic'",
                        "dem.law = 'viscoelastic'",
                        "ice.u = '0.1 + 0.3 * sin(2 * pi * x / 4e4)'",
                        "ice.v = '0.3 * sin(2 * pi * y / 4e4)'",
                        "time.duration = 2000",
                        "output.every = 100")
                .run(platform);

        assertThat(mostSoftened(frames)).isPositive();
        for (int frame = 1; frame < frames.size(); frame++) {
            assertThat(Measures.energy(frames.get(frame))).isLessThan(Measures.energy(frames.get(frame - 1)));
        }
        assertThat(Measures.momentum(Measures.last(frames))
                                .minus(Measures.momentum(frames.get(0)))
                                .length()
                        / Measures.momentumScale(frames.get(0)))
                .isLessThan(1e-14);
    }

    @Test
    void thePackDriftsAsAtAQuarterOfTheStepAndFewContactsAreSoftened() {
        Trial trial = pack().set(
                        "domain.boundary = 'wall'",
                        "ice.concentration = 0.9",
                        "wind.u = 20",
                        "wind.v = '10 * sin(x / 6e3)'",
                        "time.duration = '4 h'",
                        "output.every = '1 h'");
        double step = trial.plan().schedule().length(0);
        List<Snapshot> automatic = trial.run(Platform.REFERENCE);
        List<Snapshot> quarter = trial.set("time.step = " + step / 4).run(Platform.REFERENCE);

        assertThat(meanDrift(automatic) / meanDrift(quarter)).isCloseTo(1, within(0.02));
        assertThat(mostSoftened(automatic))
                .isBetween(1.0, 0.1 * Measures.last(automatic).get(Total.CONTACTS));
    }

    private static double meanDrift(List<Snapshot> frames) {
        return Measures.floes(frames.get(0))
                .mapToDouble(floe -> Measures.last(frames)
                        .position(floe)
                        .minus(frames.get(0).position(floe))
                        .length())
                .average()
                .orElseThrow();
    }
}
