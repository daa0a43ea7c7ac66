package org.nilas.casefile.field;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.geo.GriddedVariable;
import org.nilas.geo.Period;
import org.nilas.units.Words;

/** Finds the gaps in a gridded series that a run would bridge. */
final class SeriesGaps {
    /** An interval this many times the median suggests a missing file. */
    private static final double LONG_GAP = 2.5;

    private SeriesGaps() {}

    /**
     * Notes the longest gap in the run. Refuses one that is longer than {@code allowed} seconds, or, if that is not given, one that
     * holds the whole run.
     */
    static void check(GriddedVariable variable, Period run, OptionalDouble allowed, Consumer<String> notes) {
        List<Instant> times = variable.times();
        List<Period> periods = variable.periods();
        double[] spacings = IntStream.range(1, times.size())
                .mapToDouble(index -> new Period(times.get(index - 1), times.get(index)).seconds())
                .sorted()
                .toArray();
        Optional<Period> longest = IntStream.range(1, times.size())
                .mapToObj(index -> periods.isEmpty()
                        ? new Period(times.get(index - 1), times.get(index))
                        : new Period(
                                /* start= */ periods.get(index - 1).end(),
                                /* end= */ periods.get(index).start()))
                .filter(gap -> gap.start().isBefore(run.end()) && gap.end().isAfter(run.start()))
                .max(Comparator.comparingDouble(Period::seconds));
        if (longest.isEmpty()) {
            return;
        }
        Period gap = longest.get();
        // Means have a length of their own, so even one that is missing shows.
        boolean isLong = (periods.isEmpty() || variable.isStepwise())
                ? gap.seconds() > LONG_GAP * spacings[(spacings.length - 1) / 2]
                : gap.seconds() > periods.get(0).seconds() / 2;
        boolean holdsRun = !gap.start().isAfter(run.start()) && !gap.end().isBefore(run.end());
        String words = "%s has nothing between %s and %s, a gap of %s"
                .formatted(
                        variable.label(),
                        Words.instant(gap.start()),
                        Words.instant(gap.end()),
                        Words.duration(gap.seconds()));
        if (allowed.isPresent() ? gap.seconds() > allowed.getAsDouble() : isLong && holdsRun) {
            throw new InputException("%s, %s. Add the missing times, or allow it with max_gap = \"%d h\" beside file."
                    .formatted(
                            words,
                            allowed.isPresent() ? "which is more than max_gap" : "which holds the whole run",
                            (long) Math.ceil(gap.seconds() / 3600)));
        }
        if (isLong) {
            notes.accept(words + ", and a straight line bridges it");
        }
    }
}
