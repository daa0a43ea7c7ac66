package org.nilas.dem.season;

import java.util.OptionalDouble;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Constants;
import org.nilas.compute.device.Element;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.Body;
import org.nilas.dem.body.FloeLimits;
import org.nilas.dem.body.Phase;
import org.nilas.dem.contact.ContactForce;
import org.nilas.dem.contact.ContactLaw;
import org.nilas.dem.contact.Contacts;
import org.nilas.dem.neighbor.NeighborList;
import org.nilas.dem.neighbor.Pair;
import org.nilas.geometry.Vector;
import org.nilas.particles.Use;

/**
 * Finds the floes that must split or be removed. Kernel: kernels/dem/season/failure.cl.
 *
 * <p>A floe splits along the Coulomb angle once its mean stress leaves the envelope τ = c cos φ + p sin φ. If its heaviest load is a
 * structure's, the crack starts there. Where leads freeze, it also splits across its length when it has grown too large, or when a ridge
 * has jammed because it is too slender to cut. A floe that is crushed goes to the heavier floe that presses hardest on it.
 */
public final class Failure {
    /** φ, from a coefficient of internal friction of 0.7. */
    private static final double FRICTION_ANGLE = Math.atan(0.7);

    /** A floe is crushed below this multiple of the least area that ridging may leave. */
    private static final double CRUSHED_AREA = 1.3;

    /** A floe below this multiple of the least new floe's area is too small to split. One that is jammed is then crushed. */
    private static final double LEAST_TO_SPLIT = 2.5;

    /** The normal of the line through its centroid along which a floe is to split, in its own axes; or zero. */
    final RealArray crack;

    /** The id of the floe that is to take its ice, or −1. */
    final IntArray receiver;

    private final Bodies bodies;
    private final NeighborList list;
    private final Contacts contacts;
    private final FloeLimits limits;
    private final KernelPair judgeFloes;

    public Failure(Bodies bodies, NeighborList list, Contacts contacts, Workspace workspace, Constants constants) {
        this.bodies = bodies;
        this.list = list;
        this.contacts = contacts;
        limits = bodies.context.limits().orElseThrow();
        crack = bodies.store.reals(Field.vector("crack", Element.REAL, "1", 1), Use.SAVED);
        receiver = bodies.store.integers(Field.integer("receiver"), Use.SCRATCH);
        OptionalDouble cohesion = bodies.context.parameters().splitCohesion();
        constants
                .flag("SPLITTING", cohesion.isPresent())
                .exact("SHEAR_STRENGTH", cohesion.orElse(0) * Math.cos(FRICTION_ANGLE))
                .exact("FRICTION_SINE", Math.sin(FRICTION_ANGLE))
                .exact("COULOMB_X", coulombTurn(1).x())
                .exact("COULOMB_Y", coulombTurn(1).y())
                .exact("CRUSHED_AREA", CRUSHED_AREA)
                .exact("LEAST_AREA_TO_SPLIT", LEAST_TO_SPLIT * limits.leastArea())
                .exact("GREATEST_AREA", limits.greatestArea());
        judgeFloes = workspace
                .load("dem/season/failure.cl", constants)
                .pair("judgeFloes", Phase.RESHAPING.label(), this::judgeFloe);
    }

    /** The forces must have been recorded. A crack stays until its floe is split. */
    public void judge() {
        judgeFloes.run(bodies.freeCount());
    }

    /** A crack lies 45° − φ/2 to one side of the greatest compression. */
    private static Vector coulombTurn(int side) {
        return Vector.heading(side * (Math.PI / 4 - FRICTION_ANGLE / 2));
    }

    /** The direction of a symmetric tensor's greater eigenvalue, from (xx − yy) / 2 and xy. */
    private static Vector principalAxis(Vector deviator) {
        double length = deviator.length();
        Vector axis = deviator.x() >= 0
                ? new Vector(length + deviator.x(), deviator.y())
                : new Vector(deviator.y(), length - deviator.x());
        return length > 0 ? axis.times(1 / axis.length()) : new Vector(1, 0);
    }

    private void judgeFloe(int slot) {
        Body floe = bodies.at(slot);
        int pressing = -1;
        double hardest = 0;
        boolean jammed = false;
        double heaviest = 0;
        Vector towardStructure = Vector.ZERO;
        for (Pair pair : list.pairsOf(slot)) {
            ContactForce contact = contacts.force(pair.row());
            Body other = pair.first().slot() == slot ? pair.second() : pair.first();
            jammed |= contact.depth() > ContactLaw.JAM_DEPTH * pair.size() && floe.thickness() <= other.thickness();
            double load = contact.force().dot(contact.force());
            if (other.isFree() && other.mass() > floe.mass() && load > hardest) {
                pressing = other.id();
                hardest = load;
            }
            if (load > heaviest) {
                heaviest = load;
                towardStructure = other.isTracked() ? contact.point() : Vector.ZERO;
            }
        }
        double area = floe.size() * floe.size();
        boolean small = area < LEAST_TO_SPLIT * limits.leastArea();
        boolean crushed = area < CRUSHED_AREA * bodies.minimumArea.get(slot) || (jammed && small);
        receiver.set(slot, limits.growing() && crushed ? pressing : -1);
        if (small || crack.vector(slot).length() > 0) {
            return;
        }
        double[] stress = contacts.meanStress(floe);
        Vector deviator = new Vector((stress[0] - stress[1]) / 2, stress[2]);
        double cohesion = bodies.context.parameters().splitCohesion().orElse(Double.POSITIVE_INFINITY);
        if (deviator.length()
                > cohesion * Math.cos(FRICTION_ANGLE) - (stress[0] + stress[1]) / 2 * Math.sin(FRICTION_ANGLE)) {
            Vector normal = towardStructure.length() > 0
                    ? towardStructure.perpendicular().times(1 / towardStructure.length())
                    : principalAxis(deviator).rotate(coulombTurn(floe.id() % 2 == 0 ? 1 : -1));
            crack.set(slot, normal.unrotate(floe.heading()));
        } else if (limits.growing() && (jammed || area > limits.greatestArea())) {
            // Squared as complex numbers, the arms give the deviator of the second moments.
            Vector first = bodies.firstArm.vector(slot);
            Vector second = bodies.secondArm.vector(slot);
            crack.set(slot, principalAxis(first.rotate(first).plus(second.rotate(second))));
        }
    }
}
