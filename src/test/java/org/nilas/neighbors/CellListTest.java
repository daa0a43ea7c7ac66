package org.nilas.neighbors;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nilas.compute.device.Buffer;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Element;
import org.nilas.compute.device.Precision;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Vector;
import org.nilas.testing.Needs;

class CellListTest {
    private record Circle(Vector position, double radius) implements Disc {}

    @ParameterizedTest
    @CsvSource({"false, 100", "true, 100", "true, 14"})
    void findsEveryOverlappingPairOnceAmongMixedSizes(boolean wrap, double side) {
        Random random = new Random(3);
        List<Circle> circles = Stream.generate(() -> new Circle(
                        new Vector(random.nextDouble(side), random.nextDouble(side)),
                        3 * Math.pow(30, -random.nextDouble())))
                .limit(400)
                .toList();
        ReferenceCellList<Circle> list = new ReferenceCellList<>(
                Cells.of(new Extent(0, 0, side, side), wrap, 0.05, circles.size(), 0.5, 3), circles);
        DoubleUnaryOperator shortest = gap -> wrap ? gap - side * Math.rint(gap / side) : gap;
        for (Circle circle : circles) {
            List<Circle> touching = circles.stream()
                    .filter(other -> {
                        Vector gap = circle.position().minus(other.position());
                        return Math.hypot(shortest.applyAsDouble(gap.x()), shortest.applyAsDouble(gap.y()))
                                < circle.radius() + other.radius() + 0.1;
                    })
                    .toList();
            assertThat(list.near(circle)).doesNotHaveDuplicates().containsAll(touching);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 255, 256, 70_000})
    void aDevicePrefixSumMatchesTheLibrarys(int buckets) {
        int[] counts = new Random(4).ints(buckets + 1, 0, 9).toArray();
        try (Device device = Needs.openCl().open(Precision.DOUBLE)) {
            Buffer buffer = new Buffer(device, Element.INT, buckets + 1).write(counts);
            int total = new DeviceArrays(device).countsToStarts(buffer, buckets);
            Arrays.parallelPrefix(counts, Integer::sum);
            assertThat(buffer.readInts(1, buckets)).isEqualTo(Arrays.copyOf(counts, buckets));
            assertThat(total).isEqualTo(buckets == 0 ? 0 : counts[buckets - 1]);
        }
    }
}
