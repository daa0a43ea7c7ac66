// Microbenchmarks for a device's peak bandwidth and arithmetic rate. Peaks.java launches them.

#include "simd/lane_access.cl"

// Updates in place, since a CPU reads a cache line even to write it, and that read would otherwise not be counted.
KERNEL streamMemory(int items, GLOBAL const double* terms, GLOBAL double* sums) {
    int first = ITEM * LANES;
    if (first >= items) return;
    storeDoubles(sums + first, loadDoubles(sums + first) + loadDoubles(terms + first));
}

// Independent chains of fused multiply-adds. With a factor of 1, each round adds 1, so the result can be checked.
#define MULTIPLY_AND_ADD(Lanes, Scalar)                                                                     \
    int first = ITEM * LANES;                                                                               \
    if (first >= items) return;                                                                             \
    Lanes chains[CHAINS];                                                                                   \
    Lanes one = (Lanes)((Scalar)factor);                                                                    \
    UNROLLED for (int chain = 0; chain < CHAINS; chain++) chains[chain] =                                   \
        to##Lanes(loadDoubles(terms + first) * (double)chain);                                              \
    for (int round = 0; round < ROUNDS; round++) {                                                          \
        UNROLLED for (int chain = 0; chain < CHAINS; chain++) chains[chain] = fma(chains[chain], one, one); \
    }                                                                                                       \
    UNROLLED for (int chain = 1; chain < CHAINS; chain++) chains[0] += chains[chain];                       \
    storeDoubles(sums + first, toDoubles(chains[0]));

KERNEL multiplyReals(int items, double factor, GLOBAL const double* terms, GLOBAL double* sums){
    MULTIPLY_AND_ADD(Reals, real)}

KERNEL multiplyDoubles(int items, double factor, GLOBAL const double* terms, GLOBAL double* sums) {
    MULTIPLY_AND_ADD(Doubles, double)
}
