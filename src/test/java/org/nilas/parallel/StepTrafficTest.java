package org.nilas.parallel;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.casefile.CaseFile;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Precision;
import org.nilas.model.Model;
import org.nilas.model.Variable;
import org.nilas.run.Backend;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.testing.Measures;
import org.nilas.testing.Needs;
import org.nilas.testing.Trial;

/** What a normal step asks of the device and of the other ranks. The counts are the busiest rank's, and each has as many floes. */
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
            traffic.waits,
            traffic.transfers,
            traffic.launches,
            traffic.collectives,
            traffic.messages,
            traffic.bytes,
            traffic.launchesInExchange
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
        assertThat(Measures.noted("transfers" + on, most[1])).isEqualTo(3);
        Measures.noted("launches" + on, most[2]);
        assertThat(Measures.noted("collective calls" + on, most[3])).isEqualTo(1);
        // A square has eight neighbours, and sends a rim that is at most three floes wide.
        assertThat(Measures.noted("messages" + on, most[4])).isBetween(1.0, Math.min(ranks - 1.0, 8));
        assertThat(Measures.noted("bytes" + on, most[5])).isBetween(96.0, 96 * 3 * 4 * Math.sqrt(2 * FLOES_PER_RANK));
        assertThat(most[6]).as("launches while the halo travels").isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"dem", "sph", "pic", "fd", "dip"})
    void aStepOnOneRankDoesNotWait(String method) {
        Trial trial = new Trial(folder)
                .set("method = '" + method + "'", "domain.extent = [0, 0, 2e4, 2e4]", "domain.resolution = 1e3")
                .set("ocean.u = 0.1", "time.duration = 100", "time.step = 0.1");
        if (method.equals("dip")) {
            trial.set("tracer.initial = 1", "tracer.west = 'inflow'", "tracer.east = 'outflow'", "tracer.inflow = 't'");
        } else {
            trial.set("domain.boundary = 'periodic'");
        }
        Traffic traffic = new Traffic();
        Device device = traffic.watch(Needs.openCl().open(Precision.MIXED));
        try (Engine engine = new Engine(Backend.OPENCL, Optional.of(device), List.of())) {
            Model model = trial.plan().start(engine);
            model.advanceTo(1);
            double[] one = count(model, 2, traffic);
            double[] many = count(model, 3 + STEPS, traffic);
            assertThat(many[2]).as("launches").isGreaterThan(one[2] + STEPS);
            assertThat(many[0]).as("waits").isEqualTo(one[0]);
        }
    }

    /** The ice is drawn together, so each particle gains neighbours. A step that is awaited by itself is never queued twice. */
    @Test
    void sphQueuesItsStepsAgainWhenItsListsOverflow() {
        Trial trial = new Trial(folder)
                .set("method = 'sph'", "domain.extent = [-2e4, -2e4, 2e4, 2e4]", "domain.resolution = 1e3")
                .set("ocean.u = '-x / 2e4'", "ocean.v = '-y / 2e4'", "ice.concentration = 0.1")
                .set("continuum.rheology = 'free-drift'", "time.duration = 16000", "time.step = 250");
        List<Integer> launches = new ArrayList<>();
        List<double[]> positions = new ArrayList<>();
        for (int stride : List.of(1, 16)) {
            Traffic traffic = new Traffic();
            Device device = traffic.watch(Needs.openCl().open(Precision.MIXED));
            try (Engine engine = new Engine(Backend.OPENCL, Optional.of(device), List.of())) {
                Plan plan = trial.plan();
                Model model = plan.start(engine);
                IntStream.rangeClosed(1, 64 / stride).forEach(call -> model.advanceTo((long) call * stride));
                launches.add(traffic.launches);
                positions.add(model.snapshot(plan.source().output().grid()).get(Variable.X));
            }
        }
        assertThat(launches.get(1)).isGreaterThan(launches.get(0));
        assertThat(positions.get(1)).isEqualTo(positions.get(0));
    }
}
