package org.nilas.dem;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** Traced outlines overlap a little, and that must not set them moving. */
class InitialOverlapTest {
    @TempDir
    Path folder;

    /** The second floe overlaps the first by 3% of its area, and the third lies 15% on land. */
    private Trial overlapping() {
        return new Trial(folder)
                .land(Shapes.box(-5e3, -9e3, 9e3, -5700))
                .floe(Shapes.box(0, 0, 2e3, 2e3), 0, 0, 0)
                .floe(Shapes.box(1940, 500, 3940, 1500), 0.4, 0, 0, 0)
                .floe(Shapes.box(0, -6e3, 2e3, -4e3), 0, 0, 0)
                .set("domain.extent = [-5e3, -8e3, 9e3, 5e3]", "time.duration = 900");
    }

    static Stream<Arguments> laws() {
        return Stream.concat(
                Platform.tested().map(platform -> Arguments.of(platform, "dem.law = 'ratchet'")),
                Stream.of("dem.law = 'hopkins'", "dem.law = 'viscoelastic'", "dem.bonds.gap = 1")
                        .map(setting -> Arguments.of(Platform.REFERENCE, setting)));
    }

    @ParameterizedTest
    @MethodSource("laws")
    void floesThatOverlapAtTheStartStayAtRest(Platform platform, String setting) {
        List<Snapshot> frames = overlapping().set(setting).run(platform);
        Snapshot last = frames.get(frames.size() - 1);

        for (int floe = 0; floe < 3; floe++) {
            assertThat(last.position(floe).minus(frames.get(0).position(floe)).length())
                    .isLessThan(1e-3);
        }
        assertThat(last.get(Variable.THICKNESS)).isEqualTo(frames.get(0).get(Variable.THICKNESS));
    }

    @Test
    void aFloeThatStartsOnLandIsStillHeldByIt() {
        assertThat(overlapping()
                        .set("wind.v = -20", "time.duration = '2 h'")
                        .last(Platform.REFERENCE)
                        .position(2)
                        .y())
                .isBetween(-5005.0, -5000.0);
    }

    @Test
    void aNoteCountsTheOverlaps() {
        assertThat(overlapping().plan().source().inputs().notes())
                .anyMatch(note -> note.contains("1 between floes and 1 with land, the largest by 15%"));
    }
}
