package org.nilas.continuum.sph;

import org.nilas.compute.Field;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.continuum.ContinuumParameters;
import org.nilas.continuum.ExternalForcing;
import org.nilas.continuum.Parcels;
import org.nilas.continuum.sph.NeighborList.Neighbor;
import org.nilas.geometry.Vector;
import org.nilas.model.Variable;
import org.nilas.particles.ParticleStore;
import org.nilas.particles.Use;
import org.nilas.physics.rheology.Rheology;
import org.nilas.physics.rheology.Strain;
import org.nilas.physics.rheology.Stress;

/**
 * The strain rate, stress and motion of SPH particles (Ji and Yue 2001; Wang et al. 2007). Kernel: kernels/continuum/sph/motion.cl.
 *
 * <p>The velocity gradient is Σ mⱼ (uⱼ − u) ⊗ B ∇W, with B the gradient correction. The acceleration is Σ mⱼ (S + Sⱼ) ∇W, with
 * S = σ B / ρ. Each is the other's transpose, so the work of the stress is exactly σ : ε̇, and pairs conserve momentum.
 */
final class SphMotion {
    /** How far the stress is from the law's, as a share of the strength. */
    final RealArray residual;

    /** By slot, from the strain pass of a substep to its kick. On a device they are filled only during an audit. */
    ScaledStress[] scaledStress = {};

    /** ε̇xx, ε̇yy and ε̇xy. */
    private final RealArray strain;

    /** The stress that acts: σxx, σyy and σxy. */
    private final RealArray stress;

    /** What the rheology carries from one substep to the next. */
    private final RealArray stressState;

    /** The strength that bounded the stress. */
    private final RealArray strength;

    /** In true metres, summed over the substeps of a step. It is zero between steps. */
    private final RealArray displacement;

    private final SphSetup setup;
    private final ContinuumParameters parameters;
    private final Parcels parcels;
    private final NeighborSearch search;
    private final Summation sums;
    private final ExternalForcing forcing;
    private final Scalar substep;
    private final Scalar stepLength;

    /** S = σ B / ρ, m⁴/(kg s²). */
    record ScaledStress(double xx, double xy, double yx, double yy) {
        static ScaledStress ofRows(Vector x, Vector y) {
            return new ScaledStress(x.x(), x.y(), y.x(), y.y());
        }

        Vector times(Vector vector) {
            return new Vector(xx * vector.x() + xy * vector.y(), yx * vector.x() + yy * vector.y());
        }
    }

    SphMotion(
            SphSetup setup,
            Parcels parcels,
            NeighborSearch search,
            Summation sums,
            ExternalForcing forcing,
            Workspace workspace) {
        this.setup = setup;
        this.parcels = parcels;
        this.search = search;
        this.sums = sums;
        this.forcing = forcing;
        parameters = setup.continuum().parameters();
        ParticleStore store = parcels.store;
        strain = store.reals(
                Field.of("strain", Element.REAL).withArray("", 3, "s-1", 1e-8),
                Use.output(Variable.STRAIN_XX, Variable.STRAIN_YY, Variable.STRAIN_XY));
        double small = setup.smallStress();
        stress = store.reals(
                Field.of("stress", Element.REAL)
                        .with("xx", "Pa", small)
                        .with("yy", "Pa", small)
                        .with("xy", "Pa", small),
                Use.output(Variable.STRESS_XX, Variable.STRESS_YY, Variable.STRESS_XY));
        // The viscous-plastic state is the stress divided by the strength.
        boolean relative = parameters.rheology().kind() == Rheology.Kind.VISCOUS_PLASTIC;
        String unit = relative ? "1" : "Pa";
        double scale = relative ? SphSetup.SMALL_SHARE_OF_STRENGTH : small;
        stressState = store.reals(
                Field.of("stressState", Element.REAL)
                        .with("mean", unit, scale)
                        .with("difference", unit, scale)
                        .with("shear", unit, scale),
                Use.SAVED);
        strength = store.reals(Field.scalar("strength", Element.REAL, "Pa", 1), Use.output(Variable.STRENGTH));
        residual = store.reals(Field.scalar("residual", Element.REAL, "1", 1));
        displacement = store.reals(Field.vector("displacement", Element.DOUBLE, "m", 1e-3), Use.SCRATCH);
        substep = workspace.scalar("substep");
        stepLength = workspace.scalar("stepLength");
    }

    /** Sets the length of the next step, s, and the number of its substeps. */
    void setStep(double length, int substeps) {
        substep.set(length / substeps);
        stepLength.set(length);
    }

    /** The part of a velocity or a force that the coast acts on: the normal part, or all of it without slip. */
    private Vector coastalPart(Vector vector, Vector landGradient) {
        return parameters.noSlip() || landGradient.dot(landGradient) == 0
                ? vector
                : landGradient.times(vector.dot(landGradient) / landGradient.dot(landGradient));
    }

    /** Finds the strain rates, and takes the stress through one substep. */
    void strainParticles() {
        scaledStress = new ScaledStress[parcels.count()];
        KernelPair.forEach(parcels.count(), Summation.MANY_PARTICLES, this::strainParticle);
    }

