package org.nilas.casefile.toml;

import java.util.function.DoublePredicate;
import org.nilas.units.Words;

/** The allowed values of a number in a case, with a description for error messages. */
public record Range(DoublePredicate test, String description) {
    public static final Range ANY = new Range(value -> true, "finite");
    public static final Range POSITIVE = new Range(value -> value > 0, "more than 0");
    public static final Range NOT_NEGATIVE = new Range(value -> value >= 0, "0 or more");

    public static Range whole(int min, int max) {
        return new Range(
                value -> value >= min && value <= max && value == Math.rint(value),
                "a whole number from " + min + " to " + max);
    }

    public static Range between(double min, double max) {
        return new Range(
                value -> value >= min && value <= max, "from " + Words.number(min, 4) + " to " + Words.number(max, 4));
    }
}
