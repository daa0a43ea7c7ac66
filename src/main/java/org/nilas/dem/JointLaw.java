package org.nilas.dem;

import java.util.Optional;
import org.nilas.geometry.Vector;

/**
 * A frozen joint: two springs at the ends of a shared face, each bearing half of it. Twin: kernels/dem/joint.cl.
 *
 * <p>An end that has opened by δn and slid by δs carries σn = M δn / L and σs = G δs / L (Pa), where M = E (1 − ν) /
 * ((1 + ν)(1 − 2ν)) and G = E / (2 (1 + ν)). It breaks when (max(σn, 0) / σ̄n)² + (σs / (C − σn tan θ))² ≥ 1. Both bodies
 * take the force at the second one's end, which makes it the exact gradient of the springs' energy.
 *
 * @param relaxation the ratio of a joint's damping to its stiffness, s
 * @param longestStretch how far the ends may part before the joint is gone, whatever its strength, m
 */
record JointLaw(
        DemParameters.Bonds bonds,
        double normalModulus,
        double shearModulus,
        double relaxation,
        double longestStretch) {
    /** The shortest face that freezes, as a share of the smaller floe's size. */
    static final double SHORTEST_JOINT = 0.05;

    /** Damps the ringing of a typical joint by about a tenth of critical. */
    private static final double RELAXATION_PER_CROSSING = 0.1;

    static Optional<JointLaw> of(DemSetup scene) {
        DemParameters parameters = scene.parameters();
        double modulus = parameters.youngsModulus();
        double poisson = parameters.poissonRatio();
        double crossingTime = scene.typicalSize() * Math.sqrt(parameters.density() / modulus);
        return parameters
                .bonds()
                .map(bonds -> new JointLaw(
                        bonds,
                        modulus * (1 - poisson) / ((1 + poisson) * (1 - 2 * poisson)),
                        modulus * parameters.shearRatio(),
                        Math.min(parameters.damping() / parameters.stiffness(), RELAXATION_PER_CROSSING * crossingTime),
                        scene.skin() / 2));
    }

    /** From a floe's centroid to one of its joint ends, in the domain's axes. */
    static Vector armTo(Vector end, Vector shift, Vector heading) {
        return end.minus(shift).rotate(heading);
    }

    private static Vector endAt(Body floe, Vector arm) {
        return arm.unrotate(floe.heading).plus(floe.shift);
    }

    /** Joins the bodies along the face of their overlap, unless they meet at little more than a corner. */
    void freeze(Pair pair, Joint joint, Overlap overlap) {
        Body a = pair.first;
        Body b = pair.second;
        double length = overlap.face().length();
        if (length < SHORTEST_JOINT * pair.size()) {
            return;
        }
        Vector point = overlap.point();
        Vector lever = pair.lever();
        for (int end = 0; end < 2; end++) {
            Vector arm = point.plus(overlap.face().perpendicular().times(end - 0.5));
            joint.firstEnd[end] = endAt(a, arm);
            joint.secondEnd[end] = b.fixed ? a.position.plus(arm) : endAt(b, arm.plus(lever));
            joint.holding[end] = true;
        }
        double span = (Math.abs(point.dot(overlap.face()))
                        + (b.fixed ? 0 : Math.abs(point.plus(lever).dot(overlap.face()))))
                / length;
        joint.span = Math.max(span, SHORTEST_JOINT * pair.size());
        joint.quiet = 0;
    }

    private boolean breaks(double normalStress, double shearStress) {
        double tension = Math.max(normalStress, 0) / bonds.tensileStrength();
        double shearStrength = bonds.cohesion() - normalStress * bonds.friction();
        return shearStrength <= 0
                || shearStress * shearStress >= (1 - tension * tension) * shearStrength * shearStrength;
    }

    /** A short joint is a hinge, about which the bodies could swing into each other with no contact to stop them. */
    private static boolean isCrushed(Pair pair) {
        return pair.overlap.area() > ContactLaw.JAM_DEPTH * pair.size() * pair.size();
    }

    /** Breaks the ends that are overloaded, and returns the force of what is left. */
    Push jointPush(Pair pair, Joint joint, double elapsed) {
        Body a = pair.first;
        Body b = pair.second;
        Vector lever = pair.lever();
        Vector[] arms = {armTo(joint.firstEnd[0], a.shift, a.heading), armTo(joint.firstEnd[1], a.shift, a.heading)};
        double length = arms[1].minus(arms[0]).length();
        Vector tangent = arms[1].minus(arms[0]).times(1 / length);
        Vector normal = tangent.perpendicular().times(-1);
        double area = pair.thickness() * length / 2;
        double normalSlope = normalModulus / joint.span;
        double shearSlope = shearModulus / joint.span;

        Vector total = Vector.ZERO;
        double firstTorque = 0;
        double secondTorque = 0;
        double burden = 0;
        double energy = 0;
        boolean torn = isCrushed(pair);
        for (int end = 0; end < 2; end++) {
            Vector point = b.fixed
                    ? pair.domain.nearestImage(joint.secondEnd[end].minus(a.position))
                    : armTo(joint.secondEnd[end], b.shift, b.heading).minus(lever);
            Vector gap = point.minus(arms[end]);
            double opening = gap.dot(normal);
            double sliding = gap.dot(tangent);
            torn |= gap.dot(gap) > longestStretch * longestStretch;
            joint.holding[end] &= !breaks(normalSlope * opening, shearSlope * sliding);

            // A broken end is a closed crack: it still bears compression.
            boolean holds = joint.holding[end];
            double normalStiffness = holds || opening < 0 ? normalSlope * area : 0;
            double shearStiffness = holds ? shearSlope * area : 0;
            Vector viscous = pair.relativeVelocity(point).times(holds ? relaxation : 0);
            Vector force = normal.times(normalStiffness * (opening - viscous.dot(normal)))
                    .plus(tangent.times(shearStiffness * (sliding - viscous.dot(tangent))));
            total = total.plus(force);
            firstTorque += point.cross(force);
            secondTorque -= point.plus(lever).cross(force);
            burden += normalStiffness * (elapsed + 2 * relaxation) * elapsed;
            energy += (normalStiffness * opening * opening + shearStiffness * sliding * sliding) / 2;
        }
        if (torn || !(joint.holding[0] || joint.holding[1])) {
            joint.span = 0;
        }
        return new Push(
                total,
                firstTorque,
                secondTorque,
                burden,
                arms[0].toward(arms[1], 0.5),
                normal.times(length),
                0,
                energy,
                Push.Kind.JOINT);
    }

    boolean mayFreezeTo(Body body) {
        return !body.fixed || (bonds.landfast() && body.owner >= 0);
    }

    /** Freezes a contact that has been still for long enough. */
    void refreeze(Pair pair, Joint joint, Overlap overlap, double elapsed) {
        if (bonds.freezeTime().isEmpty() || !mayFreezeTo(pair.second)) {
            return;
        }
        Vector velocity = pair.relativeVelocity(overlap.point());
        joint.quiet = velocity.dot(velocity) < bonds.freezeSpeed() * bonds.freezeSpeed() ? joint.quiet + elapsed : 0;
        if (joint.quiet >= bonds.freezeTime().getAsDouble() && !isCrushed(pair)) {
            freeze(pair, joint, overlap);
        }
    }
}
