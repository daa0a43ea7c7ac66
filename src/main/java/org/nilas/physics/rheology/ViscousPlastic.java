package org.nilas.physics.rheology;

import org.nilas.compute.device.Constants;

/**
 * Hibler's law: σ = 2η ε̇ + (ζ − η) tr(ε̇) I − P/2 I, with ζ = P / 2 max(Δ, 2e-9/s), η = ζ / e² and P = P* exp(−C (1 − A)).
 *
 * <p>The law is far too stiff to step explicitly, so the stress relaxes toward it through the stiffest elastic spring that is
 * stable in a substep. The ice keeps its true inertia, the steady state is the law's own, and the elastic strain falls as the
 * square of the substep. The state is σ / P. It is a weighted mean of points within the yield ellipse, so it stays within it.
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

    /** The elastic strain at yield, with the default number of substeps. */
    private static final double YIELD_STRAIN = 1e-4;

    @Override
    public Kind kind() {
        return Kind.VISCOUS_PLASTIC;
    }

    @Override
    public double strength(double concentration, double thickness) {
        return peak * Math.exp(-decay * (1 - concentration));
    }

    /** 1 / e². */
    private double inverseEllipseSquared() {
        return 1 / (ellipse * ellipse);
    }

    /** The change of the state toward the law's σ / P: their difference times 2Δ / (2Δ + lag), with Δ ≥ CREEP and the lag in 1/s. */
    private Stress relaxation(Stress state, Strain strain, double lag) {
        double delta = Math.sqrt(strain.divergence() * strain.divergence()
                + (strain.tension() * strain.tension() + strain.shear() * strain.shear()) * inverseEllipseSquared());
        double boundedDelta = Math.max(delta, CREEP);
        Stress target = new Stress(
                strain.divergence() - (replacement ? delta : boundedDelta),
                strain.tension() * inverseEllipseSquared(),
                strain.shear() * inverseEllipseSquared());
        return target.plus(state.times(-2 * boundedDelta)).times(1 / (2 * boundedDelta + lag));
    }

    @Override
    public Response respond(Stress state, Strain strain, double strength, double compliance, double time) {
        Stress next = state.plus(relaxation(state, strain, strength * (1 + inverseEllipseSquared()) * compliance));
        return new Response(next, next.times(strength));
    }

    @Override
    public double residual(Stress state, Strain strain) {
        Stress gap = relaxation(state, strain, 0);
        return Math.sqrt(gap.mean() * gap.mean() + gap.difference() * gap.difference() + gap.shear() * gap.shear());
    }

    @Override
    public double plasticWaveSpeed(double thickness) {
        return Math.sqrt(peak * (1 + decay) / density);
    }

    @Override
    public double longestSubstep(double complianceRate) {
        return Math.sqrt(YIELD_STRAIN / (peak * complianceRate));
    }

    @Override
    public Constants define(Constants constants) {
        return constants
                .real("PEAK_STRENGTH", peak)
                .real("STRENGTH_DECAY", decay)
                .real("INVERSE_ELLIPSE_SQUARED", inverseEllipseSquared())
                .real("CREEP", CREEP)
                .flag("REPLACEMENT", replacement);
    }
}
