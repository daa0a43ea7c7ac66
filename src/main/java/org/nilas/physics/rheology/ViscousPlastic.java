package org.nilas.physics.rheology;

import org.nilas.compute.device.Constants;

/**
 * Hibler's law: σ = 2η ε̇ + (ζ − η) tr(ε̇) I − P/2 I, with ζ = P / 2 max(Δ, 2e-9/s), η = ζ / e² and P = P* exp(−C (1 − A)).
 *
 * <p>It is far too stiff to step as it is, so the stress relaxes toward it through the stiffest spring that the substep can
 * bear. The ice keeps its true inertia, the steady state is the law's own, and the spring's strain falls as the square of
 * the substep. The state is σ / P: always a blend of points within the yield ellipse, and so within it too.
 *
 * @param peak P*, Pa
 * @param decay C
 * @param ellipse e
 * @param replacement whether the pressure is 2ζΔ in place of P, so that ice at rest has no stress
 * @param density of the ice, kg/m³
 */
public record ViscousPlastic(double peak, double decay, double ellipse, boolean replacement, double density)
        implements Rheology {
    /** The strain rate below which the ice creeps, 1/s. */
    private static final double CREEP = 2e-9;

    /** The spring's strain at yield, with the usual number of substeps. */
    private static final double YIELD_STRAIN = 1e-4;

    @Override
    public Kind kind() {
        return Kind.VISCOUS_PLASTIC;
    }

    @Override
    public double strength(double concentration, double thickness) {
        return peak * Math.exp(-decay * (1 - concentration));
    }

    private double flatness() {
        return 1 / (ellipse * ellipse);
    }

    /** The step from the state toward the law, whose σ / P is a stress over 2 max(Δ, creep), held back by {@code lag}, 1/s. */
    private Stress approach(Stress state, Strain strain, double lag) {
        double rate = Math.sqrt(strain.divergence() * strain.divergence()
                + (strain.tension() * strain.tension() + strain.shear() * strain.shear()) * flatness());
        double bounded = Math.max(rate, CREEP);
        Stress wanted = new Stress(
                strain.divergence() - (replacement ? rate : bounded),
                strain.tension() * flatness(),
                strain.shear() * flatness());
        return wanted.plus(state.times(-2 * bounded)).times(1 / (2 * bounded + lag));
    }

    @Override
    public Response respond(Stress state, Strain strain, double strength, double pliancy, double time) {
        Stress next = state.plus(approach(state, strain, strength * (1 + flatness()) * pliancy));
        return new Response(next, next.times(strength));
    }

    @Override
    public double residual(Stress state, Strain strain) {
        Stress gap = approach(state, strain, 0);
        return Math.sqrt(gap.mean() * gap.mean() + gap.difference() * gap.difference() + gap.shear() * gap.shear());
    }

    @Override
    public double plasticWaveSpeed(double thickness) {
        return Math.sqrt(peak * (1 + decay) / density);
    }

    @Override
    public double longestSubstep(double pliancyRate) {
        return Math.sqrt(YIELD_STRAIN / (peak * pliancyRate));
    }

    @Override
    public Constants define(Constants constants) {
        return constants
                .real("PEAK_STRENGTH", peak)
                .real("STRENGTH_DECAY", decay)
                .real("FLATNESS", flatness())
                .real("CREEP", CREEP)
                .flag("REPLACEMENT", replacement);
    }
}
