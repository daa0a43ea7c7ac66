package org.nilas.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nilas.fault.InputException;

/** Units as UDUNITS-2 and the producers of files spell them. */
class UnitSpellingsTest {
    @ParameterizedTest
    @CsvSource({
        "TEMPERATURE, degrees_celsius, 275.15",
        "TEMPERATURE, Degree Celsius, 275.15",
        "TEMPERATURE, Celsius, 275.15",
        "TEMPERATURE, deg_K, 2",
        "TEMPERATURE, DegK, 2",
        "TEMPERATURE, degrees Kelvin, 2",
        "TEMPERATURE, degrees_F, 256.483333",
        "SPEED, kts, 1.028889",
        "SPEED, Knots, 1.028889",
        "SPEED, m s⁻¹, 2",
        "SPEED, Meters/Second, 2",
        "SPEED, centimeter/s, 0.02",
        "NUMBER, 0-1, 2",
        "NUMBER, (0 - 1), 2",
        "NUMBER, Fraction, 2",
        "NUMBER, TENTHS, 0.2",
        "NUMBER, Percent, 0.02"
    })
    void twoOfAUnitAreTheirValueInSi(Dimension dimension, String unit, double expected) {
        assertThat(dimension.converterFrom(unit).applyAsDouble(2)).isCloseTo(expected, within(1e-6));
    }

    @Test
    void aUnitThatWouldOverflowTheParserIsRefusedWithTheLimit() {
        assertThatThrownBy(() -> Dimension.TIME.factorFrom("(".repeat(9000) + "s" + ")".repeat(9000)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("the limit is 200");
    }
}
