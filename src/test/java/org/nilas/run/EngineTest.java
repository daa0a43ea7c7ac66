package org.nilas.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.nilas.compute.device.Adapter;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Precision;

class EngineTest {
    private record Listed(String name, Optional<String> whyUnusable) implements Adapter {
        @Override
        public String driver() {
            return "none";
        }

        @Override
        public long memoryBytes() {
            return 0;
        }

        @Override
        public Device open(Precision precision) {
            throw new UnsupportedOperationException();
        }
    }

    @Test
    void theRanksOfANodeTakeItsUsableGpusInTurnAndLeaveTheCpu() {
        Listed gpu = new Listed("GPU", Optional.empty());
        List<Listed> found = List.of(
                new Listed("GPU", Optional.of("has no double precision")),
                gpu,
                gpu,
                new Listed("CPU", Optional.empty()));
        assertThat(IntStream.range(0, 4).map(rank -> Engine.inTurn(found, rank)))
                .containsExactly(1, 2, 1, 2);
    }
}
