package org.nilas.parallel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.nilas.geometry.Vector;

/** Takes back, in order, what a {@link Packer} was given. */
public final class Unpacker {
    private final double[] values;
    private int next;

    public Unpacker(double[] values) {
        this.values = values;
    }

    /** The arrays that a message is made of, each behind its length. */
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

    public int whole() {
        return (int) number();
    }

    public Vector vector() {
        return new Vector(number(), number());
    }

    public double[] array() {
        int length = whole();
        next += length;
        return Arrays.copyOfRange(values, next - length, next);
    }

    public <T> List<T> list(Function<Unpacker, T> read) {
        List<T> items = new ArrayList<>();
        for (int left = whole(); left > 0; left--) {
            items.add(read.apply(this));
        }
        return List.copyOf(items);
    }
}
