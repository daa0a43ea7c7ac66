package org.nilas.io.input.grid;

import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.nilas.geo.Period;

/**
 * One time of a variable.
 *
 * @param stamp its time as the file gives it
 * @param issued when its forecast began, if the file says
 * @param file the place of its file in the case's list
 * @param values reads it in SI units
 */
record Slice(Instant stamp, Optional<Period> period, Optional<Instant> issued, int file, Supplier<double[]> values) {
    /** When it acts. */
    Instant time() {
        return period.map(Period::middle).orElse(stamp);
    }

    Slice over(Period other) {
        return new Slice(stamp, Optional.of(other), issued, file, values);
    }

    /** The mean rate over its period, of a slice that holds a sum. */
    Slice perSecond() {
        double seconds = period.orElseThrow().seconds();
        return new Slice(
                stamp,
                period,
                issued,
                file,
                () -> Arrays.stream(values.get()).map(sum -> sum / seconds).toArray());
    }

    /** The mean over the rest of this mean's period, after that of one that began with it and ended sooner. */
    Slice after(Slice earlier) {
        Period whole = period.orElseThrow();
        Period past = earlier.period.orElseThrow();
        Period rest = new Period(past.end(), whole.end());
        return new Slice(stamp, Optional.of(rest), issued, file, () -> {
            double[] means = values.get();
            double[] before = earlier.values.get();
            Arrays.setAll(
                    means, node -> (means[node] * whole.seconds() - before[node] * past.seconds()) / rest.seconds());
            return means;
        });
    }
}
