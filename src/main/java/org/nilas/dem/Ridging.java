package org.nilas.dem;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.nilas.forcing.Domain;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Moments;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;

/**
 * Cuts deep plastic overlap out of a floe's outline, and piles its ice on the rest. Twin: kernels/dem/ridging.cl.
 *
 * <p>The cut runs along the contact through the overlap's middle, so convex parts stay convex. The floe keeps its mass,
 * its velocity, and its angular momentum about its centroid.
 */
final class Ridging {
    /** Plastic depth is cut once it passes this share of the smaller floe's size. */
    static final double CUT_DEPTH = 0.02;

    /** A cut may remove this many times the overlap's area. */
    static final double MOST_REMOVED = 4;

    /** A cut may not leave a floe more slender than a rectangle of about 4 to 1, unless it already is. */
    static final double MOST_SLENDERNESS = 0.35;

    /** As a share of the floe's size. */
    static final double SHORTEST_EDGE = 1e-3;

    /** A line in a floe's axes, and what lies beyond it along the normal is cut off. */
    record Cut(Vector point, Vector normal) {
        static final Cut NONE = new Cut(Vector.ZERO, Vector.ZERO);

        boolean isNone() {
            return normal.dot(normal) == 0;
        }

        boolean removes(Vector end) {
            return end.minus(point).dot(normal) > 0;
        }
    }

    private Ridging() {}

    /** From cuts by floe id. */
    static Cut cutOf(Body body, List<Cut> cuts) {
        return body.fixed ? Cut.NONE : cuts.get(body.id);
    }

    private static Moments momentsAfter(Body floe, Cut cut) {
        Moments sum = Moments.NONE;
        for (ConvexPolygon part : floe.parts) {
            sum = sum.plus(part.cut(cut.point(), cut.normal()));
        }
        return sum;
    }

    /** A floe of one part can give up a corner for a new one. Among several parts that would open a crack along a seam. */
    private static boolean hasRoom(Body floe, Cut cut) {
        return floe.parts.size() == 1
                || IntStream.range(0, floe.parts.size())
                        .allMatch(part -> floe.parts
                                        .get(part)
                                        .cut(cut.point(), cut.normal())
                                        .size()
                                <= floe.rooms[part]);
    }

    /** The cut through a contact's middle, for the first or second body of the pair. */
    private static Cut cutThrough(Pair pair, boolean second) {
        Push push = pair.push;
        return second
                ? new Cut(
                        push.point().plus(pair.lever()).unrotate(pair.second.heading),
                        push.face().times(-1).unrotate(pair.second.heading))
                : new Cut(push.point().unrotate(pair.first.heading), push.face().unrotate(pair.first.heading));
    }

    /** The volume that a cut would move, or infinity where it is not allowed. */
    private static double costOf(Body body, Cut cut, double overlapArea) {
        if (body.fixed) {
            return Double.POSITIVE_INFINITY;
        }
        Moments before = momentsAfter(body, Cut.NONE);
        Moments after = momentsAfter(body, cut);
        double removed = before.area() - after.area();
        boolean allowed = removed > 0
                && removed <= MOST_REMOVED * overlapArea
                && after.area() >= body.leastArea
                && hasRoom(body, cut)
                && after.slenderness() <= Math.max(before.slenderness(), MOST_SLENDERNESS);
        return allowed ? removed * body.thickness : Double.POSITIVE_INFINITY;
    }

    /** A floe takes the deepest of the ridges in which it is the cheaper one to cut. */
    static Cut planCut(Body floe) {
        Cut chosen = Cut.NONE;
        double deepest = 0;
        for (List<Pair> pairs : List.of(floe.incoming, floe.owned)) {
            for (Pair pair : pairs) {
                double plastic = Math.min(pair.history.rest, pair.push.depth());
                if (plastic <= Math.max(CUT_DEPTH * pair.size(), deepest)) {
                    continue;
                }
                double firstCost = costOf(pair.first, cutThrough(pair, false), pair.push.depth() * pair.size());
                double secondCost = costOf(pair.second, cutThrough(pair, true), pair.push.depth() * pair.size());
                boolean second = pair.first.id != floe.id;
                if (second ? secondCost < firstCost : firstCost <= secondCost && Double.isFinite(firstCost)) {
                    chosen = cutThrough(pair, second);
                    deepest = plastic;
                }
            }
        }
        return chosen;
    }

