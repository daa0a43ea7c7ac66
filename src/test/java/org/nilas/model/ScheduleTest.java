package org.nilas.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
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

    @Test
    void anExtendedScheduleGoesOnFromItsMarkAndKeepsTheFramesTimes() {
        Random random = new Random(7);
        for (int trial = 0; trial < 200; trial++) {
            Schedule first = new Schedule(5 + 20 * random.nextDouble(), 4, 0.1 + random.nextDouble());
            Schedule.Mark mark = first.mark(1 + random.nextInt((int) first.steps()));
            Schedule longer = new Schedule(30, 4, first.longestStep() / (1 + random.nextInt(2))).through(mark);
            assertThat(longer.mark(mark.step())).isEqualTo(mark);
            for (long step = mark.step(); step < longer.steps(); step++) {
                assertThat(longer.time(step + 1) - longer.time(step))
                        .isCloseTo(longer.length(step), within(1e-12))
                        .isLessThan(longer.longestStep() + 1e-12);
                assertThat(longer.time(longer.nextFrame(step)))
                        .isCloseTo(Math.min(30, 4 * (Math.floor(longer.time(step) / 4 + 1e-9) + 1)), within(1e-12));
            }
        }
    }
}
