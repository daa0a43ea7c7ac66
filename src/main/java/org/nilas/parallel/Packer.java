package org.nilas.parallel;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.nilas.geometry.Vector;

/** Serializes numbers into one array, for a message to another rank or for a file. */
public final class Packer {
    private double[] values = new double[64];
    private int length;

    public Packer add(double value) {
        reserve(1);
        values[length++] = value;
        return this;
    }

    public Packer add(double... more) {
        reserve(more.length);
        System.arraycopy(more, 0, values, length, more.length);
        length += more.length;
        return this;
    }

    private void reserve(int more) {
        if (length + more > values.length) {
            values = Arrays.copyOf(values, Math.max(length + more, 2 * length));
        }
    }

    public Packer add(Vector vector) {
        return add(vector.x()).add(vector.y());
    }

    public Packer add(Vector... vectors) {
        for (Vector vector : vectors) {
            add(vector);
        }
        return this;
    }

    /** Adds the length of an array, and then its values. */
    public Packer addArray(double[] array) {
        return add(array.length).add(array);
    }

    /** Adds the number of some bytes, and then the bytes, eight to a value. */
    Packer addBytes(byte[] bytes) {
        double[] words = new double[(bytes.length + Double.BYTES - 1) / Double.BYTES];
        ByteBuffer.wrap(Arrays.copyOf(bytes, words.length * Double.BYTES))
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer()
                .get(words);
        return add(bytes.length).addArray(words);
    }

    public int size() {
        return length;
    }

    public double[] toArray() {
        return Arrays.copyOf(values, length);
    }
}
