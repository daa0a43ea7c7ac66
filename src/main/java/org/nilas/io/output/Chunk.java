package org.nilas.io.output;

import com.google.common.collect.Lists;
import com.google.common.primitives.Longs;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;

/**
 * One chunk of an HDF5 dataset whose filters are shuffle and deflate. Encoding it here lets all cores do that, and skips the bytes of each
 * number that are mere noise: deflating those takes most of the library's time, and saves nothing.
 *
 * @param origin where it begins in the dataset
 * @param bytes as they lie in the file
 */
record Chunk(long[] origin, byte[] bytes) {
    /** Bytes are deflated if at least one in this many repeats the one before, as judged from one in {@link #SAMPLE}. */
    private static final int NOISE = 3;

    private static final int SAMPLE = 17;

    /** Where each chunk that a box reaches into begins, counted from the box's origin. */
    static Stream<long[]> corners(long[] box, long[] chunk) {
        List<List<Long>> alongAxes = IntStream.range(0, box.length)
                .mapToObj(axis -> LongStream.iterate(0, at -> at < box[axis], at -> at + chunk[axis])
                        .boxed()
                        .toList())
                .toList();
        return Lists.cartesianProduct(alongAxes).stream().map(Longs::toArray);
    }

    /** The values of the chunk at one of those corners, with {@code fill} where the box ends. */
    static double[] cut(NetcdfWriter.Box box, long[] corner, long[] chunk, double fill) {
        double[] values = new double[(int) Arrays.stream(chunk).reduce(1, Math::multiplyExact)];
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

    /** The values fill the whole chunk. */
    static Chunk of(long[] origin, double[] values, NetcdfWriter.Type type) {
        int width = type == NetcdfWriter.Type.DOUBLE ? Double.BYTES : Integer.BYTES;
        byte[] plane = new byte[values.length];
        byte[] encoded = new byte[width * (values.length + values.length / 64 + 64)];
        int length = 0;
        Deflater deflater = new Deflater();
        try {
            for (int index = 0; index < width; index++) {
                int shift =
                        Byte.SIZE * (ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN ? index : width - 1 - index);
                shuffle(values, type, shift, plane);
                deflater.setLevel(isNoise(plane) ? Deflater.NO_COMPRESSION : Deflater.BEST_SPEED);
                // A new level takes effect only after a call, which would use the old one on any input that it had.
                length += deflater.deflate(encoded, length, encoded.length - length);
                deflater.setInput(plane);
                while (!deflater.needsInput()) {
                    length += deflater.deflate(encoded, length, encoded.length - length);
                }
            }
            deflater.finish();
            while (!deflater.finished()) {
                length += deflater.deflate(encoded, length, encoded.length - length);
            }
        } finally {
            deflater.end();
        }
        return new Chunk(origin, Arrays.copyOf(encoded, length));
    }

    /** Takes one byte of each value. */
    private static void shuffle(double[] values, NetcdfWriter.Type type, int shift, byte[] plane) {
        boolean whole = type == NetcdfWriter.Type.INTEGER;
        for (int index = 0; index < values.length; index++) {
            plane[index] = (byte) ((whole ? (long) values[index] : Double.doubleToRawLongBits(values[index])) >> shift);
        }
    }

    private static boolean isNoise(byte[] plane) {
        int repeats = 0;
        for (int index = 1; index < plane.length; index += SAMPLE) {
            repeats += plane[index] == plane[index - 1] ? 1 : 0;
        }
        return repeats < plane.length / SAMPLE / NOISE;
    }
}
