package org.nilas.physics.rheology;

import org.nilas.compute.device.Constants;
import org.nilas.forcing.Environment;
import org.nilas.geometry.Vector;

/**
 * A Kelvin-Voigt solid in plane stress, bounded by the Mohr-Coulomb criterion with associated flow.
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

    private double bulkModulus() {
        return modulus / (2 * (1 - poisson));
    }

    private double shearModulus() {
        return modulus / (2 * (1 + poisson));
    }

    /** K. */
    private double passiveCoefficient() {
        return (1 + Math.sin(frictionAngle)) / (1 - Math.sin(frictionAngle));
    }

    /** P₀ over the thickness, Pa/m. */
    private double pressurePerThickness() {
        return (1 - density / waterDensity) * density * Environment.GRAVITY / 2;
    }

    @Override
    public double strength(double concentration, double thickness) {
        return pressurePerThickness() * thickness * Math.pow(concentration, exponent);
    }

    @Override
    public Response respond(Stress state, Strain strain, double strength, double compliance, double time) {
        // The moduli are softened where the substep would be unstable with their full values.
        double softening = 1 / Math.max(1, compliance * (time + 2 * retardation) * (bulkModulus() + shearModulus()));
        Stress rate = new Stress(
                        bulkModulus() * strain.divergence(),
                        shearModulus() * strain.tension(),
                        shearModulus() * strain.shear())
                .times(softening);
        Stress rotation = new Stress(0, -strain.vorticity() * state.shear(), strain.vorticity() * state.difference());
        double passive = passiveCoefficient();
        Stress next = returnToYield(state.plus(rate.plus(rotation).times(time)), strength, passive);
        return new Response(next, returnToYield(next.plus(rate.times(retardation)), strength, passive));
    }

    /** The return mapping, in the plane of mean pressure and maximum shear, stretched so that distance measures elastic energy. */
    private Stress returnToYield(Stress trial, double strength, double passive) {
        double pressure = -trial.mean();
        double radius = Math.sqrt(trial.difference() * trial.difference() + trial.shear() * trial.shear());
        if (pressure + radius <= passive * strength
                && (pressure - radius) * passive >= Math.max(strength, pressure + radius)) {
            return trial;
        }
        double stretch = Math.sqrt(bulkModulus() / shearModulus());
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
        return Math.sqrt(passiveCoefficient() * pressurePerThickness() * thickness * (2 + exponent) / density);
    }

    @Override
    public double longestSubstep(double complianceRate) {
        return Math.sqrt(retardation * retardation + 1 / (complianceRate * (bulkModulus() + shearModulus())))
                - retardation;
    }

    @Override
    public Constants define(Constants constants) {
        return constants
                .real("BULK_MODULUS", bulkModulus())
                .real("SHEAR_MODULUS", shearModulus())
                .real("RETARDATION", retardation)
                .real("PASSIVE_COEFFICIENT", passiveCoefficient())
                .real("PRESSURE_PER_THICKNESS", pressurePerThickness())
                .real("CONCENTRATION_EXPONENT", exponent);
    }
}
