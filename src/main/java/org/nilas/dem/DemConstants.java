package org.nilas.dem;

import java.util.Optional;
import java.util.OptionalDouble;
import org.nilas.compute.device.Constants;

/** The constants that a scene gives the kernels in kernels/dem. Their meaning stands with their Java twins. */
final class DemConstants {
    private DemConstants() {}

    static Constants of(DemSetup scene, int lanes) {
        Constants constants = scene.cells().define(scene.environment().define(new Constants()));
        constants
                .ordinals("STATUS_", Status.Word.values())
                .ordinals("LINK_", Push.Kind.values())
                .ordinals("TASK_", DevicePhases.Task.values())
                .integer("LARGEST_SHARE", DevicePhases.largestShare(lanes))
                .exact("TURN", 2 * Math.PI)
                .integer("NO_FLOE", Status.NO_FLOE)
                .integer("MOST_CORNERS", scene.mostCorners())
                .integer("GHOST", DeviceBodies.GHOST)
                .ordinals("HALO_", Halo.Kind.values())
                .integer("MOTION_WIDTH", Halo.Kind.MOTION.width)
                .integer("CUTS_WIDTH", Halo.Kind.CUTS.width)
                .integer("GJK_ITERATIONS", Gjk.ITERATIONS)
                .real("PARALLEL_FALL", Overlap.PARALLEL_FALL)
                .flag("CONTACTS", scene.parameters().contacts())
                .flag("GEOSTROPHIC", scene.parameters().geostrophic())
                .real("DENSITY", scene.parameters().density())
                .real("SKIN", scene.skin())
                .real("LEAST_OVERLAP", Overlap.LEAST_OVERLAP)
                .real("ENGULFED_SHARE", Pair.ENGULFED_SHARE)
                .exact("LONGEST_TRAVEL", scene.longestTravel())
                .exact("SPEED_LIMIT", scene.speedLimit())
                .exact("MOST_BURDEN", Motion.MOST_BURDEN);
        defineContacts(constants, scene.parameters());
        defineJoints(constants, JointLaw.of(scene));
        return constants;
    }

    private static void defineContacts(Constants constants, DemParameters parameters) {
        DemParameters.Ridges ridges = parameters.ridges();
        DemParameters.Strength limit = ridges.limit().orElse(new DemParameters.Strength(0, 0));
        constants
                .ordinals("LAW_", DemParameters.Law.values())
                .integer("LAW", parameters.law().ordinal())
                .real("STIFFNESS", parameters.stiffness())
                .real("DAMPING", parameters.damping())
                .real("EXPONENT", parameters.exponent())
                .real("FRICTION", parameters.friction())
                .real("SHEAR_STIFFNESS", new ContactLaw(parameters).shearStiffness())
                .real("SHEAR_DEPTH", ContactLaw.SHEAR_DEPTH)
                .real("RIDGE_STRENGTH", ridges.strength())
                .real("HARDENING", ridges.hardening().fixed())
                .real("HARDENING_PER_THICKNESS", ridges.hardening().scaled())
                .flag("LIMITED", ridges.limit().isPresent())
                .real("LIMIT", limit.fixed())
                .real("LIMIT_PER_ROOT_THICKNESS", limit.scaled())
                .real("JAM_DEPTH", ContactLaw.JAM_DEPTH)
                .real("CUT_DEPTH", Ridging.CUT_DEPTH)
                .real("MOST_REMOVED", Ridging.MOST_REMOVED)
                .real("MOST_SLENDERNESS", Ridging.MOST_SLENDERNESS)
                .real("SHORTEST_EDGE", Ridging.SHORTEST_EDGE);
    }

    /** Without joints their code is compiled but never reached, and any numbers will do. */
    private static void defineJoints(Constants constants, Optional<JointLaw> given) {
        JointLaw law = given.orElse(
                new JointLaw(new DemParameters.Bonds(1, 1, 1, 1, false, OptionalDouble.empty(), 1), 1, 1, 1, 1));
        DemParameters.Bonds bonds = law.bonds();
        constants
                .flag("JOINTS", given.isPresent())
                .flag("LANDFAST", bonds.landfast())
                .flag("REFREEZING", bonds.freezeTime().isPresent())
                .real("NORMAL_MODULUS", law.normalModulus())
                .real("SHEAR_MODULUS", law.shearModulus())
                .real("JOINT_RELAXATION", law.relaxation())
                .real("LONGEST_STRETCH", law.longestStretch())
                .real("SHORTEST_JOINT", JointLaw.SHORTEST_JOINT)
                .real("TENSILE_STRENGTH", bonds.tensileStrength())
                .real("COHESION", bonds.cohesion())
                .real("JOINT_FRICTION", bonds.friction())
                .real("FREEZE_SPEED", bonds.freezeSpeed())
                .exact("FREEZE_TIME", bonds.freezeTime().orElse(0));
    }
}
