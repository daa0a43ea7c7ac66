package org.nilas.dem.neighbor;

import org.nilas.dem.body.Body;
import org.nilas.geometry.Vector;

/**
 * A floe and a body of higher id, at some row of the neighbour list, as a reference method reads them. Kernels:
 * kernels/dem/contact/kinematics.cl.
 */
public record Pair(int row, Body first, Body second) {
    /** The lesser of the two, m. */
    public double size() {
        return Math.min(first.size(), second.size());
    }

    /** The lesser of the two, m. */
    public double thickness() {
        return Math.min(first.thickness(), second.thickness());
    }

    /** The lesser of the two, m. */
    public double ridgingIce() {
        return Math.min(first.ridgingIce(), second.ridgingIce());
    }

    /** From the second centroid to the first. It is zero for a still body, since it must not matter which piece stands for that. */
    public Vector lever() {
        return second.isStill() ? Vector.ZERO : first.offsetFrom(second);
    }

    /** The velocity of the first body relative to the second at a point, which is given from the first's centroid. */
    public Vector relativeVelocity(Vector point) {
        return first.velocity()
                .minus(second.velocity())
                .plus(point.perpendicular().times(first.spin()))
                .minus(point.plus(lever()).perpendicular().times(second.spin()));
    }
}
