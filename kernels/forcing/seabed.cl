// The dry friction of keels on the sea bed. Reference, with the equation: Seabed.java.

#include "forcing/environment.cl"

FUNCTION real bedStress(real meanThickness, real concentration, real depth) {
    real cover = minReal(concentration, 1);
    real excess = meanThickness - cover * depth / KEEL_RATIO;
    return depth < DEEPEST_KEEL && excess > 0 ? BED_FRICTION * excess * exp(-BED_DECAY * (1 - cover)) : 0;
}

// The share of a speed that is left after friction has taken some of it.
FUNCTION double shareLeft(double speed, double taken) {
    return taken == 0 ? 1 : speed > taken ? 1 - taken / speed : 0;
}
