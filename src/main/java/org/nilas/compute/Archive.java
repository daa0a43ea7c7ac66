package org.nilas.compute;

/** Named arrays that a model's state is saved in. */
public interface Archive {
    /** A large array is handed over, and asked for, in pieces of about this many values. */
    int PIECE = 1 << 20;

    /** Adds values to the end of an array, which begins empty. */
    void append(String name, double... values);

    /** The same for values that a type holds exactly, so that they may take less room. */
    default void append(String name, Type type, double[] values) {
        append(name, values);
    }

    /** How a device holds numbers. */
    enum Type {
        INTEGER,
        FLOAT,
        DOUBLE;

        public static Type of(Field field, Workspace workspace) {
            return field.type().isInteger()
                    ? INTEGER
                    : workspace.rowBytes(field) == Float.BYTES * field.width() ? FLOAT : DOUBLE;
        }
    }

    /** An archive that is read back. */
    interface Saved {
        boolean has(String name);

        long length(String name);

        double[] read(String name, long first, int count);

        default double[] read(String name) {
            return read(name, 0, Math.toIntExact(length(name)));
        }
    }
}
