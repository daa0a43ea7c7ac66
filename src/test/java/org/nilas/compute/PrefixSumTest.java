package org.nilas.compute;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Precision;
import org.nilas.testing.Needs;

class PrefixSumTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 255, 256, 70_000})
    void aDevicePrefixSumMatchesTheLibrarys(int length) {
        int[] counts = new Random(4).ints(length + 1, 0, 9).toArray();
        try (Device device = Needs.openCl().open(Precision.DOUBLE)) {
            Workspace workspace = new Workspace(Optional.of(device), Optional.empty());
            IntArray array =
                    workspace.integers(Field.integer("counts"), length + 1).write(counts);
            int total = workspace.countsToStarts(array, length);
            Arrays.parallelPrefix(counts, Integer::sum);
            assertThat(array.read(1, length)).isEqualTo(Arrays.copyOf(counts, length));
            assertThat(total).isEqualTo(length == 0 ? 0 : counts[length - 1]);
        }
    }
}
