package org.nilas.io.input.table;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.nilas.units.Times;
import org.nilas.units.Words;

/**
 * Quality control of the fixes of one buoy or ship: drops those that it cannot have reached, and notes those that are only suspect.
 *
 * @param <P> the type of a place
 * @param distance m
 * @param maxSpeed well above any that is real, m/s
 * @param positionError the allowance for the error of a fix, m
 */
record FixFilter<P>(ToDoubleBiFunction<P, P> distance, double maxSpeed, double positionError) {
    /** A shorter detour is never suspect, m. */
    private static final double LEAST_DETOUR = 200;

    record Fix<P>(DelimitedText table, DelimitedText.Row row, Instant time, P place) {
        void note(String subject, String message) {
            table.notes().add(row, subject, message);
        }
    }

    private double between(Fix<P> from, Fix<P> to) {
        return distance.applyAsDouble(from.place(), to.place());
    }

    /** Takes the fixes in the order of their rows, and returns the good ones in order of time. */
    List<Fix<P>> apply(List<Fix<P>> given) {
        Sampling.outOfOrder(given.stream().map(Fix::time).toList())
                .mapToObj(given::get)
                .forEach(fix -> fix.note("the fix", "or the one before is out of order, and is placed by its time"));
        TreeMap<Instant, Fix<P>> byTime = new TreeMap<>();
        for (Fix<P> fix : given) {
            // A buoy repeats its last fix until it has a new one.
            Fix<P> earlier = byTime.putIfAbsent(fix.time(), fix);
            if (earlier != null && !earlier.place().equals(fix.place())) {
                fix.note("the fix", "repeats a time with another place, and is dropped");
            }
        }
        List<Fix<P>> kept = reachable(List.copyOf(byTime.values()));
        if (kept.size() == 1) {
            kept.get(0).note("the fix", "is its track's only one");
        }
        noteGaps(kept);
        noteDetours(kept);
        return kept;
    }

    /** The longest chain in which each fix can be reached from the one before; of several, the shortest in distance. */
    private List<Fix<P>> reachable(List<Fix<P>> fixes) {
        int[] count = new int[fixes.size()];
        int[] previous = new int[fixes.size()];
        int[] mostSoFar = new int[fixes.size()];
        double[] length = new double[fixes.size()];
        int best = 0;
        for (int to = 0; to < fixes.size(); to++) {
            count[to] = 1;
            previous[to] = -1;
            for (int from = to - 1; from >= 0 && mostSoFar[from] + 1 >= count[to]; from--) {
                double step = between(fixes.get(from), fixes.get(to));
                double seconds = Times.secondsBetween(
                        fixes.get(from).time(), fixes.get(to).time());
                if (step <= positionError + maxSpeed * seconds
                        && isBetter(count[from] + 1, length[from] + step, count[to], length[to])) {
                    count[to] = count[from] + 1;
                    length[to] = length[from] + step;
                    previous[to] = from;
                }
            }
            best = isBetter(count[to], length[to], count[best], length[best]) ? to : best;
            mostSoFar[to] = count[best];
        }
        boolean[] inChain = new boolean[fixes.size()];
        for (int index = best; index >= 0; index = previous[index]) {
            inChain[index] = true;
        }
        List<Fix<P>> kept = new ArrayList<>();
        for (int index = 0; index < fixes.size(); index++) {
            Fix<P> fix = fixes.get(index);
            if (inChain[index]) {
                kept.add(fix);
            } else {
                fix.note(
                        "the fix at " + fix.place(),
                        "would need a speed of over " + Words.number(maxSpeed, 2) + " m/s, and is dropped");
            }
        }
        return kept;
    }

    private static boolean isBetter(int count, double length, int otherCount, double otherLength) {
        return count > otherCount || (count == otherCount && length < otherLength);
    }

    private void noteGaps(List<Fix<P>> fixes) {
        double usual = Sampling.usualInterval(fixes.stream().map(Fix::time).toList());
        for (int index = 1; index < fixes.size(); index++) {
            Gap gap = new Gap(fixes.get(index - 1).time(), fixes.get(index).time(), usual);
            if (gap.isUnusual()) {
                fixes.get(index).note("a gap of " + gap.describe() + ",", "comes before this fix");
            }
        }
    }

    /** A detour is a long step out to one fix and a long step back, or a long step at either end of the track. */
    private void noteDetours(List<Fix<P>> fixes) {
        double[] steps = IntStream.range(1, fixes.size())
                .mapToDouble(index -> between(fixes.get(index - 1), fixes.get(index)))
                .toArray();
        double threshold = Math.max(LEAST_DETOUR, Sampling.spikeThreshold(steps));
        for (int index = 0; index < fixes.size() && steps.length > 0; index++) {
            double detour = index == 0 || index == steps.length
                    ? steps[Math.max(0, index - 1)]
                    : steps[index - 1] + steps[index] - between(fixes.get(index - 1), fixes.get(index + 1));
            if (detour > threshold) {
                fixes.get(index)
                        .note(
                                "the fix at " + fixes.get(index).place(),
                                "is far off the track, and is kept; remove it if it is wrong");
            }
        }
    }
}
