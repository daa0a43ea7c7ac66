package org.nilas.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** Notes and refusals that must name the real cause, and advice that must work when it is followed. */
class AdviceTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "-1e-4, ocean, 20, true",
        "1e-4, ocean, -20, true",
        "1e-4, wind, -5, true",
        "-1e-4, ocean, -20, false",
        "0, ocean, 20, false"
    })
    void aTurningAngleThatOpposesTheCoriolisParameterIsNoted(
            double coriolis, String fluid, double angle, boolean noted) {
        Path file = new Trial(folder)
                .floe(Shapes.box(0, 0, 1e3, 1e3), 0, 0, 0)
                .set("domain.coriolis = " + coriolis, fluid + ".turning_angle = " + angle)
                .write();

        assertThat(Invocation.of("check", file).done().contains(fluid + ".turning_angle"))
                .isEqualTo(noted);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void thePeriodicSizeThatIsAdvisedWorks(int seed) {
        Trial trial = new Trial(folder)
                .set(
                        "seed = " + seed,
                        "domain.boundary = 'periodic'",
                        "domain.resolution = '2 km'",
                        "ice.concentration = " + seed / 8.0);
        String refusal = Invocation.of(
                        "check", trial.set("domain.extent = [0, 0, 4e3, 2e4]").write())
                .err();
        Matcher size =
                Pattern.compile("domain.resolution.*at least (.+) each way").matcher(refusal);

        assertThat(size.find()).as(refusal).isTrue();
        Invocation.of(
                        "check",
                        trial.set("domain.extent = [0, 0, '%1$s', '%1$s']".formatted(size.group(1)))
                                .write())
                .done();
    }
}
