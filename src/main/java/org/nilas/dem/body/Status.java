package org.nilas.dem.body;

import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.Workspace;

/** The few counts and flags through which queued steps report to the host. */
public final class Status {
    public static final int NO_FLOE = Integer.MAX_VALUE;

    private final IntArray words;
    private final int[] blank = Arrays.stream(Word.values())
            .mapToInt(word -> word.isFault() ? NO_FLOE : 0)
            .toArray();
    private int stepsReported;

    /** The words in order. From UNSTABLE on, each holds the lowest id of a floe with that fault. */
    public enum Word {
        /** How many steps were taken. */
        STEPS,
        /** A move found that the neighbour list must be rebuilt. */
        STALE,
        /** The forces found it stale, so the rest of the queue does nothing. */
        HALTED,
        BROKEN_BONDS,
        UNSTABLE,
        RUNAWAY,
        ENGULFED,
        AGROUND;

        boolean isFault() {
            return compareTo(UNSTABLE) >= 0;
        }
    }

    /** The words at one time. */
    public record Report(List<Integer> values) {
        public int get(Word word) {
            return values.get(word.ordinal());
        }

        public boolean isStale() {
            return get(Word.STALE) > 0;
        }

        public Optional<Word> fault() {
            return Arrays.stream(Word.values())
                    .filter(word -> word.isFault() && get(word) != NO_FLOE)
                    .findFirst();
        }
    }

    public Status(Workspace workspace) {
        words = workspace.integers(
                Field.integer(
                        "status",
                        Stream.of(Word.values())
                                .map(word -> word.name().toLowerCase(Locale.ROOT))
                                .toArray(String[]::new)),
                1);
        words.write(blank);
    }

    /** Waits for the device, and returns what has happened since the last call. */
    public Report take() {
        int[] values = words.read(0, 1);
        int steps = values[Word.STEPS.ordinal()];
        values[Word.STEPS.ordinal()] = 0;
        // Where only steps were taken the count runs on, which saves a transfer.
        boolean eventful = !Arrays.equals(values, blank);
        values[Word.STEPS.ordinal()] = steps - stepsReported;
        stepsReported = eventful ? 0 : steps;
        if (eventful) {
            words.write(blank);
        }
        return new Report(Ints.asList(values));
    }

    /** Sets the flag that a move would, so that the neighbour list is rebuilt after the next one. */
    public void requestRebuild() {
        int[] values = words.read(0, 1);
        values[Word.STALE.ordinal()] = 1;
        words.write(values);
    }

    /** This and the rest are for reference methods. */
    public int get(Word word) {
        return words.get(0, word.ordinal());
    }

    public void raise(Word flag) {
        words.raise(flag.ordinal(), 1);
    }

    public void increment(Word count) {
        words.add(count.ordinal(), 1);
    }

    public void blame(Word fault, Body floe) {
        words.lower(fault.ordinal(), floe.id());
    }
}
