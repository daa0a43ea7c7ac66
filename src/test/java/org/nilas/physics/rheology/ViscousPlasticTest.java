package org.nilas.physics.rheology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ViscousPlasticTest {
    private static final double STRENGTH = 2e4;

    /** With this compliance, a strain rate of 1e-6/s changes the mean stress by 4% of the strength in a substep. */
    private static final double COMPLIANCE = 1e-9;

    private static Stress step(ViscousPlastic law, Stress state, Strain strain) {
        return law.respond(state, strain, STRENGTH, COMPLIANCE, 1).state();
    }

    /** If stress were lost in each cycle, loaded ice would make it up by converging, and a ridge would grow for ever. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void vibrationBelowYieldLeavesTheStressAsItWas(boolean replacement) {
        ViscousPlastic law = new ViscousPlastic(STRENGTH, 20, 2, 1e-13, replacement, 900);
        Stress state = new Stress(-0.9, -0.1, 0);
        for (int substep = 0; substep < 1000; substep++) {
            double rate = substep % 2 == 0 ? 1e-6 : -1e-6;
            state = step(law, state, new Strain(rate, rate, 0, 0));
        }
        assertThat(state.mean()).isCloseTo(-0.9, within(1e-4));
        assertThat(state.difference()).isCloseTo(-0.1, within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void steadyStrainGivesHiblersStressInCreepAndAtYield(boolean replacement) {
        double minimum = 1e-6;
        ViscousPlastic law = new ViscousPlastic(STRENGTH, 20, 1.5, minimum, replacement, 900);
        Random random = new Random(5);
        for (int trial = 0; trial < 100; trial++) {
            double size = Math.pow(10, random.nextDouble(-7.5, -4.5));
            Strain strain = new Strain(
                    size * random.nextGaussian(), size * random.nextGaussian(), size * random.nextGaussian(), 0);
            Stress state = Stress.NONE;
            for (int substep = 0; substep < 20_000; substep++) {
                state = step(law, state, strain);
            }
            double delta = Math.hypot(strain.divergence(), Math.hypot(strain.tension(), strain.shear()) / 1.5);
            double bulk = 1 / (2 * Math.max(delta, minimum));
            assertThat(state.mean())
                    .isCloseTo(bulk * strain.divergence() - (replacement ? bulk * delta : 0.5), within(1e-9));
            assertThat(state.difference()).isCloseTo(bulk / 2.25 * strain.tension(), within(1e-9));
            assertThat(state.shear()).isCloseTo(bulk / 2.25 * strain.shear(), within(1e-9));
            assertThat(law.residual(state, strain)).isLessThan(1e-9);
        }
    }
}
