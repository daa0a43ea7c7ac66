package org.nilas.dem.motion;

import org.nilas.compute.Field;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.device.Element;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.Body;
import org.nilas.dem.body.Phase;
import org.nilas.forcing.Environment;
import org.nilas.forcing.ForcingArrays;
import org.nilas.forcing.Seabed;
import org.nilas.geometry.Vector;
import org.nilas.particles.Use;

/**
 * The friction of each floe's keels on the sea bed. It changes slowly, so it is sampled only now and then. Kernel:
 * kernels/dem/motion/grounding.cl.
 */
final class Grounding {
    /** The most that friction can slow a floe, in true m/s². */
    final RealArray deceleration;

    private final Bodies bodies;
    private final ForcingArrays forcing;
    private final KernelPair sampleSeabed;

    Grounding(Bodies bodies, ForcingArrays forcing, KernelModule module) {
        this.bodies = bodies;
        this.forcing = forcing;
        deceleration =
                bodies.store.reals(Field.scalar("bedDeceleration", Element.REAL, "m s-2", 1e-4), Use.SAVED_OR_ZERO);
        sampleSeabed = module.pair("sampleSeabed", Phase.MOTION.label(), this::sampleSeabed);
    }

    boolean isOn() {
        return bodies.context.environment().seabed().isPresent();
    }

    void update() {
        if (isOn()) {
            sampleSeabed.run(bodies.freeCount());
        }
    }

    /** The mean over the four points that have the floe's second moments. */
    private void sampleSeabed(int slot) {
        Body floe = bodies.at(slot);
        Environment environment = bodies.context.environment();
        double stress = 0;
        for (int point = 0; point < 4; point++) {
            Vector arm = (point < 2 ? bodies.firstArm : bodies.secondArm)
                    .vector(slot)
                    .times(point % 2 == 0 ? 1 : -1);
            Vector place = bodies.context.domain().wrap(floe.position().plus(arm.rotate(floe.heading())));
            double depth = environment
                    .sample(forcing.seabed.view(), 0, environment.gridPositionOf(place))
                    .value();
            stress += Seabed.stress(floe.thickness(), 1, Math.max(depth, 0)) / 4;
        }
        deceleration.set(
                slot, stress > 0 ? stress / (bodies.context.parameters().density() * floe.thickness()) : 0);
    }
}
