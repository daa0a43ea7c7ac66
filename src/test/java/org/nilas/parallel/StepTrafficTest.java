package org.nilas.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.casefile.CaseFile;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Precision;
import org.nilas.model.Model;
import org.nilas.run.Backend;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.testing.Measures;
import org.nilas.testing.Needs;
import org.nilas.testing.Trial;

/** What a normal step of the floes costs the busiest rank, with as many floes on each whatever their number. */
class StepTrafficTest {
    private static final int FLOES_PER_RANK = 1000;
    private static final int STEPS = 10;

    @TempDir
    Path folder;

    /** The counts of one call of the model. */
    private static double[] count(Model model, long target, Traffic traffic) {
        traffic.clear();
        model.advanceTo(target);
        return new double[] {
            traffic.waits, traffic.transfers, traffic.launches, traffic.collectives, traffic.messages, traffic.bytes
        };
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 8, 16})
    void aStepWaitsOnceMakesOneCollectiveCallAndTalksOnlyToNeighbours(int ranks) {
        double side = 1e3 * Math.sqrt(ranks * FLOES_PER_RANK);
        Path file = new Trial(folder)
                .set("domain.extent = [0, 0, %s, %s]".formatted(side, side), "domain.resolution = 1e3")
                .set("wind.u = 5", "time.duration = 100", "time.step = 0.1")
                .write();
        Needs.openCl();
        double[] most = ThreadRanks.run(ranks, threads -> {
            Traffic traffic = new Traffic();
            Device device = traffic.watch(Needs.openCl().open(Precision.MIXED));
            try (Engine engine = new Engine(Backend.OPENCL, Optional.of(device), List.of())) {
                Model model = Plan.of(CaseFile.read(file, List.of()), traffic.watch(threads))
                        .start(engine);
                model.advanceTo(1);
                // The difference leaves out what is done once, at the end of a call.
                double[] one = count(model, 2, traffic);
                double[] many = count(model, 3 + STEPS, traffic);
                Arrays.setAll(many, index -> (many[index] - one[index]) / STEPS);
                return threads.max(many);
            }
        });

        String on = " in a step on " + ranks + " ranks";
        assertThat(Measures.noted("waits" + on, most[0])).isEqualTo(1);
        assertThat(Measures.noted("transfers" + on, most[1])).isEqualTo(4);
        Measures.noted("launches" + on, most[2]);
        assertThat(Measures.noted("collective calls" + on, most[3])).isEqualTo(1);
        // A square has eight neighbours, and sends a rim that is at most three floes wide.
        assertThat(Measures.noted("messages" + on, most[4])).isBetween(1.0, Math.min(ranks - 1.0, 8));
        assertThat(Measures.noted("bytes" + on, most[5])).isBetween(96.0, 96 * 3 * 4 * Math.sqrt(2 * FLOES_PER_RANK));
    }
}
