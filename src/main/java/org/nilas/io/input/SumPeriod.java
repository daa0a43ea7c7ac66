package org.nilas.io.input;

/** How long before its time each of a file's sums begins. */
public sealed interface SumPeriod {
    /** A fixed time. */
    record Fixed(double seconds) implements SumPeriod {}

    /** Each is a running total since its forecast began; or, if the file has no forecasts, since 00 UTC. */
    record Running() implements SumPeriod {}
}
