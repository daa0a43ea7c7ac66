package org.nilas.dem;

import org.nilas.forcing.Environment;
import org.nilas.geometry.Vector;

/**
 * The drag of air and water on a floe, per area. Twin: kernels/dem/drag.cl.
 *
 * <p>The stress ρ C |Δu| Δu is averaged over four points that have the floe's second moments. So drag resists spin, and
 * a floe feels the shear of the flow across it.
 *
 * @param stress Pa
 * @param moment N/m
 * @param resistance a bound on how fast the stress falls with velocity, as a complex number, Pa s/m
 * @param spinResistance the same for the moment and the spin, Pa s m
 */
record Drag(Vector stress, double moment, Vector resistance, double spinResistance) {
    static final Drag NONE = new Drag(Vector.ZERO, 0, Vector.ZERO, 0);

    /** The velocity and spin are true ones: those on the map over its scale. */
    Drag addDrag(
            Environment.Sample flow,
            double grip,
            Vector turning,
            Vector velocity,
            double spin,
            Vector firstArm,
            Vector secondArm) {
        Vector added = Vector.ZERO;
        double addedResistance = 0;
        double newMoment = moment;
        double newSpinResistance = spinResistance;
        for (int point = 0; point < 4; point++) {
            Vector arm = (point < 2 ? firstArm : secondArm).times(point % 2 == 0 ? 1 : -1);
            Vector relative = flow.value()
                    .plus(flow.alongX().times(arm.x()))
                    .plus(flow.alongY().times(arm.y()))
                    .minus(velocity)
                    .minus(arm.perpendicular().times(spin));
            double rate = grip / 4 * relative.length();
            Vector here = relative.rotate(turning).times(rate);
            added = added.plus(here);
            addedResistance += 2 * rate;
            newMoment += arm.cross(here);
            newSpinResistance += 2 * rate * arm.dot(arm);
        }
        return new Drag(
                stress.plus(added), newMoment, resistance.plus(turning.times(addedResistance)), newSpinResistance);
    }
}
