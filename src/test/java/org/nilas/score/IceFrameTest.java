package org.nilas.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.nilas.geometry.Vector;
import org.nilas.model.Snapshot;
import org.nilas.testing.Platform;
import org.nilas.testing.Trial;

class IceFrameTest {
    @TempDir
    Path folder;

    @Test
    void theIceIsFollowedThroughGrowthAndSplitting() {
        List<Snapshot> frames = new Trial(folder)
                .set(
                        "domain.extent = [0, 0, 4e5, 3e5]",
                        "domain.resolution = 4e4",
                        "time.duration = '6 d'",
                        "output.every = '6 d'",
                        "ice.concentration = '0.3 * (x > 8e4) * (x < 2.4e5)'",
                        "ice.u = 0.02",
                        "wind.u = 0.02",
                        "ocean.u = 0.02",
                        "thermodynamics.step = '20 min'",
                        "thermodynamics.layers = 2",
                        "thermodynamics.surface_temperature = '-2.8 degC'")
                .run(Platform.REFERENCE);
        IceFrame first = new IceFrame(frames.get(0));
        IceFrame last = new IceFrame(frames.get(1));
        int[] floes = IntStream.range(0, last.count())
                .filter(floe -> last.exists(floe) && last.ancestorIn(first, floe) >= 0)
                .toArray();
        Vector drift = new Vector(0.02 * 6 * 86_400, 0);
        assertThat(Arrays.stream(floes))
                .anyMatch(floe -> floe >= first.count())
                .anyMatch(floe -> last.shift(floe).length() > 5e3);
        for (int floe : floes) {
            Vector start = first.toMap(last.ancestorIn(first, floe), last.shift(floe));
            assertThat(last.frame().position(floe).minus(start).minus(drift).length())
                    .isCloseTo(0, within(10.0));
        }
    }
}
