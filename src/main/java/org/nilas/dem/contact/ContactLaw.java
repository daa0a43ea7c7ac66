package org.nilas.dem.contact;

import java.util.Optional;
import org.nilas.dem.body.Body;
import org.nilas.dem.body.DemContext;
import org.nilas.dem.body.DemParameters;
import org.nilas.dem.neighbor.Pair;
import org.nilas.geometry.Vector;

/**
 * The force of an overlap. Kernels: kernels/dem/contact/law.cl.
 *
 * <p>With h the lesser thickness and ℓ the lesser size, the depth is δ = area / ℓ (m). A pressure p (Pa) pushes the first
 * body with −p h ∂area/∂x and turns it with −p h ∂area/∂θ. Where p depends on δ alone, these are the gradient of an
 * energy, at corners too. The trial pressure is that of a spring and a dashpot, k_ne δ₁ ((δ − δp)/δ₁)^(m−1) + η δ′ with
 * δ₁ = 1 m, and no law lets p fall below 0.
 */
public record ContactLaw(DemParameters parameters, Optional<ContactLimiter> limiter) {
    /** Friction stiffens as √δ up to this share of ℓ, and no further, so that one time step serves. */
    public static final double SHEAR_DEPTH = 1e-3;

    /** A ridge that has not been cut away by this share of ℓ jams: its slider stops, which keeps overlap bounded. */
    public static final double JAM_DEPTH = 0.04;

    public ContactLaw(DemContext context) {
        this(
                context.parameters(),
                context.limitedStep().stream()
                        .mapToObj(step ->
                                new ContactLimiter(step, context.parameters().damping()))
                        .findFirst());
    }

    /** What is left of the stiffness and the damping of a contact at some depth. */
    public ContactLimiter.Limited limited(ContactState state, double depth) {
        return limiter.isPresent()
                ? limiter.get().limit(elasticSlope(depth - state.restDepth), state.overload)
                : new ContactLimiter.Limited(1, parameters.damping());
    }

    public double elasticPressure(double depth) {
        return parameters.stiffness()
                * (parameters.exponent() == 2 || depth <= 0 ? depth : Math.pow(depth, parameters.exponent() - 1));
    }

    /** Below an exponent of 2 the slope has no bound at first touch, where its value at 1 m stands in. */
    public double elasticSlope(double depth) {
        double exponent = parameters.exponent();
        if (exponent == 2) {
            return parameters.stiffness();
        }
        return parameters.stiffness() * (exponent - 1) * Math.pow(Math.max(depth, exponent < 2 ? 1 : 0), exponent - 2);
    }

    /** The depth at which the contact stores a given energy per section h ℓ, J/m². */
    public double depthStoring(double energy) {
        return Math.pow(parameters.exponent() * energy / parameters.stiffness(), 1 / parameters.exponent());
    }

    /** The friction spring's full stiffness per footprint, Pa/m. */
    public double shearStiffness() {
        return parameters.shearRatio() * parameters.stiffness();
    }

    private double hardeningOf(double thickness) {
        return parameters.ridges().hardening().fixed()
                + parameters.ridges().hardening().scaled() * thickness;
    }

    private double limitOf(double thickness) {
        if (parameters.ridges().limit().isEmpty()) {
            return Double.POSITIVE_INFINITY;
        }
        DemParameters.Strength limit = parameters.ridges().limit().get();
        return Math.max(parameters.ridges().strength(), limit.fixed() + limit.scaled() * Math.sqrt(thickness));
    }

    /** The most that the law lets ice of some thickness bear, Pa. */
    double greatestPressure(double thickness) {
        return parameters.law() == DemParameters.Law.VISCOELASTIC ? Double.POSITIVE_INFINITY : limitOf(thickness);
    }

    /** A slider that moves at a fixed pressure. */
    private static double crush(
            ContactState state, double trial, double slope, double damping, double crushing, double elapsed) {
        double flow = elapsed > 0 && trial > crushing ? (trial - crushing) * elapsed / (slope * elapsed + damping) : 0;
        state.restDepth += flow;
        state.ridge += flow;
        return Math.min(trial, crushing);
    }

    /** The lesser of the trial and q, where η q′ = k_np trial − (k_ne + k_np) q + k_ne k_r, by a backward Euler step. */
    private double hopkins(ContactState state, double trial, double thickness, double elapsed) {
        double strength = parameters.ridges().strength();
        double hardening = hardeningOf(thickness);
        if (elapsed > 0) {
            state.ridge = (parameters.damping() * state.ridge + elapsed * hardening * (trial - strength))
                    / (parameters.damping() + elapsed * (parameters.stiffness() + hardening));
        }
        return Math.min(trial, Math.min(strength + state.ridge, limitOf(thickness)));
    }

    /** The pressure at which ice of some thickness yields under the ratchet law, once some depth has been ridged, Pa. */
    public double ridgingPressure(double thickness, double ridged) {
        return Math.min(parameters.ridges().strength() + hardeningOf(thickness) * ridged, limitOf(thickness));
    }

