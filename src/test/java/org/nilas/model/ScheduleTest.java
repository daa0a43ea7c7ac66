package org.nilas.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScheduleTest {
    @ParameterizedTest
    @CsvSource({
        "100, 25, 7, 16, 5",
        "100, 30, 7, 17, 5",
        "0.3, 0.1, 0.01, 30, 4",
        "100, 100, 1000, 1, 2",
        "0, 10, 3, 0, 1"
    })
    void stepsLandOnEveryFrameAndOnTheEnd(double duration, double every, double longest, long steps, long frames) {
        Schedule schedule = new Schedule(duration, every, longest);
        assertThat(List.of(schedule.steps(), schedule.frames())).containsExactly(steps, frames);
        int frame = 0;
        for (long step = 0; step < steps; step++) {
            assertThat(schedule.length(step))
                    .isLessThanOrEqualTo(longest * (1 + 1e-9))
                    .isCloseTo(schedule.time(step + 1) - schedule.time(step), within(1e-12));
            if (schedule.nextFrame(step) == step + 1) {
                assertThat(schedule.time(step + 1)).isCloseTo(Math.min(duration, ++frame * every), within(1e-12));
            }
        }
        assertThat(frame + 1).isEqualTo(frames);
    }
}
