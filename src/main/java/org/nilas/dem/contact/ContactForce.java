package org.nilas.dem.contact;

import org.nilas.geometry.Vector;

/**
 * What two bodies do to each other, through a contact or a bond. Kernels: kernels/dem/contact/state.cl.
 *
 * @param force on the first body, N; the second takes the opposite
 * @param stabilityNumber K Δt² + 2 C Δt for its stiffness K and damping C, kg. Over a floe's mass, it says whether Δt is stable
 * @param point the contact's centre, from the first body's centroid, m
 * @param face the normal, toward the second body, times the length, m
 * @param depth δ, m
 * @param energy elastic, J
 */
public record ContactForce(
        Vector force,
        double firstTorque,
        double secondTorque,
        double stabilityNumber,
        Vector point,
        Vector face,
        double depth,
        double energy,
        Kind kind) {
    public static final ContactForce NONE =
            new ContactForce(Vector.ZERO, 0, 0, 0, Vector.ZERO, Vector.ZERO, 0, 0, Kind.NONE);

    /** How the bodies are linked. */
    public enum Kind {
        NONE,
        CONTACT,
        RIDGE,
        BOND
    }
}
