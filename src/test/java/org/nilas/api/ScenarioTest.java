package org.nilas.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.fault.InputException;

class ScenarioTest {
    private final Scenario pack = Scenario.empty()
            .with("domain.extent", List.of(0, 0, "40 km", 2e4))
            .with("domain.resolution", 5e3)
            .with("domain.boundary", "periodic")
            .with("ice.concentration", 0.5)
            .with("ice.u", 0.25)
            .with("wind.drag", 0)
            .with("ocean.drag", 0)
            .with("time.duration", "2 h")
            .with("output.every", "1 h");

    @ParameterizedTest
    @ValueSource(strings = {"dem", "sph"})
    void iceWithNoDragCoastsFromFrameToFrame(String method) {
        try (Run run = pack.with("method", method).start(Run.Backend.REFERENCE, Run.Precision.DOUBLE)) {
            State start = run.state();
            run.advance();
            assertThat(run.isFinished()).isFalse();
            run.advance();
            run.advance();
            State end = run.state();
            assertThat(run.isFinished()).isTrue();
            assertThat(end.time()).isEqualTo(7200);
            assertThat(end.particles("x")[0] - start.particles("x")[0]).isCloseTo(1800, within(1e-3));
            assertThat(end.total("ice_mass")).isCloseTo(920 * 0.5 * 4e4 * 2e4, withinPercentage(1e-6));
            assertThat(end.field("concentration")).hasDimensions(4, 8);
            assertThatThrownBy(() -> end.particles("depth"))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining("thickness");
        }
    }

    @Test
    void aWrongKeyIsNamed() {
        assertThatThrownBy(pack.with("ice.thicknes", 2)::start)
                .isInstanceOf(InputException.class)
                .hasMessageContaining("Did you mean ice.thickness?");
    }
}
