package org.nilas.dem.motion;

import org.nilas.forcing.Environment;
import org.nilas.geometry.Vector;

/**
 * The drag of air and water on a floe, per area. Kernels: kernels/dem/motion/drag.cl.
 *
 * <p>The stress ρ C |Δu| Δu is averaged over four points that have the floe's second moments. So drag resists spin, and
 * a floe feels the shear of the flow across it.
 */
final class Drag {
    /** Pa. */
    double stressX;

    double stressY;

    /** N/m. */
    double moment;

    /** A bound on how fast the stress falls with velocity, as a complex number, Pa s/m. */
    double resistanceX;

    double resistanceY;

    /** The same for the moment and the spin, Pa s m. */
    double spinResistance;

    private final Vector velocity;
    private final double spin;
    private final Vector firstArm;
    private final Vector secondArm;

    /** The velocity and spin are true ones: those on the map over its scale. */
    Drag(Vector velocity, double spin, Vector firstArm, Vector secondArm) {
        this.velocity = velocity;
        this.spin = spin;
        this.firstArm = firstArm;
        this.secondArm = secondArm;
    }

    void addDrag(Environment.Sample flowX, Environment.Sample flowY, double dragFactor, Vector turning) {
        double resistance = 0;
        for (int point = 0; point < 4; point++) {
            Vector arm = (point < 2 ? firstArm : secondArm).times(point % 2 == 0 ? 1 : -1);
            Vector relative = new Vector(flowX.at(arm), flowY.at(arm))
                    .minus(velocity)
                    .minus(arm.perpendicular().times(spin));
            double rate = dragFactor / 4 * relative.length();
            Vector here = relative.rotate(turning).times(rate);
            stressX += here.x();
            stressY += here.y();
            resistance += 2 * rate;
            moment += arm.cross(here);
            spinResistance += 2 * rate * arm.dot(arm);
        }
        resistanceX += turning.x() * resistance;
        resistanceY += turning.y() * resistance;
    }
}
