package org.nilas.physics.rheology;

import org.nilas.compute.device.Constants;
import org.nilas.forcing.Environment;
import org.nilas.geometry.Vector;

/**
 * A Kelvin-Voigt solid in plane stress, bounded by Mohr and Coulomb's criterion with associated flow.
 *
 * <p>The third principal stress is the ice's own weight, P₀ = (1 − ρᵢ/ρw) ρᵢ g h / 2 × Aʲ. With K = tan²(45° + φ/2), no principal
 * pressure may pass K times another, which makes a hexagon. A stress outside it returns to the nearest point in elastic energy.
 *
 * @param modulus Young's, Pa
 * @param retardation the viscosity over the modulus, s
 * @param frictionAngle φ, radians
 * @param exponent j
 * @param density of the ice, kg/m³
 */
public record ViscoelasticPlastic(
        double modulus,
        double poisson,
        double retardation,
        double frictionAngle,
        double exponent,
        double density,
        double waterDensity)
        implements Rheology {
    @Override
    public Kind kind() {
        return Kind.VISCOELASTIC_PLASTIC;
    }

    private double bulk() {
        return modulus / (2 * (1 - poisson));
    }

    private double rigidity() {
        return modulus / (2 * (1 + poisson));
    }

    private double passive() {
        return (1 + Math.sin(frictionAngle)) / (1 - Math.sin(frictionAngle));
    }

    /** P₀ over the thickness, Pa/m. */
    private double weight() {
        return (1 - density / waterDensity) * density * Environment.GRAVITY / 2;
    }

    @Override
    public double strength(double concentration, double thickness) {
        return weight() * thickness * Math.pow(concentration, exponent);
    }

    @Override
    public Response respond(Stress state, Strain strain, double strength, double pliancy, double time) {
        // Where crowded or ragged ice would be unstable at the full moduli, they are softened.
        double softening = 1 / Math.max(1, pliancy * (time + 2 * retardation) * (bulk() + rigidity()));
        Stress rate = new Stress(
                        bulk() * strain.divergence(), rigidity() * strain.tension(), rigidity() * strain.shear())
                .times(softening);
        Stress turning = new Stress(0, -strain.vorticity() * state.shear(), strain.vorticity() * state.difference());
        double passive = passive();
        Stress next = withinYield(state.plus(rate.plus(turning).times(time)), strength, passive);
        return new Response(next, withinYield(next.plus(rate.times(retardation)), strength, passive));
    }

    /** Works in the plane of the mean pressure and the greatest shear, stretched so that distance measures energy. */
    private Stress withinYield(Stress trial, double strength, double passive) {
        double pressure = -trial.mean();
        double radius = Math.sqrt(trial.difference() * trial.difference() + trial.shear() * trial.shear());
        if (pressure + radius <= passive * strength
                && (pressure - radius) * passive >= Math.max(strength, pressure + radius)) {
            return trial;
        }
        double stretch = Math.sqrt(bulk() / rigidity());
        Vector[] corners = {
            new Vector(1 / passive, 0),
            new Vector((1 + 1 / passive) / 2, (1 - 1 / passive) / 2 * stretch),
            new Vector((passive + 1) / 2, (passive - 1) / 2 * stretch),
            new Vector(passive, 0)
        };
        Vector point = new Vector(pressure, radius * stretch);
        Vector nearest = corners[0].times(strength);
        for (int side = 0; side < 3; side++) {
            Vector from = corners[side].times(strength);
            Vector along = corners[side + 1].minus(corners[side]);
            Vector foot = from.plus(along.times(
                    Math.max(0, Math.min(strength, point.minus(from).dot(along) / along.dot(along)))));
            nearest = foot.minus(nearest).dot(foot.plus(nearest).minus(point.times(2))) < 0 ? foot : nearest;
        }
        double shrink = radius > 0 ? nearest.y() / (radius * stretch) : 0;
        return new Stress(-nearest.x(), trial.difference() * shrink, trial.shear() * shrink);
    }

    @Override
    public double plasticWaveSpeed(double thickness) {
        return Math.sqrt(passive() * weight() * thickness * (2 + exponent) / density);
    }

    @Override
    public double longestSubstep(double pliancyRate) {
        return Math.sqrt(retardation * retardation + 1 / (pliancyRate * (bulk() + rigidity()))) - retardation;
    }

    @Override
    public Constants define(Constants constants) {
        return constants
                .real("BULK_MODULUS", bulk())
                .real("RIGIDITY", rigidity())
                .real("RETARDATION", retardation)
                .real("PASSIVE", passive())
                .real("WEIGHT", weight())
                .real("COVER_EXPONENT", exponent);
    }
}
