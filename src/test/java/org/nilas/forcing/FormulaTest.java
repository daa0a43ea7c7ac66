package org.nilas.forcing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nilas.fault.InputException;
import org.nilas.forcing.interpolation.Sites;
import org.nilas.geo.LonLat;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Land;
import org.nilas.geometry.Vector;

class FormulaTest {
    private static final Domain.Site SITE = new Domain.Site(new Vector(3, 4), new LonLat(-45, 80));

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            1 + 2 * x - y / 8; 6.5
            -x^2; -9
            2^3^2; 512
            x**2; 9
            2^-1; 0.5
            x - -y; 7
            1e-05 * 2E+5 + .5 + 0.25; 2.75
            1 / 2; 0.5
            hypot(x, y) * (t > 5); 5
            max(0, min(1, lat - 79.5)); 0.5
            sin(radians(lon))^2; 0.5
            -1 % 3; 2
            (x < y && y <= 4) + (x > y || t >= 11); 1
            atan2(1, 1) / pi; 0.25
            """)
    void followsTheUsualRules(String text, double expected) {
        assertThat(Formula.parse(text, Formula.builtIn(true)).at(SITE, 10)).isCloseTo(expected, within(1e-12));
    }

    @Test
    void manySitesAtOnceGiveTheBitsOfEachAloneAtAnyTime() {
        Domain domain = new Domain(
                new Extent(0, 0, 100, 100),
                Domain.Boundary.OPEN,
                Optional.empty(),
                Land.NONE,
                1,
                OptionalDouble.empty());
        Sites sites = Sites.centres(domain, new Grid(domain.extent(), 40, 30));
        List<Formula> formulas = Stream.of(
                        "sin(x / 7) * cos(t) + hypot(x, y)", "hypot(x, y) * (t > 5)", "t^2", "max(y, 3)", "2")
                .map(text -> Formula.parse(text, Formula.builtIn(false)))
                .toList();
        FormulaSampler sampler = new FormulaSampler(formulas, sites);
        for (double time : new double[] {0, 9, 4}) {
            assertThat(sampler.at(time))
                    .containsExactlyElementsOf(formulas.stream()
                            .map(formula -> sites.all().stream()
                                    .mapToDouble(site -> formula.at(site, time))
                                    .toArray())
                            .toList());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            z + 1; "z" is not defined
            lat; Set domain.crs
            sine(x); no function sine
            max(x); no function max of 1
            2x; has no meaning
            010 * x; has no meaning
            x + 'a'; has no meaning
            (1,5) * x; one value
            1,5 * x; formula
            x +; not a formula
            (x; not a formula
            x y; not a formula
            x = 1; not a formula
            """)
    void saysWhatIsWrong(String text, String complaint) {
        assertThatThrownBy(() -> Formula.parse(text, Formula.builtIn(false)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(complaint);
    }

    @Test
    void anyTextGivesAValueOrAMessage() {
        Random random = new Random(1);
        List<String> pieces = List.of(
                "x", "t", "1", "2.5", ".", "e", "(", ")", ",", "+", "-", "*", "^", " ", "sin", "max", "<", "&", "!",
                "=", "%");
        int parsed = 0;
        for (int trial = 0; trial < 20_000; trial++) {
            String text = random.ints(random.nextInt(8), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(Collectors.joining());
            try {
                Formula.parse(text, Formula.builtIn(false)).at(SITE, 0);
                parsed++;
            } catch (InputException exception) {
                assertThat(exception).message().as(text).doesNotContain("Exception");
            }
        }
        assertThat(parsed).isBetween(100, 10_000);
    }
}
