package org.nilas.parallel;

import java.util.Arrays;
import org.nilas.geometry.Vector;

/** Serializes numbers into one array, for a message to another rank or for a file. */
public final class Packer {
    private double[] values = new double[64];
    private int length;

    public Packer add(double... more) {
        if (length + more.length > values.length) {
            values = Arrays.copyOf(values, Math.max(length + more.length, 2 * length));
        }
        System.arraycopy(more, 0, values, length, more.length);
        length += more.length;
        return this;
    }

    public Packer add(Vector vector) {
        return add(vector.x(), vector.y());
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

    public int size() {
        return length;
    }

    public double[] toArray() {
        return Arrays.copyOf(values, length);
    }
}
