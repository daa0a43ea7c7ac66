package org.nilas.casefile;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleSupplier;
import org.nilas.casefile.toml.Range;
import org.nilas.casefile.toml.Section;
import org.nilas.dem.body.DemParameters;
import org.nilas.forcing.Domain;
import org.nilas.units.Dimension;

/** Reads [dem] and [dem.bonds]. docs/floes.md gives the source of each default. */
final class DemSection {
    private static final double YOUNGS_MODULUS = 3e7;
    private static final double DAMPING_RATIO = 0.26;
    private static final double RIDGE_STRENGTH = 26_126;
    private static final double HARDENING_PER_THICKNESS = 928;
    private static final double LIMIT_PER_ROOT_THICKNESS = 60_000;
    private static final double SPLIT_COHESION = 15_000;
    private static final double TENSILE_STRENGTH = 30_000;
    private static final double GAP_FRACTION = 1e-3;

    private DemSection() {}

    /** {@code size} is the square root of the mean floe area, m. */
    static DemParameters read(CaseContext context, double size, boolean freezes) {
        Section section = context.root().section("dem");
        double density = IceSection.density(context);
        DemParameters.Law law = section.choice("law", DemParameters.Law.RATCHET);
        boolean contacts = section.flag("contacts", true);
        double modulus = section.number("youngs_modulus", Dimension.PRESSURE, Range.POSITIVE, YOUNGS_MODULUS);
        double poisson = section.number("poisson_ratio", Dimension.NUMBER, Range.between(0, 0.49), 0.3);
        double stiffness = section.number("stiffness", Dimension.STIFFNESS, Range.POSITIVE, modulus / size);
        // Two squares that meet face-on are critically damped at η = √(2 k_ne ρ ℓ).
        double damping = section.number(
                "damping",
                Dimension.DAMPING,
                Range.NOT_NEGATIVE,
                DAMPING_RATIO * Math.sqrt(2 * stiffness * density * size));
        double exponent = section.number("exponent", Dimension.NUMBER, Range.between(1, 10), 2);
        if (exponent == 1 && damping == 0 && law == DemParameters.Law.RATCHET) {
            throw section.problem(
                    "exponent",
                    "is 1 and there is no damping, which leaves the ratchet nothing to slide against. Use law = \"viscoelastic\".");
        }
        double friction = section.number("friction", Dimension.NUMBER, Range.NOT_NEGATIVE, 0.3);
        DemParameters.Ridges ridges = ridges(section);
        Optional<DemParameters.Bonds> bonds =
                section.has("bonds") ? Optional.of(bonds(section.section("bonds"), size)) : Optional.empty();
        return new DemParameters(
                density,
                contacts,
                law,
                section.choice("initial_overlap", DemParameters.InitialOverlap.REST),
                stiffness,
                damping,
                exponent,
                friction,
                modulus,
                poisson,
                ridges,
                bonds,
                section.flag("splitting", false)
                        ? OptionalDouble.of(
                                section.number("split_cohesion", Dimension.PRESSURE, Range.POSITIVE, SPLIT_COHESION))
                        : OptionalDouble.empty(),
                freezes
                        && context.domain().boundary() == Domain.Boundary.OPEN
                        && section.flag("inflow", !context.root().section("ice").has("floes")),
                context.seed(),
                context.geostrophic());
    }

    /** The ridging limit is off by default if the case sets its own strength or hardening. */
    private static DemParameters.Ridges ridges(Section section) {
        double strength = section.number("ridge_strength", Dimension.PRESSURE, Range.POSITIVE, RIDGE_STRENGTH);
        DemParameters.Strength hardening =
                strength(section, "ridge_hardening", Dimension.STIFFNESS, () -> HARDENING_PER_THICKNESS);
        boolean unlimited =
                section.isWord("ridge_limit", "none", hardening.scaled() == 0 || strength != RIDGE_STRENGTH);
        return new DemParameters.Ridges(
                strength,
                hardening,
                unlimited
                        ? Optional.empty()
                        : Optional.of(strength(
                                section,
                                "ridge_limit",
                                Dimension.PRESSURE,
                                () -> section.number(
                                        "ridge_limit_at_1m",
                                        Dimension.PRESSURE,
                                        Range.POSITIVE,
                                        LIMIT_PER_ROOT_THICKNESS))));
    }

    private static DemParameters.Strength strength(
            Section section, String key, Dimension dimension, DoubleSupplier scaled) {
        return section.isWord(key, "auto", true)
                ? new DemParameters.Strength(0, scaled.getAsDouble())
                : new DemParameters.Strength(
                        section.number(key, dimension, Range.NOT_NEGATIVE).orElseThrow(), 0);
    }

    private static DemParameters.Bonds bonds(Section section, double size) {
        double tensile = section.number("tensile_strength", Dimension.PRESSURE, Range.POSITIVE, TENSILE_STRENGTH);
        return new DemParameters.Bonds(
                tensile,
                section.number("cohesion", Dimension.PRESSURE, Range.POSITIVE, 2 * tensile),
                section.number("friction", Dimension.NUMBER, Range.NOT_NEGATIVE, 0.3),
                section.number(
                        "gap",
                        Dimension.LENGTH,
                        Range.between(GAP_FRACTION / 10 * size, DemParameters.Bonds.WIDEST_GAP * size),
                        GAP_FRACTION * size),
                section.flag("landfast", true),
                section.numberOr("never", "freeze_time", Dimension.TIME, Range.POSITIVE),
                section.number("freeze_speed", Dimension.SPEED, Range.POSITIVE, 1e-3));
    }
}
