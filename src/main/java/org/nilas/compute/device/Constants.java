package org.nilas.compute.device;

import java.util.LinkedHashMap;
import java.util.Map;

/** Compile-time constants for a kernel source. Only numbers are accepted, so no text from a user can reach a compiler. */
public final class Constants {
    private final Map<String, String> definitions = new LinkedHashMap<>();

    public Constants integer(String name, int value) {
        definitions.put(name, value < 0 ? "(" + value + ")" : Integer.toString(value));
        return this;
    }

    public Constants flag(String name, boolean value) {
        return integer(name, value ? 1 : 0);
    }

    /** A constant of the type {@code real}. */
    public Constants real(String name, double value) {
        definitions.put(name, "((real)" + literal(value) + ")");
        return this;
    }

    /** A constant that is double in every precision. */
    public Constants exact(String name, double value) {
        definitions.put(name, "(" + literal(value) + ")");
        return this;
    }

    /** One constant for each value of an enum, named prefix + name, that holds its ordinal. */
    public Constants ordinals(String prefix, Enum<?>[] values) {
        for (Enum<?> value : values) {
            integer(prefix + value.name(), value.ordinal());
        }
        return this;
    }

    /** The definitions, as #define lines. */
    public String text() {
        StringBuilder text = new StringBuilder();
        definitions.forEach((name, value) -> text.append("#define " + name + " " + value + "\n"));
        return text.toString();
    }

    private static String literal(double value) {
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException("a kernel constant is " + value);
        }
        return Double.toString(value);
    }
}
