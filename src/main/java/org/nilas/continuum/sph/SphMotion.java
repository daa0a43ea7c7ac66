package org.nilas.continuum.sph;

import java.util.List;
import org.nilas.compute.Field;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.continuum.CellFields;
import org.nilas.continuum.ContinuumParameters;
import org.nilas.continuum.ExternalForcing;
import org.nilas.continuum.Parcels;
import org.nilas.geometry.Vector;
import org.nilas.model.Variable;
import org.nilas.particles.Use;
import org.nilas.physics.rheology.Rheology;
import org.nilas.physics.rheology.Strain;
import org.nilas.physics.rheology.Stress;

/**
 * Strain, stress and motion. Twin: kernels/continuum/sph/motion.cl.
 *
 * <p>The velocity's gradient is Σ m (uⱼ − u) ⊗ B ∇W, with B the correction. The acceleration is Σ m (S + Sⱼ) ∇W, with S = σ B / ρ.
 * Each is the other's transpose, so the stress does exactly the work that the strain rate says, and pairs keep momentum.
 */
final class SphMotion {
    /** The strain rates along x and y, and the shear strain rate, 1/s. */
    final RealArray strain;

    /** The stress that acts, Pa. */
    final RealArray stress;

    /** That which bounded the stress, Pa. */
    final RealArray strength;

    final RealArray residual;

    private final SphSetup setup;
    private final ContinuumParameters parameters;
    private final Parcels parcels;
    private final Neighbors neighbors;
    private final Summation sums;
    private final ExternalForcing drive;
    private final RealArray state;

    /** The two rows of S, by place in the line. */
    private final RealArray tractionX;

    private final RealArray tractionY;

    /** How far the particle has come in this step's substeps, in true metres. */
    private final RealArray drift;

    private final Scalar substep;
    private final Scalar stepLength;
    private final KernelPair strainParticles;
    private final KernelPair kickParticles;
    private final KernelPair moveParticles;

    SphMotion(
            SphSetup setup,
            Parcels parcels,
            Neighbors neighbors,
            Summation sums,
            Workspace workspace,
            KernelModule module) {
        this.setup = setup;
        this.parcels = parcels;
        this.neighbors = neighbors;
        this.sums = sums;
        parameters = setup.continuum().parameters();
        int count = parcels.count();
        drive = new ExternalForcing(
                setup.continuum(),
                parcels.position,
                parcels.store.reals(ExternalForcing.SAMPLES, Use.SCRATCH),
                workspace,
                module);
        // BEGIN TRANSITIONAL
        strain = parcels.store.reals(
                Field.of("strain", Element.REAL).withArray("", 3, "", 1e-8),
                Use.output(Variable.STRAIN_XX, Variable.STRAIN_YY, Variable.STRAIN_XY));
        stress = parcels.store.reals(
                Field.of("stress", Element.REAL).withArray("", 3, "", 1),
                Use.output(Variable.STRESS_XX, Variable.STRESS_YY, Variable.STRESS_XY));
        state = parcels.store.reals(Field.of("state", Element.REAL).withArray("", 3, "", 0.1), Use.SAVED);
        residual = parcels.store.reals(Field.of("residual", Element.REAL).withArray("", 1, "", 1));
        strength = parcels.store.reals(
                Field.of("strength", Element.REAL).withArray("", 1, "", 0), Use.output(Variable.STRENGTH));
        // END TRANSITIONAL
        tractionX = workspace
                .numbers("tractionX", Element.REAL2, Neighbors.MARGIN + count)
                .judgedAgainst(1e-6);
        tractionY = workspace
                .numbers("tractionY", Element.REAL2, Neighbors.MARGIN + count)
                .judgedAgainst(1e-6);
        drift = parcels.store.reals(Field.of("drift", Element.DOUBLE).withArray("", 2, "", CellFields.SMALL_SPEED));
        substep = workspace.scalar("substep");
        stepLength = workspace.scalar("stepLength");
        strainParticles = module.pair("strainParticles", "stress", neighbors.eachRank(this::strainParticle))
                .inLanes();
        kickParticles = module.pair("kickParticles", "momentum", neighbors.eachRank(this::kickParticle))
                .inLanes();
        moveParticles = module.pair("moveParticles", "motion", this::moveParticle);
    }

    /** The signs by which a wall's image multiplies a velocity. */
    static Vector mirror(int flips, boolean noSlip) {
        Vector signs = Neighbors.signs(flips);
        return noSlip ? new Vector(1, 1).times(signs.x() * signs.y()) : signs;
    }

    /** Gives the particles the stress that goes with their first velocities. */
    void begin() {
        strainParticles.run(parcels.count());
    }

    int substeps(double length) {
        return setup.continuum().substeps(length, sums.usualPliancyRate());
    }

    void advance(double time, double length) {
        int substeps = substeps(length);
        substep.set(length / substeps);
        stepLength.set(length);
        // BEGIN TRANSITIONAL
        List.of(tractionX, tractionY).forEach(store -> store.reserve(Neighbors.MARGIN + parcels.count()));
        // END TRANSITIONAL

        drive.sample(time + length / 2, parcels.count());
        for (int done = 0; done < substeps; done++) {
            strainParticles.run(parcels.count());
            kickParticles.run(parcels.count());
        }
        moveParticles.run(parcels.count());
    }

    /** The part of a velocity or a force that the shore takes. */
    private Vector held(Vector vector, Vector shore) {
        return parameters.noSlip() || shore.dot(shore) == 0
                ? vector
                : shore.times(vector.dot(shore) / shore.dot(shore));
    }

