package org.nilas.dem.bond;

import java.util.Optional;
import org.nilas.dem.body.Body;
import org.nilas.dem.body.DemContext;
import org.nilas.dem.body.DemParameters;
import org.nilas.dem.body.Obstacles;
import org.nilas.dem.contact.ContactForce;
import org.nilas.dem.contact.ContactLaw;
import org.nilas.dem.contact.Overlap;
import org.nilas.dem.neighbor.Pair;
import org.nilas.geometry.Vector;

/**
 * A frozen bond: two springs at the ends of a shared face, each bearing half of it. Kernels: kernels/dem/bond/bond.cl.
 *
 * <p>An end that has opened by δn and slid by δs carries σn = M δn / L and σs = G δs / L (Pa), where M = E (1 − ν) /
 * ((1 + ν)(1 − 2ν)) and G = E / (2 (1 + ν)). It breaks when (max(σn, 0) / σ̄n)² + (σs / (C − σn tan θ))² ≥ 1. Both bodies
 * take the force at the second one's end, which makes it the exact gradient of the springs' energy.
 *
 * @param relaxation the ratio of a bond's damping to its stiffness, s
 * @param longestStretch how far the ends may part before the bond is gone, whatever its strength, m
 */
public record BondLaw(
        DemParameters.Bonds bonds,
        double normalModulus,
        double shearModulus,
        double relaxation,
        double longestStretch) {
    /** The shortest face that freezes, as a share of the smaller floe's size. */
    public static final double SHORTEST_BOND = 0.05;

    /** Damps the ringing of a typical bond by about a tenth of critical. */
    private static final double RELAXATION_PER_CROSSING = 0.1;

    public static Optional<BondLaw> of(DemContext context) {
        DemParameters parameters = context.parameters();
        double modulus = parameters.youngsModulus();
        double poisson = parameters.poissonRatio();
        double crossingTime = context.typicalSize() * Math.sqrt(parameters.density() / modulus);
        return parameters
                .bonds()
                .map(bonds -> new BondLaw(
                        bonds,
                        modulus * (1 - poisson) / ((1 + poisson) * (1 - 2 * poisson)),
                        modulus * parameters.shearRatio(),
                        Math.min(parameters.damping() / parameters.stiffness(), RELAXATION_PER_CROSSING * crossingTime),
                        context.skin() / 2));
    }

    /** From a floe's centroid to one of its bond ends, in the domain's axes. */
    private static Vector armTo(Body floe, Vector end) {
        return end.minus(floe.centroidShift()).rotate(floe.heading());
    }

    private static Vector endAt(Body floe, Vector arm) {
        return arm.unrotate(floe.heading()).plus(floe.centroidShift());
    }

    /** Bonds the bodies along the face of their overlap, unless they meet at little more than a corner. */
    public void freeze(Pair pair, Bond bond, Overlap overlap) {
        Body a = pair.first();
        Body b = pair.second();
        double length = overlap.face().length();
        if (length < SHORTEST_BOND * pair.size()) {
            return;
        }
        Vector point = overlap.point();
        Vector lever = pair.lever();
        for (int end = 0; end < 2; end++) {
            Vector arm = point.plus(overlap.face().perpendicular().times(end - 0.5));
            bond.freezeEnd(end, endAt(a, arm), b.isStill() ? a.position().plus(arm) : endAt(b, arm.plus(lever)));
        }
        double span = (Math.abs(point.dot(overlap.face()))
                        + (b.isStill() ? 0 : Math.abs(point.plus(lever).dot(overlap.face()))))
                / length;
        bond.setSpan(Math.max(span, SHORTEST_BOND * pair.size()));
        bond.setStillTime(0);
    }

    public boolean mayFreezeTo(Body body) {
        return body.isFree() || (bonds.landfast() && body.wholeId() <= Obstacles.FIRST_LAND);
    }

    private boolean breaks(double normalStress, double shearStress) {
        double tension = Math.max(normalStress, 0) / bonds.tensileStrength();
        double shearStrength = bonds.cohesion() - normalStress * bonds.friction();
        return shearStrength <= 0
                || shearStress * shearStress >= (1 - tension * tension) * shearStrength * shearStrength;
    }

    /** A short bond is a hinge, about which the bodies could swing into each other with no contact to stop them. */
    private static boolean isCrushed(Pair pair, Overlap overlap) {
        return overlap.area() > ContactLaw.JAM_DEPTH * pair.size() * pair.size();
    }

    /** Breaks the ends that are overloaded, and returns the force of what is left. */
    public ContactForce bondForce(Pair pair, Bond bond, Overlap overlap, double elapsed) {
        Body a = pair.first();
        Body b = pair.second();
        Vector lever = pair.lever();
        Vector[] arms = {armTo(a, bond.firstEnd(0)), armTo(a, bond.firstEnd(1))};
        double length = arms[1].minus(arms[0]).length();
        Vector tangent = arms[1].minus(arms[0]).times(1 / length);
        Vector normal = tangent.perpendicular().times(-1);
        double area = pair.thickness() * length / 2;
        double normalSlope = normalModulus / bond.span();
        double shearSlope = shearModulus / bond.span();

        Vector total = Vector.ZERO;
        double firstTorque = 0;
        double secondTorque = 0;
        double stabilityNumber = 0;
        double energy = 0;
        boolean torn = isCrushed(pair, overlap);
        for (int end = 0; end < 2; end++) {
            Vector point = b.isStill()
                    ? a.all().context.domain().nearestImage(bond.secondEnd(end).minus(a.position()))
                    : armTo(b, bond.secondEnd(end)).minus(lever);
            Vector gap = point.minus(arms[end]);
            double opening = gap.dot(normal);
            double sliding = gap.dot(tangent);
            torn |= gap.dot(gap) > longestStretch * longestStretch;
            if (breaks(normalSlope * opening, shearSlope * sliding)) {
                bond.breakEnd(end);
            }

            // A broken end is a closed crack: it still bears compression.
            boolean intact = bond.isIntact(end);
            double normalStiffness = intact || opening < 0 ? normalSlope * area : 0;
            double shearStiffness = intact ? shearSlope * area : 0;
            Vector viscous = pair.relativeVelocity(point).times(intact ? relaxation : 0);
            Vector force = normal.times(normalStiffness * (opening - viscous.dot(normal)))
                    .plus(tangent.times(shearStiffness * (sliding - viscous.dot(tangent))));
            total = total.plus(force);
            firstTorque += point.cross(force);
            secondTorque -= point.plus(lever).cross(force);
            stabilityNumber += normalStiffness * (elapsed + 2 * relaxation) * elapsed;
            energy += (normalStiffness * opening * opening + shearStiffness * sliding * sliding) / 2;
        }
        if (torn || !(bond.isIntact(0) || bond.isIntact(1))) {
            bond.setSpan(0);
        }
        return new ContactForce(
                total,
                firstTorque,
                secondTorque,
                stabilityNumber,
                arms[0].toward(arms[1], 0.5),
                normal.times(length),
                0,
                energy,
                ContactForce.Kind.BOND);
    }

    /** Freezes a contact that has been still for long enough. */
    public void refreeze(Pair pair, Bond bond, Overlap overlap, double elapsed) {
        if (bonds.freezeTime().isEmpty()) {
            return;
        }
        Vector velocity = overlap.area() > 0 ? pair.relativeVelocity(overlap.point()) : Vector.ZERO;
        boolean still = overlap.area() > 0
                && mayFreezeTo(pair.second())
                && velocity.dot(velocity) < bonds.freezeSpeed() * bonds.freezeSpeed();
        bond.setStillTime(still ? bond.stillTime() + elapsed : 0);
        if (still && bond.stillTime() >= bonds.freezeTime().getAsDouble() && !isCrushed(pair, overlap)) {
            freeze(pair, bond, overlap);
        }
    }
}
