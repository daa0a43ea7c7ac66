package org.nilas.physics.rheology;

import org.nilas.compute.device.Constants;

/**
 * A law of stress, which is stepped explicitly with the velocity in short substeps. The stress is that in the ice, Pa; times
 * the mean thickness it is the force on a unit of length.
 */
public sealed interface Rheology permits ViscousPlastic, ViscoelasticPlastic, Rheology.FreeDrift {
    /** The laws by name. */
    enum Kind {
        VISCOUS_PLASTIC,
        VISCOELASTIC_PLASTIC,
        FREE_DRIFT
    }

    /** What the law remembers until the next substep, and the stress that acts in this one. */
    record Response(Stress state, Stress acting) {}

    Kind kind();

    /** The size of the yield curve, Pa, from the concentration and the thickness of the ice itself. */
    double strength(double concentration, double thickness);

    /** One substep. A stress that rises by more than the strain rate over {@code pliancy}, 1/(Pa s), would be unstable. */
    Response respond(Stress state, Strain strain, double strength, double pliancy, double time);

    /** How far a state is from the stress that the law gives for a strain rate, as a share of the strength. */
    default double residual(Stress state, Strain strain) {
        return 0;
    }

    /** The speed at which a change of strength spreads through ice of some thickness, m/s. */
    double plasticWaveSpeed(double thickness);

    /** The longest substep that resolves the law, s, where the pliancy is {@code pliancyRate} times the substep. */
    double longestSubstep(double pliancyRate);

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
        public Response respond(Stress state, Strain strain, double strength, double pliancy, double time) {
            return new Response(Stress.NONE, Stress.NONE);
        }

        @Override
        public double plasticWaveSpeed(double thickness) {
            return 0;
        }

        @Override
        public double longestSubstep(double pliancyRate) {
            return Double.POSITIVE_INFINITY;
        }

        @Override
        public Constants define(Constants constants) {
            return constants;
        }
    }
}