    private void strainParticle(int rank) {
        int place = Neighbors.MARGIN + rank;
        Vector velocity = neighbors.linedVelocity.vector(place);
        double[] sum = new double[4];
        neighbors.visit(rank, (other, flips, slope) -> {
            Vector difference = neighbors
                    .linedVelocity
                    .vector(other)
                    .each(mirror(flips, parameters.noSlip()))
                    .minus(velocity);
            Vector weight = slope.times(neighbors.linedMass.get(other));
            add(sum, 0, weight.times(difference.x()));
            add(sum, 1, weight.times(difference.y()));
        });
        int particle = parcels.cells.member(rank);
        Vector shore = sums.shore.vector(particle);
        Vector slip = held(velocity, shore);
        Vector ofU = Vector.at(sum, 0).minus(shore.times(slip.x()));
        Vector ofV = Vector.at(sum, 1).minus(shore.times(slip.y()));
        Vector first = sums.correction.vector(2 * particle);
        Vector second = sums.correction.vector(2 * particle + 1);
        Strain rate = Strain.of(
                first.times(ofU.x()).plus(second.times(ofU.y())),
                first.times(ofV.x()).plus(second.times(ofV.y())));
        Vector stiffness = sums.stiffness.vector(particle);
        Rheology.Response response = parameters
                .rheology()
                .respond(Stress.at(state, particle), rate, stiffness.x(), stiffness.y() * substep.get(), substep.get());
        Stress acting = response.acting();
        response.state().store(state, particle);
        acting.storeComponents(stress, particle);
        strain.set(3 * particle, (rate.divergence() + rate.tension()) / 2);
        strain.set(3 * particle + 1, (rate.divergence() - rate.tension()) / 2);
        strain.set(3 * particle + 2, rate.shear() / 2);
        strength.set(particle, stiffness.x());
        residual.set(particle, parameters.rheology().residual(response.state(), rate));
        tractionX.set(
                place,
                first.times(acting.xx()).plus(second.times(acting.shear())).times(1 / parameters.density()));
        tractionY.set(
                place,
                first.times(acting.shear()).plus(second.times(acting.yy())).times(1 / parameters.density()));
    }

    private static void add(double[] sums, int index, Vector term) {
        sums[2 * index] += term.x();
        sums[2 * index + 1] += term.y();
    }

    private Vector tractionOf(int place, Vector slope) {
        return new Vector(
                tractionX.vector(place).dot(slope), tractionY.vector(place).dot(slope));
    }

    private void kickParticle(int rank) {
        int place = Neighbors.MARGIN + rank;
        double[] sum = new double[2];
        neighbors.visit(rank, (other, flips, slope) -> {
            Vector theirs =
                    tractionOf(other, slope.each(Neighbors.signs(flips))).each(mirror(flips, parameters.noSlip()));
            add(sum, 0, tractionOf(place, slope).plus(theirs).times(neighbors.linedMass.get(other)));
        });
        int particle = parcels.cells.member(rank);
        Vector shore = sums.shore.vector(particle);
        Vector push = Vector.at(sum, 0).plus(held(tractionOf(place, shore), shore));
        double time = substep.get();
        Vector velocity = parcels.velocity.vector(particle);
        ExternalForcing.Tendency pull = drive.tendencyAt(
                particle, velocity, push, 1 / (parameters.density() * parcels.thickness.get(particle)), time);
        // The trapezoidal rule for the Coriolis force makes the resistance a complex number.
        Vector resistance = new Vector(pull.implicitFactor(), pull.coriolis() * time / 2);
        velocity = velocity.plus(pull.acceleration().unrotate(resistance).times(time / resistance.dot(resistance)));
        parcels.velocity.set(particle, velocity);
        neighbors.linedVelocity.set(place, velocity);
        drift.set(particle, drift.vector(particle).plus(velocity.times(time)));
    }

    /** The smoothing length is l₀ √(n₀ / n), with n = Σ W. That is the papers' l₀ √(M₀ / M), but does not change as the ice grows. */
    private void moveParticle(int particle) {
        if (parcels.present.get(particle) == 0) {
            return;
        }
        // Ice thickens by as much as the concentration passes 1, but not past the mean around it, so thin ice ridges
        // first.
        Vector ice = sums.ice.vector(particle);
        double thickness = parcels.thickness.get(particle);
        parcels.thickness.set(particle, Math.max(thickness, Math.min(thickness * ice.y(), ice.x())));
        Vector crowding = sums.crowding.vector(particle);
        double ahead = setup.divergenceTerm()
                ? 1 + stepLength.get() / 2 * (strain.get(3 * particle) + strain.get(3 * particle + 1))
                : 1;
        neighbors.length.set(
                particle,
                Math.max(
                        setup.shortestLength(),
                        Math.min(
                                setup.longestLength(),
                                setup.usualLength() * Math.sqrt(crowding.y() / crowding.x()) * ahead)));
        Vector move = drift.vector(particle)
                .times(setup.continuum().environment().scaleAt(parcels.position.vector(particle)));
        Vector made = parcels.moveParcel(particle, move);
        parcels.velocity.set(
                particle,
                parcels.velocity
                        .vector(particle)
                        .each(new Vector(made.x() == move.x() ? 1 : 0, made.y() == move.y() ? 1 : 0)));
        drift.set(particle, Vector.ZERO);
    }
}
