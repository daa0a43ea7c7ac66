package org.nilas.dem.neighbor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Vector;

class SearchGridTest {
    private record Circle(Vector centre, double radius) {}

    /** The cells in which the search would report the second circle to the first. */
    private static long reports(SearchGrid grid, Circle own, Circle other) {
        SearchGrid.Box box = grid.boxOf(own.centre(), own.radius());
        SearchGrid.Box otherBox = grid.boxOf(other.centre(), other.radius());
        List<Integer> otherCells =
                cells(otherBox).map(cell -> grid.cellAt(cell[0], cell[1])).toList();
        return cells(box)
                .filter(cell -> otherCells.contains(grid.cellAt(cell[0], cell[1]))
                        && grid.isFirstShared(cell[0], cell[1], box, otherBox))
                .count();
    }

    private static Stream<int[]> cells(SearchGrid.Box box) {
        return IntStream.rangeClosed(box.rows().first(), box.rows().last())
                .boxed()
                .flatMap(row -> IntStream.rangeClosed(
                                box.columns().first(), box.columns().last())
                        .mapToObj(column -> new int[] {column, row}));
    }

    @ParameterizedTest
    @CsvSource({"false, 100", "true, 100", "true, 14"})
    void everyOverlappingPairIsFoundOnceAmongMixedSizes(boolean wrap, double side) {
        Random random = new Random(3);
        List<Circle> circles = Stream.generate(() -> new Circle(
                        new Vector(random.nextDouble(side), random.nextDouble(side)),
                        3 * Math.pow(30, -random.nextDouble())))
                .limit(400)
                .toList();
        SearchGrid grid = SearchGrid.of(new Extent(0, 0, side, side), wrap, 0.05, circles.size(), 0.5, 3);
        DoubleUnaryOperator shortest = gap -> wrap ? gap - side * Math.rint(gap / side) : gap;
        for (Circle circle : circles) {
            for (Circle other : circles) {
                Vector gap = circle.centre().minus(other.centre());
                boolean touching = Math.hypot(shortest.applyAsDouble(gap.x()), shortest.applyAsDouble(gap.y()))
                        < circle.radius() + other.radius() + 0.1;
                assertThat(reports(grid, circle, other)).isBetween(touching ? 1L : 0L, 1L);
            }
        }
    }
}
