package org.nilas.physics.rheology;

import org.nilas.compute.device.Constants;

/**
 * Hibler's law: σ = 2η ε̇ + (ζ − η) tr(ε̇) I − P/2 I, with ζ = P / 2 max(Δ, Δmin), η = ζ / e² and P = P* exp(−C (1 − A)).
 *
 * <p>The law is far too stiff to step explicitly, so it acts in series with the stiffest elastic spring that is stable in a
 * substep. The ice keeps its true inertia, the steady state is the law's own, and the elastic strain falls as the square of the
 * substep. The state is σ / P.
 *
 * <p>The law sees only the strain rate that the spring does not take up, and is solved implicitly by a return mapping. If it saw
 * the whole rate, each vibration of loaded ice would count as yielding, and a ridge would never stop growing.
 *
 * @param peak P*, Pa
 * @param decay C
 * @param ellipse e
 * @param minimumStrainRate Δmin, below which the ice creeps, 1/s
 * @param replacement whether the pressure is 2ζΔ in place of P, so that ice at rest has no stress
 * @param density of the ice, kg/m³
 */
public record ViscousPlastic(
        double peak, double decay, double ellipse, double minimumStrainRate, boolean replacement, double density)
        implements Rheology {
    /** Keeps a quotient finite where there is no stress. */
    private static final double TINY_DIVISOR = 1e-30;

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

    /** The square of a stress in the norm in which the yield ellipse is a circle. */
    private double normSquared(Stress stress) {
        return stress.mean() * stress.mean()
                + (stress.difference() * stress.difference() + stress.shear() * stress.shear()) * (ellipse * ellipse);
    }

    /**
     * The state after a substep, by the backward Euler method. The lag is the strain rate at which the spring would change the
     * stress by P in the substep, 1/s. With no lag, this is the law's own σ / P.
     */
    private Stress returnMapping(Stress state, Strain strain, double lag) {
        Stress rate = new Stress(
                strain.divergence(),
                strain.tension() * inverseEllipseSquared(),
                strain.shear() * inverseEllipseSquared());
        double inverse = 1 / (lag + 2 * minimumStrainRate);
        double creep = 2 * minimumStrainRate * inverse;
        Stress trial = state.plus(rate.plus(state.times(-2 * minimumStrainRate)).times(inverse));
        // The pressure over P is min(Δ / Δmin, 1). In creep it is the positive root of a quadratic.
        double square = normSquared(trial);
        double mean = (1 - creep) * trial.mean();
        double divisor = Math.sqrt(mean * mean + creep * (2 - creep) * square) - mean;
        double pressure = replacement ? 2 * square / Math.max(Math.max(divisor, 2 * square), TINY_DIVISOR) : 1;
        Stress fromCentre = trial.plus(new Stress((1 - creep) * pressure / 2, 0, 0));
        return fromCentre
                .times(1 / Math.max(2 * Math.sqrt(normSquared(fromCentre)), 1))
                .plus(new Stress(-pressure / 2, 0, 0));
    }

    @Override
    public Response respond(Stress state, Strain strain, double strength, double compliance, double time) {
        Stress next = returnMapping(state, strain, strength * (1 + inverseEllipseSquared()) * compliance);
        return new Response(next, next.times(strength));
    }

    @Override
    public double residual(Stress state, Strain strain) {
        Stress gap = returnMapping(Stress.NONE, strain, 0).plus(state.times(-1));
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
                .real("ELLIPSE_SQUARED", ellipse * ellipse)
                .real("MINIMUM_STRAIN_RATE", minimumStrainRate)
                .real("TINY_DIVISOR", TINY_DIVISOR)
                .flag("REPLACEMENT", replacement);
    }
}