    private void strainParticle(int particle) {
        if (parcels.present.get(particle) == 0) {
            return;
        }
        Vector velocity = parcels.velocity.vector(particle);
        double sumUx = 0;
        double sumUy = 0;
        double sumVx = 0;
        double sumVy = 0;
        NeighborList neighbors = sums.neighborsOf(particle);
        for (int index = 0; index < neighbors.size(); index++) {
            Neighbor neighbor = neighbors.get(index);
            Vector other =
                    neighbor.mirror().reflectVelocity(parcels.velocity.vector(neighbor.slot()), parameters.noSlip());
            Vector difference = other.minus(velocity);
            Vector weight = neighbor.gradient().times(parcels.mass.get(neighbor.slot()));
            sumUx += weight.x() * difference.x();
            sumUy += weight.y() * difference.x();
            sumVx += weight.x() * difference.y();
            sumVy += weight.y() * difference.y();
        }
        Vector land = sums.landGradient.vector(particle);
        Vector slip = coastalPart(velocity, land);
        Strain rate = Strain.of(
                sums.corrected(particle, new Vector(sumUx, sumUy).minus(land.times(slip.x()))),
                sums.corrected(particle, new Vector(sumVx, sumVy).minus(land.times(slip.y()))));
        double compliance = sums.complianceRate(particle) * substep.get();
        Rheology.Response response = parameters
                .rheology()
                .respond(Stress.at(stressState, particle), rate, sums.strength(particle), compliance, substep.get());
        Stress acting = response.acting();
        response.state().store(stressState, particle);
        acting.storeComponents(stress, particle);
        strain.set(particle, 0, (rate.divergence() + rate.tension()) / 2);
        strain.set(particle, 1, (rate.divergence() - rate.tension()) / 2);
        strain.set(particle, 2, rate.shear() / 2);
        strength.set(particle, sums.strength(particle));
        residual.set(particle, parameters.rheology().residual(response.state(), rate));
        scaledStress[particle] = ScaledStress.ofRows(
                sums.corrected(particle, new Vector(acting.xx(), acting.shear()))
                        .times(1 / parameters.density()),
                sums.corrected(particle, new Vector(acting.shear(), acting.yy()))
                        .times(1 / parameters.density()));
    }

    /** Takes the velocities through one substep. */
    void kickParticles() {
        KernelPair.forEach(parcels.count(), Summation.MANY_PARTICLES, this::kickParticle);
    }

    private void kickParticle(int particle) {
        if (parcels.present.get(particle) == 0) {
            return;
        }
        ScaledStress own = scaledStress[particle];
        double sumX = 0;
        double sumY = 0;
        NeighborList neighbors = sums.neighborsOf(particle);
        for (int index = 0; index < neighbors.size(); index++) {
            Neighbor neighbor = neighbors.get(index);
            Mirror mirror = neighbor.mirror();
            Vector other = mirror.reflectVelocity(
                    scaledStress[neighbor.slot()].times(mirror.reflect(neighbor.gradient())), parameters.noSlip());
            Vector term = own.times(neighbor.gradient()).plus(other).times(parcels.mass.get(neighbor.slot()));
            sumX += term.x();
            sumY += term.y();
        }
        Vector land = sums.landGradient.vector(particle);
        Vector internal = new Vector(sumX, sumY).plus(coastalPart(own.times(land), land));
        double time = substep.get();
        Vector velocity = parcels.velocity.vector(particle);
        ExternalForcing.Tendency tendency = forcing.tendencyAt(
                particle, velocity, internal, 1 / (parameters.density() * parcels.thickness.get(particle)), time);
        // The trapezoidal rule for the Coriolis force makes the implicit factor a complex number.
        Vector divisor = new Vector(tendency.implicitFactor(), tendency.coriolis() * time / 2);
        velocity = velocity.plus(tendency.acceleration().unrotate(divisor).times(time / divisor.dot(divisor)));
        if (forcing.grounds()) {
            velocity = velocity.times(forcing.shareLeftByBed(
                    particle,
                    velocity,
                    sums.meanThickness(particle),
                    sums.concentration(particle),
                    time / divisor.length()));
        }
        parcels.velocity.set(particle, velocity);
        displacement.set(particle, displacement.vector(particle).plus(velocity.times(time)));
    }

    /** Ridges a particle, adapts its smoothing length and moves it, at the end of a step. */
    void moveParticle(int particle) {
        if (parcels.present.get(particle) == 0) {
            return;
        }
        // Ice thickens by the factor by which the concentration exceeds 1, but not past the mean thickness. So thin ice
        // ridges first.
        double thickness = parcels.thickness.get(particle);
        parcels.thickness.set(
                particle,
                Math.max(thickness, Math.min(thickness * sums.concentration(particle), sums.meanThickness(particle))));
        // l = l₀ √(n₀ / n) is the papers' l₀ √(M₀ / M), but does not change as the ice grows.
        double ahead = setup.divergenceTerm()
                ? 1 + stepLength.get() / 2 * (strain.get(particle, 0) + strain.get(particle, 1))
                : 1;
        double length = setup.initialLength() * Math.sqrt(sums.expansion(particle)) * ahead;
        search.smoothingLength.set(particle, Math.max(setup.shortestLength(), Math.min(setup.longestLength(), length)));
        Vector move = displacement
                .vector(particle)
                .times(setup.continuum().environment().scaleAt(parcels.position.vector(particle)));
        Vector allowed = parcels.moveParcel(particle, move);
        Vector velocity = parcels.velocity.vector(particle);
        parcels.velocity.set(
                particle,
                new Vector(allowed.x() == move.x() ? velocity.x() : 0, allowed.y() == move.y() ? velocity.y() : 0));
        displacement.set(particle, Vector.ZERO);
    }
}
