package org.nilas.parallel;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.nilas.geometry.Vector;

/** Reads the values that a {@link Packer} wrote, in the same order. */
public final class Unpacker {
    private final double[] values;
    private int next;

    public Unpacker(double[] values) {
        this.values = values;
    }

    /** Splits a message that was written with {@link Packer#addArray} alone. */
    public static List<double[]> arrays(double[] message) {
        Unpacker in = new Unpacker(message);
        List<double[]> arrays = new ArrayList<>();
        while (in.hasMore()) {
            arrays.add(in.array());
        }
        return arrays;
    }

    public boolean hasMore() {
        return next < values.length;
    }

    public double number() {
        return values[next++];
    }

    public int integer() {
        return (int) number();
    }

    public Vector vector() {
        return new Vector(number(), number());
    }

    byte[] bytes() {
        int length = integer();
        double[] words = array();
        ByteBuffer bytes = ByteBuffer.allocate(words.length * Double.BYTES).order(ByteOrder.nativeOrder());
        bytes.asDoubleBuffer().put(words);
        return Arrays.copyOf(bytes.array(), length);
    }

    public double[] array() {
        int length = integer();
        next += length;
        return Arrays.copyOfRange(values, next - length, next);
    }
}
