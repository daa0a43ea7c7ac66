package org.nilas.dem.neighbor;

import java.util.List;
import org.nilas.dem.body.Body;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Vector;

/**
 * Gilbert, Johnson and Keerthi's distance test, on the convex hulls of two bodies or of some of their parts. Kernels:
 * kernels/dem/neighbor/gjk.cl.
 */
public final class Gjk {
    public static final int ITERATIONS = 16;

    /** Some parts of a body, and its heading. */
    public record Hull(List<ConvexPolygon> parts, Vector heading) {}

    private Gjk() {}

    /** Whether some parts of two bodies may lie within a distance of each other. Parts that ridging has emptied are near nothing. */
    static boolean mayBeWithin(
            Body a, List<ConvexPolygon> ownParts, Body b, List<ConvexPolygon> otherParts, double distance) {
        return !ownParts.stream().allMatch(ConvexPolygon::isEmpty)
                && !otherParts.stream().allMatch(ConvexPolygon::isEmpty)
                && mayBeWithin(
                        new Hull(ownParts, a.heading()), new Hull(otherParts, b.heading()), a.offsetFrom(b), distance);
    }

    /**
     * Whether the hulls may lie within a distance of each other. "No" is always proved, by a separating direction.
     *
     * @param offset from the centroid of b to that of a
     */
    public static boolean mayBeWithin(Hull a, Hull b, Vector offset, double distance) {
        // A segment in the set of differences a − b, and its point nearest the origin.
        Vector first = offset.plus(support(a, offset.times(-1))).minus(support(b, offset));
        Vector second = first;
        Vector nearest = first;
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            double gap = nearest.length();
            if (gap <= distance) {
                return true;
            }
            Vector extreme = offset.plus(support(a, nearest.times(-1))).minus(support(b, nearest));
            if (extreme.dot(nearest) > distance * gap) {
                return false;
            }

            double side = first.cross(second);
            if (side * second.cross(extreme) > 0 && side * extreme.cross(first) > 0) {
                return true;
            }
            Vector viaFirst = nearestToOrigin(first, extreme);
            Vector viaSecond = nearestToOrigin(second, extreme);
            boolean keepFirst = viaFirst.dot(viaFirst) < viaSecond.dot(viaSecond);
            first = keepFirst ? first : second;
            second = extreme;
            nearest = keepFirst ? viaFirst : viaSecond;
        }
        return true;
    }

    /** The corner of a body that lies farthest along a direction, both in the domain's axes. */
    private static Vector support(Hull hull, Vector direction) {
        Vector along = direction.unrotate(hull.heading());
        Vector best = Vector.ZERO;
        double farthest = Double.NEGATIVE_INFINITY;
        for (ConvexPolygon part : hull.parts()) {
            for (int index = 0; index < part.size(); index++) {
                double reach = part.corner(index).dot(along);
                if (reach > farthest) {
                    best = part.corner(index);
                    farthest = reach;
                }
            }
        }
        return best.rotate(hull.heading());
    }

    private static Vector nearestToOrigin(Vector from, Vector to) {
        Vector along = to.minus(from);
        double fraction = -from.dot(along) / along.dot(along);
        return fraction > 0 ? from.toward(to, Math.min(fraction, 1)) : from;
    }
}
