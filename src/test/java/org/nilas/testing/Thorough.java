package org.nilas.testing;

import java.util.stream.Stream;

/** Compiling kernels takes most of the tests' time, so some combinations run only under -Dnilas.thorough. */
public final class Thorough {
    private Thorough() {}

    /** All the choices in a thorough run, and otherwise the usual ones. */
    public static <T> Stream<T> or(Stream<T> all, Stream<T> usual) {
        return Boolean.getBoolean("nilas.thorough") ? all : usual;
    }
}
