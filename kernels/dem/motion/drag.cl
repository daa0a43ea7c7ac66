// What air, water and the Earth's rotation do to floes. Reference: Drag.java, which has the equations.

#include "forcing/environment_lanes.cl"

typedef struct {
    Points stress;         // Pa
    Reals moment;          // N/m
    Points resistance;     // a bound on how fast the stress falls with velocity, as a complex number, Pa s/m
    Reals spinResistance;  // the same for the moment and the spin, Pa s m
} Drag;

// The velocity and spin are true ones: those on the map over its scale.
FUNCTION Drag addDrag(
    Drag sum,
    Samples flow,
    real dragFactor,
    Points turning,
    Points velocity,
    Reals spin,
    Points firstArm,
    Points secondArm) {
    Reals resistance = ALL(0);
    for (int point = 0; point < 4; point++) {
        Points arm = times(point < 2 ? firstArm : secondArm, ALL(point % 2 == 0 ? 1 : -1));
        Points there = plus(plus(flow.value, times(flow.alongX, arm.x)), times(flow.alongY, arm.y));
        Points relative = minus(minus(there, velocity), times(perpendicularEach(arm), spin));
        Reals rate = dragFactor / 4 * lengthEach(relative);
        Points here = times(rotateEach(relative, turning), rate);
        sum.stress = plus(sum.stress, here);
        resistance += 2 * rate;
        sum.moment += crossEach(arm, here);
        sum.spinResistance += 2 * rate * dotEach(arm, arm);
    }
    sum.resistance = plus(sum.resistance, times(turning, resistance));
    return sum;
}
