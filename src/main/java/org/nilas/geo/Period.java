package org.nilas.geo;

import java.time.Duration;
import java.time.Instant;

/** The span of time over which one slice of a variable is a mean or a sum. */
public record Period(Instant start, Instant end) {
    public Instant middle() {
        return start.plus(Duration.between(start, end).dividedBy(2));
    }

    public double seconds() {
        return Duration.between(start, end).toMillis() / 1e3;
    }
}
