package org.nilas.dem;

import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicIntegerArray;

/** The few numbers that the phases report to the host, for the steps since it last asked. */
final class Status {
    static final int NO_FLOE = Integer.MAX_VALUE;

    /** The words in order. From UNSTABLE on, each holds the lowest id of a floe with that fault. */
    enum Word {
        STEPS,
        STALE,
        HALTED,
        LEADS,
        UNSTABLE,
        RUNAWAY,
        ENGULFED,
        AGROUND;

        boolean isFault() {
            return compareTo(UNSTABLE) >= 0;
        }
    }

    private final AtomicIntegerArray words;

    Status() {
        this(cleared());
    }

    Status(int[] words) {
        this.words = new AtomicIntegerArray(words);
    }

    static int[] cleared() {
        return Arrays.stream(Word.values())
                .mapToInt(word -> word.isFault() ? NO_FLOE : 0)
                .toArray();
    }

    int get(Word word) {
        return words.get(word.ordinal());
    }

    /** Whether the pairs must be listed again before they can push. */
    boolean isStale() {
        return get(Word.STALE) > 0;
    }

    Optional<Word> fault() {
        return Arrays.stream(Word.values())
                .filter(word -> word.isFault() && get(word) != NO_FLOE)
                .findFirst();
    }

    void increment(Word word) {
        words.incrementAndGet(word.ordinal());
    }

    void blame(Word fault, int floe) {
        words.accumulateAndGet(fault.ordinal(), floe, Math::min);
    }
}
