package org.nilas.parallel;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.nilas.geometry.Vector;

/** Lays numbers out in one array, for another rank or for a file. */
public final class Packer {
    private double[] values = new double[64];
    private int length;

    public Packer add(double... more) {
        if (length + more.length > values.length) {
            values = Arrays.copyOf(values, Math.max(length + more.length, length + length / 2));
        }
        System.arraycopy(more, 0, values, length, more.length);
        length += more.length;
        return this;
    }

    public Packer add(Vector... vectors) {
        for (Vector vector : vectors) {
            add(vector.x(), vector.y());
        }
        return this;
    }

    /** Adds an array behind its length. */
    public Packer addArray(double[] array) {
        return add(array.length).add(array);
    }

    /** Adds some items behind their number. */
    public <T> Packer addList(List<T> items, BiConsumer<T, Packer> write) {
        add(items.size());
        items.forEach(item -> write.accept(item, this));
        return this;
    }

    public double[] toArray() {
        return Arrays.copyOf(values, length);
    }
}
