// The drag of air or water on a floe. Twin: Drag.java, which has the equations.

#include "common/environment.cl"

typedef struct {
    real2 stress;         // Pa
    real moment;          // N/m
    real2 resistance;     // a bound on how fast the stress falls with velocity, as a complex number, Pa s/m
    real spinResistance;  // the same for the moment and the spin, Pa s m
} Drag;

FUNCTION Drag noDrag() {
    Drag drag = {ZERO, 0, ZERO, 0};
    return drag;
}

// The velocity and spin are true ones: those on the map over its scale.
FUNCTION Drag
addDrag(Drag sum, Sample flow, real grip, real2 turning, real2 velocity, real spin, real2 firstArm, real2 secondArm) {
    real2 stress = ZERO;
    real resistance = 0;
    for (int point = 0; point < 4; point++) {
        real2 arm = (point < 2 ? firstArm : secondArm) * (real)(point % 2 == 0 ? 1 : -1);
        real2 relative = flow.value + flow.alongX * arm.x + flow.alongY * arm.y - velocity - perpendicular(arm) * spin;
        real rate = grip / 4 * length2(relative);
        real2 here = rotate2(relative, turning) * rate;
        stress = stress + here;
        resistance += 2 * rate;
        sum.moment += cross2(arm, here);
        sum.spinResistance += 2 * rate * dot2(arm, arm);
    }
    sum.stress = sum.stress + stress;
    sum.resistance = sum.resistance + turning * resistance;
    return sum;
}
