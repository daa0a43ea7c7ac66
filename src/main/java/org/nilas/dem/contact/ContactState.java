package org.nilas.dem.contact;

/** What a contact keeps from step to step, for as long as it lasts. Kernels: kernels/dem/contact/state.cl. */
public final class ContactState {
    /** The friction spring's force over the root of its stiffness, √J. */
    public double slip;

    /** The depth at which the pressure is zero, m. */
    public double restDepth;

    /** Under the ratchet law, the depth ridged so far (m); under Hopkins's, q − k_r (Pa). */
    public double ridge;

    /** The greatest that either floe has had since they touched, for {@link ContactLimiter}. */
    public double overload;
}