    private static void dropFlattestCorner(List<Vector> ring) {
        int flattest = 0;
        double smallest = Double.POSITIVE_INFINITY;
        for (int index = 0; index < ring.size(); index++) {
            Vector before = ring.get((index + ring.size() - 1) % ring.size());
            double twiceArea = ring.get(index)
                    .minus(before)
                    .cross(ring.get((index + 1) % ring.size()).minus(before));
            flattest = twiceArea < smallest ? index : flattest;
            smallest = Math.min(twiceArea, smallest);
        }
        ring.remove(flattest);
    }

    private static boolean isCrowded(List<Vector> ring, double size) {
        return IntStream.range(0, ring.size())
                .anyMatch(index -> ring.get((index + 1) % ring.size())
                                .minus(ring.get(index))
                                .length()
                        < SHORTEST_EDGE * size);
    }

    /** Drops corners that have no room or crowd each other, since the direction of a very short edge is mostly rounding. */
    private static ConvexPolygon tidy(ConvexPolygon part, int room, double size) {
        List<Vector> ring = new ArrayList<>(part.corners());
        while (ring.size() > room || (ring.size() > 3 && isCrowded(ring, size))) {
            dropFlattestCorner(ring);
        }
        return ConvexPolygon.of(ring.size() < 3 || isCrowded(ring, size) ? List.of() : ring);
    }

    /** Returns the cut in the floe's first axes, in which the ends of its joints are kept. */
    static Cut cutFloe(Body floe, Cut cut, Domain domain) {
        if (cut.isNone()) {
            return cut;
        }
        List<ConvexPolygon> parts = new ArrayList<>();
        for (ConvexPolygon part : floe.parts) {
            ConvexPolygon left = part.cut(cut.point(), cut.normal());
            parts.add(left.equals(part) ? part : tidy(left, floe.rooms[parts.size()], floe.size));
        }
        Moments moments = new Outline(parts).moments();

        Vector centroid = moments.centroid();
        floe.parts = new Outline(parts).map(corner -> corner.minus(centroid)).parts();
        floe.spin *= floe.gyration() / moments.gyration();
        floe.thickness *= floe.size * floe.size / moments.area();
        floe.size = Math.sqrt(moments.area());
        floe.radius = floe.outline().radius();
        floe.firstArm = moments.firstArm();
        floe.secondArm = moments.secondArm();
        floe.position = domain.wrap(floe.position.plus(centroid.rotate(floe.heading)));
        Cut inFirstAxes = new Cut(cut.point().plus(floe.shift), cut.normal());
        floe.shift = floe.shift.plus(centroid);
        return inFirstAxes;
    }

    /**
     * Takes what was cut away out of a contact's plastic depth, which leaves its pressure as it was, and breaks the joint
     * ends that went with it.
     */
    static void settlePair(Pair pair, List<Cut> cuts) {
        Cut first = cutOf(pair.first, cuts);
        Cut second = cutOf(pair.second, cuts);
        if (pair.push.kind() == Push.Kind.NONE || (first.isNone() && second.isNone())) {
            return;
        }
        Joint joint = pair.joint;
        if (joint != null && joint.span > 0) {
            for (int end = 0; end < 2; end++) {
                joint.holding[end] &= !first.removes(joint.firstEnd[end]) && !second.removes(joint.secondEnd[end]);
            }
        } else if (pair.history.rest > 0) {
            pair.history.rest = Math.max(pair.history.rest + pair.overlap.area() / pair.size() - pair.push.depth(), 0);
        }
    }
}
