package org.nilas.dem.ridging;

import java.util.List;
import org.nilas.dem.contact.ContactForce;
import org.nilas.dem.neighbor.Pair;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Moments;
import org.nilas.geometry.Vector;

/** A line in a floe's axes. What lies beyond it along the normal is cut off, and a zero normal cuts nothing. */
record Cut(Vector point, Vector normal) {
    static final Cut NONE = new Cut(Vector.ZERO, Vector.ZERO);

    /** The cut along a contact through its middle, for the first or second body of the pair. */
    static Cut through(Pair pair, ContactForce contact, boolean second) {
        Vector heading = (second ? pair.second() : pair.first()).heading();
        return second
                ? new Cut(
                        contact.point().plus(pair.lever()).unrotate(heading),
                        contact.face().times(-1).unrotate(heading))
                : new Cut(contact.point().unrotate(heading), contact.face().unrotate(heading));
    }

    boolean isNone() {
        return normal.dot(normal) == 0;
    }

    boolean removes(Vector end) {
        return end.minus(point).dot(normal) > 0;
    }

    /** What is left of a part. */
    ConvexPolygon apply(ConvexPolygon part) {
        return part.cut(point, normal);
    }

    Moments momentsAfter(List<ConvexPolygon> parts) {
        Moments sum = Moments.NONE;
        for (ConvexPolygon part : parts) {
            sum = sum.plus(apply(part));
        }
        return sum;
    }
}
