package org.nilas.dem;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Vector;
import org.nilas.neighbors.ReferenceCellList;

/**
 * Finds what lies within a distance of a floe: by the cell list, then bounding circles, then GJK. Twin:
 * kernels/dem/pairs.cl.
 */
record PairFinder(DemSetup scene, double skin) {
    /** The bodies of higher id, in id order. */
    List<Body> neighbors(Body floe, ReferenceCellList<Body> cellList) {
        if (!floe.present || !scene.parameters().contacts()) {
            return List.of();
        }
        return cellList.near(floe).stream()
                .filter(other -> other.id > floe.id && mayTouch(floe, other))
                .sorted(Comparator.comparingInt(other -> other.id))
                .toList();
    }

    /** The pairs of convex parts between a floe and the pieces of one other body. */
    List<Overlap.PartPair> partPairs(Body a, List<Body> pieces) {
        List<Overlap.PartPair> found = new ArrayList<>();
        for (Body b : pieces) {
            for (int own = 0; own < a.parts.size(); own++) {
                for (int other = 0; other < b.parts.size(); other++) {
                    if (a.parts.size() * b.parts.size() == 1
                            || mayBeWithin(a, a.parts.subList(own, own + 1), b, b.parts.subList(other, other + 1))) {
                        found.add(new Overlap.PartPair(own, b, other));
                    }
                }
            }
        }
        return List.copyOf(found);
    }

    private boolean mayTouch(Body a, Body b) {
        double reach = a.radius + b.radius + skin;
        return offsetOf(a, b).dot(offsetOf(a, b)) <= reach * reach && mayBeWithin(a, a.parts, b, b.parts);
    }

    private boolean mayBeWithin(Body a, List<ConvexPolygon> ownParts, Body b, List<ConvexPolygon> otherParts) {
        return !ownParts.stream().allMatch(ConvexPolygon::isEmpty)
                && !otherParts.stream().allMatch(ConvexPolygon::isEmpty)
                && Gjk.mayBeWithin(
                        new Gjk.Hull(ownParts, a.heading), new Gjk.Hull(otherParts, b.heading), offsetOf(a, b), skin);
    }

    private Vector offsetOf(Body a, Body b) {
        return scene.domain().nearestImage(a.position.minus(b.position));
    }
}
