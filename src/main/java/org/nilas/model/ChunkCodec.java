package org.nilas.model;

import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/**
 * HDF5's filters shuffle and deflate, by which frames are compressed. Applying them here lets all cores and ranks do it, and skips the
 * bytes of each number that are mere noise: deflating those takes most of the library's time, and saves nothing.
 */
public final class ChunkCodec {
    /** The length of the chunks of a large table. */
    public static final int LENGTH = 1 << 14;

    /** Bytes are deflated if at least one in this many repeats the one before, as judged from one in {@link #SAMPLE}. */
    private static final int NOISE = 3;

    private static final int SAMPLE = 17;

    /** Keeps the planes of a chunk, whose length is a power of two, from sharing their places in the cache. */
    private static final int PADDING = 64;

    private static final ThreadLocal<ChunkCodec> OF_THREAD = ThreadLocal.withInitial(ChunkCodec::new);

    private final Deflater deflater = new Deflater();

    /** The lowest byte of each value, then the next of each, and so on. */
    private byte[] planes = {};

    private byte[] encoded = {};

    private ChunkCodec() {}

    /** Compresses some of the values, as 32-bit integers if they are {@code whole} and otherwise as doubles. */
    public static byte[] encode(double[] values, int first, int count, boolean whole) {
        ChunkCodec codec = OF_THREAD.get();
        codec.shuffle(values, first, count, whole);
        return codec.deflate(count, width(whole));
    }

    /** The {@link #LENGTH} values of a chunk that {@link #encode} made. */
    public static double[] decode(byte[] chunk, boolean whole) {
        byte[] planes = new byte[width(whole) * LENGTH];
        Inflater inflater = new Inflater();
        try {
            inflater.setInput(chunk);
            inflater.inflate(planes);
        } catch (DataFormatException exception) {
            throw new IllegalArgumentException(exception);
        } finally {
            inflater.end();
        }
        double[] values = new double[LENGTH];
        for (int index = 0; index < LENGTH; index++) {
            long bits = 0;
            for (int plane = 0; plane < width(whole); plane++) {
                bits |= (planes[plane * LENGTH + index] & 0xffL) << (Byte.SIZE * significance(plane, width(whole)));
            }
            values[index] = whole ? (int) bits : Double.longBitsToDouble(bits);
        }
        return values;
    }

    private static int width(boolean whole) {
        return whole ? Integer.BYTES : Double.BYTES;
    }

    /** Which byte of a number, from the lowest, lies at some place in memory. */
    private static int significance(int place, int width) {
        return ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN ? place : width - 1 - place;
    }

    private void shuffle(double[] values, int first, int count, boolean whole) {
        int stride = count + PADDING;
        planes = planes.length < Long.BYTES * stride ? new byte[Long.BYTES * stride] : planes;
        byte[] target = planes;
        for (int index = 0; index < count; index++) {
            long bits = whole ? (long) values[first + index] : Double.doubleToRawLongBits(values[first + index]);
            for (int plane = 0; plane < Long.BYTES; plane++) {
                target[plane * stride + index] = (byte) (bits >> (Byte.SIZE * plane));
            }
        }
    }

    private byte[] deflate(int count, int width) {
        int most = width * (count + count / 64 + 64);
        encoded = encoded.length < most ? new byte[most] : encoded;
        int length = 0;
        deflater.reset();
        for (int place = 0; place < width; place++) {
            int start = significance(place, width) * (count + PADDING);
            deflater.setLevel(isNoise(start, count) ? Deflater.NO_COMPRESSION : Deflater.BEST_SPEED);
            // A new level takes effect only after a call, which would use the old one on any input that it had.
            length += deflater.deflate(encoded, length, encoded.length - length);
            deflater.setInput(planes, start, count);
            while (!deflater.needsInput()) {
                length += deflater.deflate(encoded, length, encoded.length - length);
            }
        }
        deflater.finish();
        while (!deflater.finished()) {
            length += deflater.deflate(encoded, length, encoded.length - length);
        }
        return Arrays.copyOf(encoded, length);
    }

    private boolean isNoise(int start, int count) {
        int repeats = 0;
        for (int index = start + 1; index < start + count; index += SAMPLE) {
            repeats += planes[index] == planes[index - 1] ? 1 : 0;
        }
        return repeats < count / SAMPLE / NOISE;
    }
}
