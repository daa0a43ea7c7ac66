package org.nilas.units;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nilas.fault.InputException;

class DimensionTest {
    @ParameterizedTest
    @CsvSource({
        "LENGTH, 25 km, 25000",
        "LENGTH, 25km, 25000",
        "LENGTH, −2\u00a0km, -2000",
        "LENGTH, -2.5e3 km, -2.5e6",
        "LENGTH, 30 cm, 0.3",
        "LENGTH, 12, 12",
        "TIME, 48 h, 172800",
        "TIME, 30 d, 2592000",
        "TIME, 2 days, 172800",
        "TIME, 10 min, 600",
        "TIME, 5 ms, 0.005",
        "SPEED, 36 km/h, 10",
        "SPEED, 1 mm/s, 0.001",
        "SPEED, 3 m s-1, 3",
        "PRESSURE, 30 kPa, 30000",
        "PRESSURE, 1 GPa, 1e9",
        "PRESSURE, 2 MPa, 2e6",
        "PRESSURE, 5 N/m2, 5",
        "STIFFNESS, 10 MPa/m, 1e7",
        "STIFFNESS, 1e7 N/m³, 1e7",
        "DAMPING, 5 MPa s/m, 5e6",
        "DENSITY, 0.92 g/cm3, 920",
        "ANGLE, 25 deg, 25",
        "ANGLE, 25°, 25",
        "ANGLE, 1 rad, 57.29577951308232",
        "NUMBER, 80%, 0.8",
        "RATE, 1.4e-4 1/s, 1.4e-4",
        "RATE, 1.4e-4 /s, 1.4e-4"
    })
    void readsQuantities(Dimension dimension, String text, double expected) {
        assertThat(dimension.parse(text)).isCloseTo(expected, withinPercentage(1e-10));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "LENGTH; 48 h",
                "TIME; 2 Hz",
                "TIME; 5 m",
                "LENGTH; 2,5 km",
                "LENGTH; 25 parsnips",
                "LENGTH; km",
                "SPEED; 3 m/"
            })
    void refusesWhatIsNotOfItsKind(Dimension dimension, String text) {
        assertThatThrownBy(() -> dimension.parse(text)).isInstanceOf(InputException.class);
    }
}
