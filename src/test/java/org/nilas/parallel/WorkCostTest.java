package org.nilas.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkCostTest {
    /** Each of two ranks has its seconds and its work. An earlier sample, the same on both, must leave no trace. */
    @ParameterizedTest
    @CsvSource({
        "9, 100, 11, 100, 0.9, 1.1",
        "10, 100, 30, 300, 1, 1",
        "1, 100, 99, 100, 0.8, 1.25",
        "0.1, 100, 0.9, 100, 1, 1",
        "0, 0, 10, 100, 1, 1"
    })
    void theCostIsTimeOverWorkBesideTheMean(
            double firstSeconds,
            double firstWork,
            double secondSeconds,
            double secondWork,
            double first,
            double second) {
        double[][] costs = ThreadRanks.run(2, world -> {
            double[] clock = {0};
            WorkCost cost = new WorkCost(world, () -> clock[0]);
            clock[0] = 50;
            cost.sample(100);
            clock[0] += world.isRoot() ? firstSeconds : secondSeconds;
            cost.sample(world.isRoot() ? firstWork : secondWork);
            return world.allGather(new double[] {cost.relative()});
        });

        assertThat(new double[] {costs[0][0], costs[1][0]})
                .containsExactly(new double[] {first, second}, within(1e-12));
    }
}
