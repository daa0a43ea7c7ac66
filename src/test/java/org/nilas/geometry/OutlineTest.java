package org.nilas.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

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
}
