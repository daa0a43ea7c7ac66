package org.nilas.dem;

import org.nilas.geometry.Vector;

/**
 * The force of an overlap. Twin: kernels/dem/law.cl.
 *
 * <p>With h the lesser thickness and ℓ the lesser size, the depth is δ = area / ℓ (m). A pressure p (Pa) pushes the first
 * body with −p h ∂area/∂x and turns it with −p h ∂area/∂θ. Where p depends on δ alone, these are the gradient of an
 * energy, at corners too. The trial pressure is that of a spring and a dashpot, k_ne δ₁ ((δ − δp)/δ₁)^(m−1) + η δ′ with
 * δ₁ = 1 m, and no law lets p fall below 0.
 */
record ContactLaw(DemParameters parameters) {
    /** Friction stiffens as √δ up to this share of ℓ, and no further, so that one time step serves. */
    static final double SHEAR_DEPTH = 1e-3;

    /** A ridge that has not been cut away by this share of ℓ jams: its slider stops, which keeps overlap bounded. */
    static final double JAM_DEPTH = 2 * Ridging.CUT_DEPTH;

    double elasticPressure(double depth) {
        return parameters.stiffness()
                * (parameters.exponent() == 2 || depth <= 0 ? depth : Math.pow(depth, parameters.exponent() - 1));
    }

    /** Below an exponent of 2 the slope has no bound at first touch, where its value at 1 m stands in. */
    double elasticSlope(double depth) {
        double exponent = parameters.exponent();
        if (exponent == 2) {
            return parameters.stiffness();
        }
        return parameters.stiffness() * (exponent - 1) * Math.pow(Math.max(depth, exponent < 2 ? 1 : 0), exponent - 2);
    }

    /** The depth at which the contact stores a given energy per section h ℓ, J/m². */
    double depthStoring(double energy) {
        return Math.pow(parameters.exponent() * energy / parameters.stiffness(), 1 / parameters.exponent());
    }

    /** The friction spring's full stiffness per footprint, Pa/m. */
    double shearStiffness() {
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

    /** The lesser of the trial and q, where η q′ = k_np trial − (k_ne + k_np) q + k_ne k_r, by a backward Euler step. */
    private double hopkins(History history, double trial, double thickness, double elapsed) {
        double strength = parameters.ridges().strength();
        double hardening = hardeningOf(thickness);
        if (elapsed > 0) {
            history.ridge = (parameters.damping() * history.ridge + elapsed * hardening * (trial - strength))
                    / (parameters.damping() + elapsed * (parameters.stiffness() + hardening));
        }
        return Math.min(trial, Math.min(strength + history.ridge, limitOf(thickness)));
    }

    /** A one-way slider δp in series, which moves just so far that p ≤ k_r + k_np × the depth ridged. */
    private double ratchet(History history, double trial, double slope, double thickness, double size, double elapsed) {
        if (trial <= parameters.ridges().strength() || history.rest >= JAM_DEPTH * size) {
            return trial;
        }

        double hardening = hardeningOf(thickness);
        double limit = limitOf(thickness);
        double growing = parameters.ridges().strength() + hardening * history.ridge;

        double yield = Math.min(growing, limit);
        if (trial <= yield) {
            return trial;
        }
        double rise = growing < limit ? hardening : 0;
        double flow = elapsed > 0 ? (trial - yield) * elapsed / ((slope + rise) * elapsed + parameters.damping()) : 0;
        history.rest += flow;
        history.ridge += flow;
        return yield + rise * flow;
    }

    /**
     * The force of a spring of stiffness K ∝ √δ, capped at μ times the normal force. Its state is force / √K, whose
     * square is twice its energy, so that a change of K makes none.
     */
    private double friction(
            History history, double slipped, double depth, double size, double footprint, double normalForce) {
        double root = Math.sqrt(shearStiffness() * footprint * Math.sqrt(Math.min(depth / (SHEAR_DEPTH * size), 1)));
        double most = parameters.friction() * normalForce / root;
        history.slip = Math.max(-most, Math.min(history.slip + root * slipped, most));
        return root * history.slip;
    }

    Push contactPush(Pair pair, Overlap overlap, double elapsed) {
        Body a = pair.first;
        Body b = pair.second;
        History history = pair.history;
        double thickness = pair.thickness();
        double size = pair.size();
        Vector lever = pair.lever();
        double secondTurning = -overlap.turning() - lever.cross(overlap.face());
        double depth = overlap.area() / size;
        double rate =
                (overlap.face().dot(a.velocity.minus(b.velocity)) + overlap.turning() * a.spin + secondTurning * b.spin)
                        / size;

        double slope = elasticSlope(depth - history.rest);
        double trial = elasticPressure(depth - history.rest) + parameters.damping() * rate;
        double pressure =
                switch (parameters.law()) {
                    case VISCOELASTIC -> trial;
                    case HOPKINS -> hopkins(history, trial, thickness, elapsed);
                    case RATCHET -> ratchet(history, trial, slope, thickness, size, elapsed);
                };
        boolean ridged = parameters.law() == DemParameters.Law.RATCHET ? history.ridge > 0 : pressure < trial;
        double lineLoad = Math.max(pressure, 0) * thickness;

        Vector point = overlap.point();
        double length = overlap.face().length();
        double footprint = thickness * length * length / size;
        Vector shear = Vector.ZERO;
        if (parameters.friction() > 0 && footprint > 0) {
            Vector tangent = overlap.face().perpendicular().times(1 / length);
            double slipped = pair.relativeVelocity(point).dot(tangent) * elapsed;
            shear = tangent.times(-friction(history, slipped, depth, size, footprint, lineLoad * length));
        }

        double elastic = Math.max(depth - history.rest, 0);
        double energy = thickness * size * elasticPressure(elastic) * elastic / parameters.exponent()
                + history.slip * history.slip / 2;
        return new Push(
                shear.minus(overlap.face().times(lineLoad)),
                point.cross(shear) - overlap.turning() * lineLoad,
                -point.plus(lever).cross(shear) - secondTurning * lineLoad,
                (slope * elapsed + 2 * parameters.damping()) * elapsed * footprint,
                point,
                overlap.face(),
                depth,
                energy,
                ridged ? Push.Kind.RIDGE : Push.Kind.CONTACT);
    }
}
