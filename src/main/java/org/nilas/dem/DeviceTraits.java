package org.nilas.dem;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.nilas.compute.device.Buffer;
import org.nilas.compute.device.Element;
import org.nilas.compute.device.Precision;

/** The layout of what a pair reads of each body: two vectors of doubles, and then some reals. */
final class DeviceTraits {
    private static final int DOUBLES = 4;
    private static final int REALS = 8;

    private DeviceTraits() {}

    /** How many ints one body's take. */
    static int words(Precision precision) {
        return (DOUBLES * Double.BYTES + REALS * Element.REAL.bytes(precision)) / Integer.BYTES;
    }

    /** By slot, from a copy of the buffer. */
    static IntFunction<double[]> read(Buffer traits, Precision precision, int count) {
        int width = words(precision);
        int[] all = traits.readInts(0, width * count);
        return slot -> {
            ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * width).order(ByteOrder.nativeOrder());
            bytes.asIntBuffer().put(all, width * slot, width);
            return IntStream.range(0, DOUBLES + REALS)
                    .mapToDouble(part ->
                            part < DOUBLES || precision == Precision.DOUBLE ? bytes.getDouble() : bytes.getFloat())
                    .toArray();
        };
    }
}
