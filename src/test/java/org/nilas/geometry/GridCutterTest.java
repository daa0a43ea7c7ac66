package org.nilas.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.DoubleSummaryStatistics;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

class GridCutterTest {
    /** Half the polygons have their corners on the grid's lines, and many reach beyond its sides. */
    @Test
    void thePiecesAreThoseThatJtsFinds() {
        Grid grid = new Grid(new Extent(-2, 1, 4, 4), 3, 3);
        GridCutter cutter = new GridCutter(grid);
        Random random = new Random(1);
        for (int trial = 0; trial < 200; trial++) {
            double unit = trial % 2 == 0 ? 1 : 1e-6;
            ConvexPolygon polygon = ConvexPolygon.hull(Stream.generate(() -> new Coordinate(
                            unit * Math.rint(random.nextDouble(-5, 7) / unit),
                            unit * Math.rint(random.nextDouble(0, 6) / unit)))
                    .limit(9)
                    .toArray(Coordinate[]::new));
            DoubleSummaryStatistics areas = new DoubleSummaryStatistics();
            cutter.split(polygon, (column, row, area, centroid) -> {
                Geometry piece = polygon.toGeometry()
                        .intersection(grid.cell(column, row).polygon().toGeometry());
                assertThat(area).isCloseTo(piece.getArea(), within(1e-12));
                if (area > 1e-6) {
                    assertThat(centroid.x()).isCloseTo(piece.getCentroid().getX(), within(1e-9));
                    assertThat(centroid.y()).isCloseTo(piece.getCentroid().getY(), within(1e-9));
                }
                areas.accept(area);
            });
            assertThat(areas.getSum()).isCloseTo(polygon.toGeometry().getArea(), within(1e-11));
        }
    }
}
