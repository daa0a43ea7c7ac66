package org.nilas.io.input.table;

import java.time.Instant;
import org.nilas.units.Times;
import org.nilas.units.Words;

/**
 * The time between two successive values of a record.
 *
 * @param usual the record's usual interval, s
 */
public record Gap(Instant from, Instant to, double usual) {
    private static final double LONG_RATIO = 3;
    private static final double LONG_SECONDS = 6 * 3600;

    public double seconds() {
        return Times.secondsBetween(from, to);
    }

    /** Whether rows seem to be missing from it. */
    public boolean isUnusual() {
        return seconds() > Sampling.GAP_RATIO * usual;
    }

    /** Whether it is long, both for this record and for the weather, and holds the whole of a period. */
    public boolean swallows(Instant start, Instant end) {
        return seconds() > Math.max(LONG_RATIO * usual, LONG_SECONDS) && !from.isAfter(start) && !to.isBefore(end);
    }

    /** Its length and its ends, for messages. */
    public String describe() {
        long hours = Math.round(seconds() / 3600);
        String length = hours < 48
                ? Words.duration(seconds())
                : hours / 24 + " d" + (hours % 24 == 0 ? "" : " " + hours % 24 + " h");
        return length + ", from " + Words.instant(from) + " to " + Words.instant(to);
    }
}
