package org.nilas.compute;

/** Named arrays that a model's state is saved in. */
public interface Archive {
    /** A large array is handed over, and asked for, in pieces of about this many values. */
    int PIECE = 1 << 20;

    /** Adds values to the end of an array, which begins empty. */
    void append(String name, double... values);

    /** The same, to be read back. */
    interface Saved {
        boolean has(String name);

        long length(String name);

        double[] read(String name, long first, int count);

        default double[] read(String name) {
            return read(name, 0, Math.toIntExact(length(name)));
        }
    }
}