    /** A one-way slider δp in series, which moves just so far that p ≤ k_r + k_np × the depth ridged. Young ice yields at a lower load. */
    private double ratchet(ContactState state, double trial, double slope, double damping, Pair pair, double elapsed) {
        double thinnest = pair.ridgingIce();
        double share = thinnest / pair.thickness();
        // A jam would store the work of a structure that nothing can stop.
        double jam = pair.second().isTracked() ? Double.POSITIVE_INFINITY : JAM_DEPTH * pair.size();
        if (trial <= share * parameters.ridges().strength() || state.restDepth >= jam) {
            return trial;
        }

        double pressure = ridgingPressure(thinnest, state.ridge);
        double yield = share * pressure;
        if (trial <= yield) {
            return trial;
        }
        double rise = pressure < limitOf(thinnest) ? share * hardeningOf(thinnest) : 0;
        double flow = elapsed > 0 ? (trial - yield) * elapsed / ((slope + rise) * elapsed + damping) : 0;
        state.restDepth += flow;
        state.ridge += flow;
        return yield + rise * flow;
    }

    /**
     * The force of a spring of stiffness K ∝ √δ, capped at μ times the normal force. Its state is force / √K, whose
     * square is twice its energy, so that a change of K makes none.
     */
    private double friction(
            ContactState state, double slipped, double depth, double size, double footprint, double normalForce) {
        double root = Math.sqrt(shearStiffness() * footprint * Math.sqrt(Math.min(depth / (SHEAR_DEPTH * size), 1)));
        double most = parameters.friction() * normalForce / root;
        state.slip = Math.max(-most, Math.min(state.slip + root * slipped, most));
        return root * state.slip;
    }

    /** Also updates the state. A crushing pressure other than 0 takes the place of the law's ridging. */
    public ContactForce contactForce(Pair pair, ContactState state, Overlap overlap, double crushing, double elapsed) {
        Body a = pair.first();
        Body b = pair.second();
        double thickness = pair.thickness();
        double size = pair.size();
        Vector lever = pair.lever();
        double secondGradient = -overlap.angleGradient() - lever.cross(overlap.face());
        double depth = overlap.area() / size;
        double rate = (overlap.face().dot(a.velocity().minus(b.velocity()))
                        + overlap.angleGradient() * a.spin()
                        + secondGradient * b.spin())
                / size;

        double slope = elasticSlope(depth - state.restDepth);
        double length = overlap.face().length();
        if (limiter.isPresent()) {
            double floes = elapsed > 0 ? Math.max(a.overload(), b.overload()) : 0;
            state.overload = Math.max(
                    state.overload,
                    Math.max(floes, limiter.get().ownOverload(slope, length, size, parameters.density())));
        }
        ContactLimiter.Limited left = limited(state, depth);
        double trial = left.stiffness() * elasticPressure(depth - state.restDepth) + left.damping() * rate;
        double pressure = crushing > 0 ? 0 : trial;
        pressure = switch (parameters.law()) {
            case VISCOELASTIC -> pressure;
            case HOPKINS -> hopkins(state, pressure, thickness, elapsed);
            case RATCHET -> ratchet(state, pressure, left.stiffness() * slope, left.damping(), pair, elapsed);
        };
        pressure = crushing > 0
                ? crush(state, trial, left.stiffness() * slope, left.damping(), crushing, elapsed)
                : pressure;
        // Hopkins's ridge would yield for ever, and let a floe through narrow land.
        double jammed = depth - state.restDepth - JAM_DEPTH * size;
        if (parameters.law() == DemParameters.Law.HOPKINS && b.isStill() && jammed > 0) {
            pressure = Math.min(trial, pressure + left.stiffness() * elasticPressure(jammed) + left.damping() * rate);
        }
        boolean ridged = parameters.law() == DemParameters.Law.RATCHET ? state.ridge > 0 : pressure < trial;
        double lineLoad = Math.max(pressure, 0) * thickness;

        Vector point = overlap.point();
        double footprint = thickness * length * length / size;
        Vector shear = Vector.ZERO;
        if (parameters.friction() > 0 && footprint > 0) {
            Vector tangent = overlap.face().perpendicular().times(1 / length);
            double slipped = pair.relativeVelocity(point).dot(tangent) * elapsed;
            shear = tangent.times(
                    -friction(state, slipped, depth, size, left.stiffness() * footprint, lineLoad * length));
        }

        double elastic = Math.max(depth - state.restDepth, 0);
        double energy =
                thickness * size * (left.stiffness() * elasticPressure(elastic)) * elastic / parameters.exponent()
                        + state.slip * state.slip / 2;
        return new ContactForce(
                shear.minus(overlap.face().times(lineLoad)),
                point.cross(shear) - overlap.angleGradient() * lineLoad,
                -point.plus(lever).cross(shear) - secondGradient * lineLoad,
                (slope * elapsed + 2 * parameters.damping()) * elapsed * footprint,
                point,
                overlap.face(),
                depth,
                energy,
                ridged && !b.isTracked() ? ContactForce.Kind.RIDGE : ContactForce.Kind.CONTACT);
    }
}
