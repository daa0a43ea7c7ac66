package org.nilas.dem;

import java.util.Optional;
import java.util.OptionalDouble;
import org.nilas.compute.device.Constants;
import org.nilas.dem.body.BodyKind;
import org.nilas.dem.body.DemContext;
import org.nilas.dem.body.DemParameters;
import org.nilas.dem.body.Obstacles;
import org.nilas.dem.body.Reshaping;
import org.nilas.dem.body.Status;
import org.nilas.dem.bond.BondLaw;
import org.nilas.dem.contact.ContactForce;
import org.nilas.dem.contact.ContactLaw;
import org.nilas.dem.contact.ContactLimiter;
import org.nilas.dem.contact.Overlap;
import org.nilas.dem.contact.Penetration;
import org.nilas.dem.contact.StructureContact;
import org.nilas.dem.motion.DragImpulses;
import org.nilas.dem.motion.Motion;
import org.nilas.dem.neighbor.Gjk;
import org.nilas.dem.neighbor.NeighborList;
import org.nilas.dem.ridging.Ridging;
import org.nilas.dem.structure.StructureLoads;

/** The constants of the kernels in kernels/dem. The reference classes that they come from explain them. */
final class DemConstants {
    private DemConstants() {}

    static Constants of(DemSetup setup, DemContext context, int lanes) {
        Constants constants = setup.searchGrid().define(context.environment().define(new Constants()));
        constants
                .ordinals("STATUS_", Status.Word.values())
                .ordinals("BODY_", BodyKind.values())
                .ordinals("LINK_", ContactForce.Kind.values())
                .ordinals("REGION_", NeighborList.Region.values())
                .ordinals("TASK_", PairForces.Task.values())
                .integer("LARGEST_SHARE", PairForces.largestShare(lanes))
                .exact("TURN", 2 * Math.PI)
                .integer("NO_FLOE", Status.NO_FLOE)
                .integer("FIRST_LAND", Obstacles.FIRST_LAND)
                .integer("FIRST_PIECE_ID", Obstacles.FIRST_PIECE_ID)
                .integer("MOST_CORNERS", setup.mostCorners())
                .integer("GJK_ITERATIONS", Gjk.ITERATIONS)
                .integer("KEPT_PARTNERS", NeighborList.KEPT_PARTNERS)
                .real("PARALLEL_FALL", Overlap.PARALLEL_FALL)
                .flag("GEOSTROPHIC", context.parameters().geostrophic())
                .real("DENSITY", context.parameters().density())
                .real("SKIN", context.skin())
                .flag("GROWING", context.grows())
                .real("CUT_DEPTH", Ridging.cutDepth(context))
                .real("LEAST_OVERLAP", Overlap.LEAST_OVERLAP)
                .flag("MEAN_FLUXES", context.environment().coupling().meanFluxes())
                .exact("WATER_SHARE", DragImpulses.waterShare(context.environment()))
                .flag("STRUCTURES", !setup.structures().isEmpty())
                .real("ENCLOSED_SHARE", StructureContact.ENCLOSED_SHARE)
                .exact("FORCE_UNIT", StructureLoads.forceUnit(context))
                .exact("TORQUE_UNIT", StructureLoads.torqueUnit(context))
                .flag("LAND", !setup.land().isEmpty())
                .real("FREE_DEPTH", Penetration.FREE_DEPTH)
                .real("FACE_SHARE", Penetration.FACE_SHARE)
                .real("BLEND_AREA", Penetration.BLEND_AREA)
                .real("ENGULFED_SHARE", PairForces.ENGULFED_SHARE)
                .exact("LONGEST_TRAVEL", context.longestTravel())
                .exact("SPEED_LIMIT", context.speedLimit())
                .exact("STABILITY_LIMIT", Motion.STABILITY_LIMIT);
        defineContacts(constants, context);
        defineBonds(constants, BondLaw.of(context));
        return constants;
    }

    private static void defineContacts(Constants constants, DemContext context) {
        DemParameters parameters = context.parameters();
        DemParameters.Ridges ridges = parameters.ridges();
        DemParameters.Strength limit = ridges.limit().orElse(new DemParameters.Strength(0, 0));
        constants
                .ordinals("LAW_", DemParameters.Law.values())
                .integer("LAW", parameters.law().ordinal())
                .real("STIFFNESS", parameters.stiffness())
                .real("DAMPING", parameters.damping())
                .flag("LIMITING", context.limitedStep().isPresent())
                .real("LIMITED_STEP", context.limitedStep().orElse(0))
                .real("STABLE_SUM", ContactLimiter.STABLE_SUM)
                .real("LEAST_DAMPING", ContactLimiter.LEAST_DAMPING)
                .real("EXPONENT", parameters.exponent())
                .real("FRICTION", parameters.friction())
                .real("SHEAR_STIFFNESS", new ContactLaw(context).shearStiffness())
                .real("SHEAR_DEPTH", ContactLaw.SHEAR_DEPTH)
                .real("RIDGE_STRENGTH", ridges.strength())
                .real("HARDENING", ridges.hardening().fixed())
                .real("HARDENING_PER_THICKNESS", ridges.hardening().scaled())
                .flag("LIMITED", ridges.limit().isPresent())
                .real("LIMIT", limit.fixed())
                .real("LIMIT_PER_ROOT_THICKNESS", limit.scaled())
                .real("JAM_DEPTH", ContactLaw.JAM_DEPTH)
                .real("OVERLOAD", Ridging.OVERLOAD)
                .real("MOST_REMOVED", Ridging.MOST_REMOVED)
                .real("MOST_SLENDERNESS", Ridging.MOST_SLENDERNESS)
                .exact("SHORTEST_EDGE", Reshaping.SHORTEST_EDGE);
    }

    /** Without bonds their code is compiled but never reached, and any numbers will do. */
    private static void defineBonds(Constants constants, Optional<BondLaw> given) {
        BondLaw law = given.orElse(
                new BondLaw(new DemParameters.Bonds(1, 1, 1, 1, false, OptionalDouble.empty(), 1), 1, 1, 1, 1));
        DemParameters.Bonds bonds = law.bonds();
        constants
                .flag("BONDS", given.isPresent())
                .flag("LANDFAST", bonds.landfast())
                .flag("REFREEZING", bonds.freezeTime().isPresent())
                .real("NORMAL_MODULUS", law.normalModulus())
                .real("SHEAR_MODULUS", law.shearModulus())
                .real("BOND_RELAXATION", law.relaxation())
                .real("LONGEST_STRETCH", law.longestStretch())
                .real("SHORTEST_BOND", BondLaw.SHORTEST_BOND)
                .real("TENSILE_STRENGTH", bonds.tensileStrength())
                .real("COHESION", bonds.cohesion())
                .real("BOND_FRICTION", bonds.friction())
                .real("FREEZE_SPEED", bonds.freezeSpeed())
                .exact("FREEZE_TIME", bonds.freezeTime().orElse(0));
    }
}
