package org.nilas.io.output;

import com.google.common.collect.Lists;
import com.google.common.primitives.Longs;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.nilas.model.ChunkCodec;

/**
 * One compressed chunk of an HDF5 dataset.
 *
 * @param origin where it begins in the dataset
 * @param bytes as they lie in the file
 */
record Chunk(long[] origin, byte[] bytes) {
    /** Where each chunk that a box reaches into begins, counted from the box's origin. */
    static Stream<long[]> corners(long[] box, long[] chunk) {
        List<List<Long>> alongAxes = IntStream.range(0, box.length)
                .mapToObj(axis -> LongStream.iterate(0, at -> at < box[axis], at -> at + chunk[axis])
                        .boxed()
                        .toList())
                .toList();
        return Lists.cartesianProduct(alongAxes).stream().map(Longs::toArray);
    }

    /** The chunk at one of those corners. One that would hold only the dataset's fill value need not be stored. */
    static Optional<Chunk> of(NetcdfWriter.Box box, long[] corner, long[] shape, OptionalDouble fill, boolean whole) {
        int count = (int) Arrays.stream(shape).reduce(1, Math::multiplyExact);
        int last = shape.length - 1;
        boolean isRun = count == shape[last]
                && corner[last] + count <= box.shape()[last]
                && Arrays.stream(box.shape(), 0, last).allMatch(length -> length == 1);
        double[] values = isRun ? box.values() : cut(box, corner, shape, new double[count], fill.orElse(0));
        int first = isRun ? (int) corner[last] : 0;
        if (fill.isPresent()
                && Arrays.stream(values, first, first + count)
                        .allMatch(value -> Double.compare(value, fill.getAsDouble()) == 0)) {
            return Optional.empty();
        }
        long[] origin = IntStream.range(0, corner.length)
                .mapToLong(axis -> box.origin()[axis] + corner[axis])
                .toArray();
        return Optional.of(new Chunk(origin, ChunkCodec.encode(values, first, count, whole)));
    }

    /** Copies the chunk's values, with {@code fill} where the box ends. */
    private static double[] cut(NetcdfWriter.Box box, long[] corner, long[] chunk, double[] values, double fill) {
        Arrays.fill(values, fill);
        copy(box, corner, chunk, values, 0, 0, 0);
        return values;
    }

    private static void copy(
            NetcdfWriter.Box box, long[] corner, long[] chunk, double[] values, int axis, long from, long to) {
        long first = from * box.shape()[axis] + corner[axis];
        int count = (int) Math.min(chunk[axis], box.shape()[axis] - corner[axis]);
        if (axis == chunk.length - 1) {
            System.arraycopy(box.values(), (int) first, values, (int) (to * chunk[axis]), count);
            return;
        }
        for (int index = 0; index < count; index++) {
            copy(box, corner, chunk, values, axis + 1, first + index, to * chunk[axis] + index);
        }
    }
}
