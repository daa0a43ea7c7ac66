// The friction of each floe's keels on the sea bed. Reference: Grounding.java.

#include "forcing/seabed.cl"

KERNEL sampleSeabed(
    int items,
    GLOBAL const real2* seabed,
    GLOBAL const double2* position,
    GLOBAL const real2* heading,
    GLOBAL const real2* firstArm,
    GLOBAL const real2* secondArm,
    GLOBAL const real* thickness,
    GLOBAL real* bedDeceleration) {
    int floe = ITEM;
    if (floe >= items) return;
    real stress = 0;
    for (int point = 0; point < 4; point++) {
        real2 arm = (point < 2 ? firstArm[floe] : secondArm[floe]) * (real)(point % 2 == 0 ? 1 : -1);
        double2 place = wrap(position[floe] + widen(rotate2(arm, heading[floe])));
        stress += bedStress(thickness[floe], 1, maxReal(sample(seabed, gridPositionOf(place)).value.x, 0)) / 4;
    }
    bedDeceleration[floe] = stress > 0 ? stress / (DENSITY * thickness[floe]) : 0;
}
