package org.nilas.dem;

/** What a contact remembers for as long as it lasts. Twin: kernels/dem/links.cl. */
final class History {
    /** The friction spring's force over the root of its stiffness, √J. */
    double slip;

    /** The depth at which the pressure is zero, m. */
    double rest;

    /** Under the ratchet law, the depth ridged so far (m); under Hopkins's, q − k_r (Pa). */
    double ridge;

    double[] values() {
        return new double[] {slip, rest, ridge};
    }

    void clear() {
        slip = 0;
        rest = 0;
        ridge = 0;
    }
}
