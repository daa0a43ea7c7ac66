package org.nilas.io.input.grid.grib;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A GRIB2 field whose samples are compressed, under data representation template 5.40 or 5.42: value = (R + sample × 2^E) / 10^D.
 *
 * @param section the start of section 5
 * @param data section 7, without its five bytes of heading
 * @param bitmap marks the points that have a value; null if all have
 */
public record CompressedField(byte[] section, byte[] data, byte @Nullable [] bitmap, int points) {
    public static final int JPEG_2000 = 40;
    public static final int CCSDS = 42;

    /** The length of section 5 under the longer template. */
    public static final int SECTION_BYTES = 25;

    /** Turns the data into a number of samples. */
    public interface Decoder {
        long[] samples(int count) throws IOException;
    }

    /** The values of a field in CCSDS packing, which ECMWF's forecasts use. */
    public float[] unpackCcsds() throws IOException {
        int intervalBlocks = Short.toUnsignedInt(ByteBuffer.wrap(section).getShort(23));
        return unpack(count -> new RiceDecoder(
                        data, sampleBits(), section[21], Byte.toUnsignedInt(section[22]), intervalBlocks)
                .decode(count));
    }

    private int sampleBits() {
        return Byte.toUnsignedInt(section[19]);
    }

    /** The values of all points, with NaN for those that the bitmap leaves out. */
    public float[] unpack(Decoder decoder) throws IOException {
        ByteBuffer fields = ByteBuffer.wrap(section);
        int count = fields.getInt(5);
        double reference = fields.getFloat(11);
        double step = Math.pow(2, signAndMagnitude(fields.getShort(15)));
        double divisor = Math.pow(10, signAndMagnitude(fields.getShort(17)));
        if (count < 0 || count > points) {
            throw new IOException("the message has more values than points");
        }
        long[] samples = sampleBits() == 0 ? new long[count] : decoder.samples(count);
        float[] values = new float[points];
        int next = 0;
        for (int point = 0; point < points; point++) {
            boolean present = bitmap == null || (bitmap[point / 8] & (0x80 >> (point % 8))) != 0;
            values[point] = present ? (float) ((reference + (double) samples[next++] * step) / divisor) : Float.NaN;
        }
        return values;
    }

    private static int signAndMagnitude(short stored) {
        return stored < 0 ? -(stored & 0x7fff) : stored;
    }
}
