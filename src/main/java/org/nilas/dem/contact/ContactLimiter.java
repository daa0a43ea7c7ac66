package org.nilas.dem.contact;

/**
 * Keeps the few floes stable whose contacts are too stiff for the step. Kernel: kernels/dem/contact/law.cl.
 *
 * <p>A floe's overload is the sum of its contacts' stability numbers, over {@link #STABLE_SUM} times its mass. A contact keeps the
 * greatest overload that either floe has had since they touched, and divides its own number by that. Its damping gives way first,
 * and then its stiffness. Both only fall while the contact lasts, so this makes no energy, and both floes feel the same force.
 *
 * @param step s
 * @param damping η, Pa s/m
 */
public record ContactLimiter(double step, double damping) {
    /** Leapfrog allows 4 for a floe between fixed neighbours, and half of that if they move against it. */
    public static final double STABLE_SUM = 2;

    /** The share of its damping that a contact keeps before it is softened. */
    public static final double LEAST_DAMPING = 0.25;

    /** The share of its stiffness that a contact keeps, and its damping, Pa s/m. */
    public record Limited(double stiffness, double damping) {}

    /** For an elastic slope in Pa/m. */
    public Limited limit(double slope, double overload) {
        double allowed = (slope * step + 2 * damping) / Math.max(overload, 1);
        double stiffness = Math.min(allowed / (slope * step + 2 * LEAST_DAMPING * damping), 1);
        return new Limited(stiffness, (allowed - stiffness * slope * step) / 2);
    }

    /** The overload that a contact of some length would give its smaller floe by itself, which is known at first touch. */
    double ownOverload(double slope, double length, double size, double density) {
        return (slope * step + 2 * damping) * step * (length * length) / (STABLE_SUM * density * (size * size * size));
    }
}
