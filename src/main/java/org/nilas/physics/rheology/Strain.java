package org.nilas.physics.rheology;

import org.nilas.geometry.Vector;

/** A velocity gradient, 1/s: ux + vy, ux − vy, uy + vx and vx − uy. */
public record Strain(double divergence, double tension, double shear, double vorticity) {
    /** From the gradients of u and of v. */
    public static Strain of(Vector ofU, Vector ofV) {
        return new Strain(ofU.x() + ofV.y(), ofU.x() - ofV.y(), ofU.y() + ofV.x(), ofV.x() - ofU.y());
    }
}
