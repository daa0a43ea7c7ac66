package org.nilas.dem.body;

import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The material of the floes. {@code ContactLaw} and {@code BondLaw} give the equations.
 *
 * @param density kg/m³
 * @param contacts false lets floes pass through each other and through land
 * @param stiffness k_ne, Pa/m
 * @param damping η, Pa s/m
 * @param youngsModulus Pa
 * @param splitCohesion of the Mohr-Coulomb envelope outside which a floe splits, Pa; empty for never
 * @param inflow whether floes come in through open sides
 * @param seed of the floes that are born
 * @param geostrophic whether the sea surface tilts to balance the Coriolis force on the current
 */
public record DemParameters(
        double density,
        boolean contacts,
        Law law,
        InitialOverlap initialOverlap,
        double stiffness,
        double damping,
        double exponent,
        double friction,
        double youngsModulus,
        double poissonRatio,
        Ridges ridges,
        Optional<Bonds> bonds,
        OptionalDouble splitCohesion,
        boolean inflow,
        long seed,
        boolean geostrophic) {

    /** How pressure follows from overlap. */
    public enum Law {
        VISCOELASTIC,
        HOPKINS,
        RATCHET
    }

    /** What floes do that overlap at the start. */
    public enum InitialOverlap {
        /** They bear no load until they are pressed further. */
        REST,
        /** They push apart, as if they had been pressed that far. */
        PUSH
    }

    /** A strength that is {@code fixed + scaled × f(thickness)}; its user says what f is. */
    public record Strength(double fixed, double scaled) {}

    /**
     * The plastic part of the laws.
     *
     * @param strength k_r, Pa
     * @param hardening k_np, Pa/m, with f(h) = h
     * @param limit the pressure at which a ridge stops hardening, Pa, with f(h) = √h
     */
    public record Ridges(double strength, Strength hardening, Optional<Strength> limit) {}

    /**
     * Frozen bonds.
     *
     * @param tensileStrength Pa
     * @param cohesion Pa
     * @param friction tan θ
     * @param gap how near two faces must be at the start to be frozen together, m
     * @param landfast whether floes freeze to the coast
     * @param freezeTime how long a contact must be still to freeze, s; absent for never
     * @param freezeSpeed the relative speed below which a contact is still, m/s
     */
    public record Bonds(
            double tensileStrength,
            double cohesion,
            double friction,
            double gap,
            boolean landfast,
            OptionalDouble freezeTime,
            double freezeSpeed) {
        /** The widest gap, as a share of the typical floe's size: a bonded pair must stay in the list of pairs. */
        public static final double WIDEST_GAP = DemContext.SKIN / 2;
    }

    /** G / E. */
    public double shearRatio() {
        return 1 / (2 * (1 + poissonRatio));
    }
}
