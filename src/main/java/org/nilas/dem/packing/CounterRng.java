package org.nilas.dem.packing;

/**
 * Counter-based random numbers: each is a hash of the seed and of the path that names it, so none depends on which
 * others have been drawn, or by whom.
 */
record CounterRng(long key) {
    /** Independent dice for one of this thing's children. */
    CounterRng branch(long index) {
        // SplitMix64's increment and finaliser.
        long mixed = key + (index + 1) * 0x9E3779B97F4A7C15L;
        mixed = (mixed ^ (mixed >>> 30)) * 0xBF58476D1CE4E5B9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
        return new CounterRng(mixed ^ (mixed >>> 31));
    }

    /** Uniform from 0 to just under 1. */
    double uniform(long index) {
        return (branch(index).key >>> 11) * 0x1p-53;
    }
}
