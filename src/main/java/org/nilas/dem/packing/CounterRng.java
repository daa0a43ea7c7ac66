package org.nilas.dem.packing;

/**
 * A counter-based random number generator. Each number is a hash of the seed and a path of indices, so it does not depend on the order
 * of the draws or on the thread or rank that makes them.
 */
record CounterRng(long key) {
    /** An independent child generator. */
    CounterRng branch(long index) {
        // SplitMix64's increment and finaliser.
        long mixed = key + (index + 1) * 0x9E3779B97F4A7C15L;
        mixed = (mixed ^ (mixed >>> 30)) * 0xBF58476D1CE4E5B9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
        return new CounterRng(mixed ^ (mixed >>> 31));
    }

    /** A uniform number in [0, 1). */
    double uniform(long index) {
        return (branch(index).key >>> 11) * 0x1p-53;
    }
}
