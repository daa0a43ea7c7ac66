package org.nilas.casefile;

import java.util.function.DoublePredicate;
import org.nilas.units.Words;

/** The values that a number in a case may take, with the words that say so. */
record Range(DoublePredicate test, String words) {
    static final Range ANY = new Range(value -> true, "finite");
    static final Range POSITIVE = new Range(value -> value > 0, "more than 0");
    static final Range NOT_NEGATIVE = new Range(value -> value >= 0, "0 or more");

    static Range whole(int least, int most) {
        return new Range(
                value -> value >= least && value <= most && value == Math.rint(value),
                "a whole number from " + least + " to " + most);
    }

    static Range between(double least, double most) {
        return new Range(
                value -> value >= least && value <= most,
                "from " + Words.number(least, 4) + " to " + Words.number(most, 4));
    }
}
