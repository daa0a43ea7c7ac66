package org.nilas.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Geometry;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Land;
import org.nilas.geometry.LandFractions;
import org.nilas.testing.Platform;
import org.nilas.testing.Shapes;
import org.nilas.testing.Trial;

/** Concentration is the area of ice over the area of sea. */
class CoastalConcentrationTest {
    @TempDir
    Path folder;

    /** Land takes the northern 2.6 km of a square of 8 km. */
    private Trial shore(String method) {
        return new Trial(folder)
                .land(Shapes.box(-1e3, 5.4e3, 9e3, 9e3))
                .set(
                        "method = '" + method + "'",
                        "time.duration = 0",
                        "domain.extent = [0, 0, 8e3, 8e3]",
                        "domain.boundary = 'wall'",
                        "domain.resolution = 2e3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"dem", "sph", "pic", "fd"})
    void aFloeThatFillsTheSeaGivesFullCoverUpToTheCoast(String method) {
        Snapshot frame =
                shore(method).floe(Shapes.box(0, 0, 8e3, 5.4e3), 0, 0, 0).last(Platform.REFERENCE);
        for (int cell = 0; cell < 16; cell++) {
            assertThat(frame.get(Variable.CELL_CONCENTRATION)[cell]).isCloseTo(cell < 12 ? 1 : 0, within(1e-3));
            assertThat(frame.get(Variable.CELL_LAND_FRACTION)[cell])
                    .isCloseTo(new double[] {0, 0, 0.3, 1}[cell / 4], within(1e-12));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sph", "pic", "fd"})
    void coarseOutputIsNotDilutedByLand(String method) {
        Snapshot frame = shore(method)
                .set("ice.concentration = 0.7", "output.resolution = 4e3")
                .last(Platform.REFERENCE);
        assertThat(frame.get(Variable.CELL_CONCENTRATION))
                .containsExactly(new double[] {0.7, 0.7, 0.7, 0.7}, within(1e-3));
        assertThat(frame.get(Variable.CELL_LAND_FRACTION))
                .containsExactly(new double[] {0, 0, 0.65, 0.65}, within(1e-12));
    }

    @Test
    void theShareOfLandIsTheAreaThatJtsFindsInEachCell() {
        Random random = new Random(3);
        Grid grid = new Grid(new Extent(-700, -500, 600, 800), 9, 7);
        for (int trial = 0; trial < 30; trial++) {
            Geometry withLake = Shapes.concave(random, 1000).difference(Shapes.convex(random, 150));
            Geometry land = trial % 2 == 0 ? withLake : withLake.reverse();
            double[] expected = IntStream.range(0, grid.cells())
                    .mapToObj(cell -> grid.cell(cell % 9, cell / 9).polygon().toGeometry())
                    .mapToDouble(cell -> Shapes.overlap(cell, land) / cell.getArea())
                    .toArray();
            assertThat(LandFractions.of(new Land(land), grid)).containsExactly(expected, within(1e-8));
        }
    }
}
