package org.nilas.physics.rheology;

import org.nilas.compute.device.Constants;

/**
 * A constitutive law, stepped explicitly with the velocity in short substeps. The stress is that in the ice, Pa. Times the
 * mean thickness, it is the force per unit length. Kernel: kernels/physics/rheology/rheology.cl.
 */
public sealed interface Rheology permits ViscousPlastic, ViscoelasticPlastic, Rheology.FreeDrift {
    /** The laws by name. */
    enum Kind {
        VISCOUS_PLASTIC,
        VISCOELASTIC_PLASTIC,
        FREE_DRIFT
    }

    /** The state that the law carries to the next substep, and the stress that acts in this one. */
    record Response(Stress state, Stress acting) {}

    Kind kind();

    /** The size of the yield curve, Pa, from the concentration and the thickness of the ice itself. */
    double strength(double concentration, double thickness);

    /** One substep. For stability, the stress rises by no more than the strain rate divided by {@code compliance}, 1/(Pa s). */
    Response respond(Stress state, Strain strain, double strength, double compliance, double time);

    /** How far a state is from the stress that the law gives for a strain rate, as a share of the strength. */
    default double residual(Stress state, Strain strain) {
        return 0;
    }

    /** The speed at which a change of strength spreads through ice of some thickness, m/s. */
    double plasticWaveSpeed(double thickness);

    /** The longest substep that resolves the law, s, where the compliance is {@code complianceRate} times the substep. */
    double longestSubstep(double complianceRate);

    /** Adds the constants of this law. */
    Constants define(Constants constants);

    /** No stress at all. */
    record FreeDrift() implements Rheology {
        @Override
        public Kind kind() {
            return Kind.FREE_DRIFT;
        }

        @Override
        public double strength(double concentration, double thickness) {
            return 0;
        }

        @Override
        public Response respond(Stress state, Strain strain, double strength, double compliance, double time) {
            return new Response(Stress.NONE, Stress.NONE);
        }

        @Override
        public double plasticWaveSpeed(double thickness) {
            return 0;
        }

        @Override
        public double longestSubstep(double complianceRate) {
            return Double.POSITIVE_INFINITY;
        }

        @Override
        public Constants define(Constants constants) {
            return constants;
        }
    }
}
