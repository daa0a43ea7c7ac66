package org.nilas.dem;

import org.nilas.geometry.Vector;

/**
 * What a pair of bodies does to each other. Twin: kernels/dem/links.cl.
 *
 * @param force on the first body, N; the second takes the opposite
 * @param burden K Δt² + 2 C Δt, kg: what the time step has to bear
 * @param point the contact's centre, from the first body's centroid, m
 * @param face the normal, toward the second body, times the length, m
 * @param depth δ, m
 * @param energy elastic, J
 */
record Push(
        Vector force,
        double firstTorque,
        double secondTorque,
        double burden,
        Vector point,
        Vector face,
        double depth,
        double energy,
        Kind kind) {
    static final Push NONE = new Push(Vector.ZERO, 0, 0, 0, Vector.ZERO, Vector.ZERO, 0, 0, Kind.NONE);

    /** How the bodies are linked. */
    enum Kind {
        NONE,
        CONTACT,
        RIDGE,
        JOINT
    }
}
