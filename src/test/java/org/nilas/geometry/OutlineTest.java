package org.nilas.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.primitives.Doubles;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.algorithm.distance.DiscreteHausdorffDistance;
import org.locationtech.jts.geom.Polygon;
import org.nilas.testing.Shapes;

class OutlineTest {
    @Test
    void convexPartsTileAConcavePolygonWithAHole() {
        Random random = new Random(1);
        for (int trial = 0; trial < 50; trial++) {
            Polygon shell = Shapes.concave(random, 1000);
            Polygon polygon = (Polygon) shell.difference(Shapes.convex(random, 200));
            Outline outline = Outline.of(polygon);
            assertThat(outline.area()).isCloseTo(polygon.getArea(), withinPercentage(1e-9));
            assertThat(outline.centroid().x()).isCloseTo(polygon.getCentroid().getX(), within(1e-8));
            assertThat(Shapes.of(outline.ring()).getArea()).isCloseTo(shell.getArea(), withinPercentage(1e-3));
            assertThat(outline.parts()).allSatisfy(part -> {
                assertThat(part.toGeometry().convexHull().getArea()).isCloseTo(part.area(), withinPercentage(1e-9));
                assertThat(Shapes.overlap(part.toGeometry(), polygon)).isCloseTo(part.area(), withinPercentage(1e-9));
            });
        }
    }

    @Test
    void aRectangleHasItsKnownMoments() {
        Moments moments =
                Outline.of(Shapes.turned(Shapes.box(1, 2, 7, 4), 0.5, 4, 3)).moments();
        assertThat(moments.gyration()).isCloseTo((36 + 4) / 12.0, within(1e-12));
        Vector along = Vector.heading(0.5);
        assertThat((Math.pow(moments.firstArm().dot(along), 2)
                                + Math.pow(moments.secondArm().dot(along), 2))
                        / 2)
                .isCloseTo(36 / 12.0, within(1e-12));
    }

    private static void assertSimplified(Polygon detailed) {
        double tolerance = 0.01 * Math.sqrt(detailed.getArea());
        Polygon simple = Simplifier.simplify(detailed, tolerance);
        assertThat(simple.getNumPoints()).isLessThan(120);
        assertThat(Outline.of(simple).area()).isCloseTo(detailed.getArea(), withinPercentage(1e-8));
        assertThat(DiscreteHausdorffDistance.distance(detailed, simple)).isLessThanOrEqualTo(tolerance);
    }

    @Test
    void thousandsOfVerticesThinToTheToleranceAndKeepTheArea() {
        Random random = new Random(2);
        assertSimplified(Shapes.of(IntStream.range(0, 4000)
                .mapToDouble(index -> index * Math.PI / 2000)
                .mapToObj(angle -> Vector.heading(angle).times(1000 + 200 * Math.sin(5 * angle) + random.nextDouble(2)))
                .toList()));
    }

    /** The last part's corners differ from its neighbours' in the last digit. */
    @Test
    void theRingHoldsEveryPartWhereEdgesAllButCoincide() {
        double[] a = {-434.96860080920646, -48.121701763769266};
        double[] b = {-351.8302076534986, -495.1225391853215};
        double[] c = {-76.94672289756436, 341.06136964287936};
        double[] d = {403.5957134088937, 277.89277122812683};
        Outline outline = new Outline(List.of(
                part(a, b, -545.5378370269933, -91.24210181368346, -539.9289266445907, -403.9107800809032),
                part(c, a, -557.4614072246997, 573.4372529572245, -557.4016245786856, 570.1046696855856),
                part(d, c, 318.35870559518173, 529.0194396729075, 71.98562427981649, 575.6911427028031),
                part(
                        new double[] {673.83173080915, -72.1801546508463},
                        new double[] {628.7382582595646, -100.76209807698086},
                        664.6875427842098,
                        349.34079078523695,
                        d[0],
                        d[1]),
                part(
                        b,
                        new double[] {-170.37065900532266, -607.2674651114088},
                        -365.65842130746995,
                        -731.0482133737802),
                part(
                        d,
                        new double[] {628.7382582595646, -100.76209807698088},
                        c[0],
                        c[1],
                        a[0],
                        a[1],
                        b[0],
                        b[1],
                        -170.37065900532264,
                        -607.2674651114088)));

        assertThat(Shapes.of(outline.ring()).getArea() / outline.area()).isCloseTo(1, within(1e-5));
        assertThat(outline.isConnected()).isTrue();
    }

    private static ConvexPolygon part(double[] first, double[] last, double... between) {
        return new ConvexPolygon(Doubles.concat(first, between, last));
    }
}
