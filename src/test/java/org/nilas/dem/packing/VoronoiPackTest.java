package org.nilas.dem.packing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.index.strtree.STRtree;
import org.nilas.casefile.CaseFile;
import org.nilas.dem.body.Floe;
import org.nilas.forcing.Domain;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Vector;
import org.nilas.model.Total;
import org.nilas.run.Engine;
import org.nilas.run.Plan;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

class VoronoiPackTest {
    @TempDir
    Path folder;

    private Trial trial() {
        return new Trial(folder).set("domain.extent = [0, 0, 1e5, 1e5]", "domain.resolution = '2 km'");
    }

    private static Polygon onMap(Floe floe) {
        return floe.outline().hull().map(floe.position()::plus).toGeometry();
    }

    private static double area(Stream<Floe> floes) {
        return floes.mapToDouble(floe -> floe.outline().area()).sum();
    }

    private static void assertNoneOverlap(List<Polygon> polygons) {
        STRtree index = new STRtree();
        polygons.forEach(polygon -> index.insert(polygon.getEnvelopeInternal(), polygon));
        polygons.forEach(polygon -> index.query(polygon.getEnvelopeInternal(), other -> {
            if (other != polygon) {
                assertThat(Shapes.overlap(polygon, (Polygon) other)).isLessThan(1e-9 * polygon.getArea());
            }
        }));
    }

    @ParameterizedTest
    @CsvSource({"uniform, wall", "uniform, periodic", "power-law, open"})
    void aFullPackTilesTheDomain(String sizes, String boundary) {
        Trial trial =
                trial().set("ice.sizes = '" + sizes + "'", "domain.boundary = '" + boundary + "'", "time.duration = 0");
        List<Floe> floes = trial.setup().floes();
        assertThat(area(floes.stream())).isCloseTo(1e10, withinPercentage(1e-8));
        assertThat(Floe.typicalSize(floes)).isCloseTo(2000, withinPercentage(8));
        assertNoneOverlap(floes.stream().map(VoronoiPackTest::onMap).toList());
        assertThat(trial.last(Platform.REFERENCE).get(Total.CONTACTS))
                .as("shared edges are not contacts")
                .isZero();
    }

    @Test
    void thePackFollowsConcentrationAndThicknessDownToOpenWater() {
        List<Floe> floes = trial().set(
                        "ice.concentration = 'x / 1e5'", "ice.thickness = '1 + y / 1e5'", "domain.resolution = 800")
                .setup()
                .floes();
        for (int fifth = 0; fifth < 5; fifth++) {
            int band = fifth;
            assertThat(area(floes.stream().filter(floe -> (int) (floe.position().x() / 2e4) == band)) / 2e9)
                    .isCloseTo(0.1 + 0.2 * fifth, within(0.012));
        }
        assertThat(floes)
                .allSatisfy(floe -> assertThat(floe.thickness())
                        .isCloseTo(1 + floe.position().y() / 1e5, within(1e-12)));
        assertThat(Floe.typicalSize(floes)).isCloseTo(800, withinPercentage(3));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1.5, 2, 2.5})
    void powerLawSizesHaveTheirExponent(double exponent) {
        List<Floe> floes = trial().set(
                        "ice.size_ratio = 32", "ice.size_exponent = " + exponent, "domain.resolution = 400")
                .setup()
                .floes();
        double[] sizes = floes.stream()
                .mapToDouble(floe -> Math.sqrt(floe.outline().area()))
                .sorted()
                .toArray();
        double small = 1.4 * sizes[sizes.length / 3];
        DoubleUnaryOperator octave = least -> Arrays.stream(sizes)
                .filter(size -> size >= least && size < 2 * least)
                .count();
        assertThat(Math.log(octave.applyAsDouble(small) / octave.applyAsDouble(4 * small)) / Math.log(4))
                .isCloseTo(exponent, within(0.15));
        assertThat(sizes[sizes.length - 1] / sizes[0]).isGreaterThan(32);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void floesAreClearOfLandAndFillTheWaterUpToIt(int seed) {
        Random random = new Random(seed);
        List<Polygon> islands = List.of(
                Shapes.moved(Shapes.concave(random, 2.5e4), 3e4, 4e4),
                Shapes.moved(Shapes.concave(random, 400), 8e4, 8e4),
                Shapes.box(9e4, -1e4, 2e5, 3e4));
        Trial trial = trial().set(
                        "seed = " + seed,
                        "domain.boundary = '%s'".formatted(seed % 2 == 0 ? "periodic" : "open"),
                        "time.duration = 0");
        islands.forEach(trial::land);
        List<Floe> floes = trial.setup().floes();
        assertNoneOverlap(Stream.concat(floes.stream().map(VoronoiPackTest::onMap), islands.subList(0, 2).stream())
                .toList());
        assertThat(trial.last(Platform.REFERENCE).get(Total.CONTACTS)).isZero();
        assertThat(area(floes.stream())).isCloseTo(1e10 - islands.get(0).getArea() - 3e8, withinPercentage(1.5));
    }

    @Test
    void theSeedAloneDecidesThePack() {
        Function<Integer, List<Vector>> centres = seed -> trial().set("seed = " + seed).setup().floes().stream()
                .map(Floe::position)
                .toList();
        assertThat(centres.apply(1)).isEqualTo(centres.apply(1)).isNotEqualTo(centres.apply(2));
    }

    @Test
    void theArcticCaseHasTenThousandFloesClearOfItsCoast() {
        Plan plan = Plan.of(CaseFile.read(Path.of("cases/arctic.toml"), List.of("time.duration=0")));
        assertThat(Trial.setup(plan).floes().size()).isGreaterThan(10_000);
        try (Engine engine = Platform.REFERENCE.open()) {
            assertThat(plan.start(engine)
                            .snapshot(plan.source().output().grid())
                            .get(Total.CONTACTS))
                    .isZero();
        }
        Domain domain = plan.source().domain();
        assertThat(Trial.setup(plan).floes()).noneMatch(floe -> domain.land().covers(floe.position()));
        Predicate<LonLat> isLand = place -> {
            Projection.Point point = domain.projection().orElseThrow().toMap(place);
            return domain.land().covers(new Vector(point.x(), point.y()));
        };
        assertThat(List.of(new LonLat(-40, 75), new LonLat(180, 67), new LonLat(-179.5, 71.25)))
                .as("Greenland, Chukotka, Wrangel Island")
                .allMatch(isLand);
        assertThat(List.of(new LonLat(0, 90), new LonLat(180, 75), new LonLat(40, 73)))
                .noneMatch(isLand);
    }

    @Test
    void noFloeThatACoastTrimsIsMoreOfASliverThanTheLeastSquare() {
        Set<Vector> whole = trial().setup().floes().stream().map(Floe::position).collect(Collectors.toSet());
        List<Floe> trimmed =
                trial().land(Shapes.moved(Shapes.concave(new Random(1), 4e4), 5e4, 5e4)).setup().floes().stream()
                        .filter(floe -> !whole.contains(floe.position()))
                        .toList();
        // A square of half a cell's side has area^1.5 / Σ side² = 250 m.
        assertThat(trimmed).hasSizeGreaterThan(50).allSatisfy(floe -> {
            ConvexPolygon hull = floe.outline().hull();
            double sides = IntStream.range(0, hull.size())
                    .mapToDouble(side -> Math.pow(
                            hull.nextCorner(side).minus(hull.corner(side)).length(), 2))
                    .sum();
            assertThat(Math.pow(hull.area(), 1.5) / sides).isGreaterThan(250);
        });
    }
}
