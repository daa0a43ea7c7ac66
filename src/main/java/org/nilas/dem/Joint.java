package org.nilas.dem;

import java.util.Optional;
import org.nilas.geometry.Vector;

/** The state of a frozen joint, or of the wait for one. Twin: kernels/dem/links.cl. */
final class Joint {
    /** The two ends of the face, in the first floe's first axes. */
    final Vector[] firstEnd = {Vector.ZERO, Vector.ZERO};

    /** The same in the second floe's, or on the map for land. */
    final Vector[] secondEnd = {Vector.ZERO, Vector.ZERO};

    final boolean[] holding = new boolean[2];

    /** L, the sum of the centroids' distances to the face, m; 0 when there is no joint. */
    double span;

    /** How long the contact has been still, s. */
    double quiet;

    /** Absent when there is no joint. */
    Optional<Observation.Ends> ends() {
        return span > 0
                ? Optional.of(new Observation.Ends(firstEnd[0], firstEnd[1], secondEnd[0], secondEnd[1]))
                : Optional.empty();
    }
}
