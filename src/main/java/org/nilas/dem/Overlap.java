package org.nilas.dem;

import java.util.List;
import org.nilas.forcing.Domain;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Vector;

/**
 * The overlap of two bodies, and how it changes as the first one moves. Twin: kernels/dem/overlap.cl.
 *
 * <p>The edge of the overlap of two convex parts is made of the stretches of each one's outline that lie inside the
 * other, and everything here is a sum over those stretches. A stretch P→Q of the first adds (Qy − Py, Px − Qx) to the
 * face and −(|Q − c|² − |P − c|²)/2 to the turning, where c is its body's centroid. All the sums add up over parts.
 *
 * @param face ∂area/∂position, m: the contact's normal times its length
 * @param moment of the overlap's edge about the first body's centroid, m²
 * @param girth of the overlap's edge, m, with each stretch weighed as |Δx| + |Δy|
 * @param area m²
 * @param turning ∂area/∂angle, m²
 */
record Overlap(Vector face, Vector moment, double girth, double area, double turning) {
    static final Overlap NONE = new Overlap(Vector.ZERO, Vector.ZERO, 0, 0, 0);

    /** An overlap below this share of the smaller body's area is rounding, as along the shared edges of a pack. */
    static final double LEAST_OVERLAP = 1e-10;

    /** Parallel edges are given this slight tilt, m², so that they cross somewhere like any others. */
    static final double PARALLEL_FALL = 1e-20;

    private static final ThreadLocal<List<Edges>> SCRATCH =
            ThreadLocal.withInitial(() -> List.of(new Edges(), new Edges()));

    /** A part of a floe and a part of another body, by their places in those bodies' lists. */
    record PartPair(int ownPart, Body other, int otherPart) {}

    /** The overlap of {@code a}, enlarged until its farthest corner has moved by {@code gap}, with one other body. */
    static Overlap of(Domain domain, Body a, List<PartPair> partPairs, double size, double gap) {
        Overlap sum = NONE;
        for (int index = 0; index < partPairs.size(); index++) {
            Overlap part = measure(domain, a, partPairs.get(index), gap);
            sum = sum.girth == 0 ? part : sum.plus(part);
        }
        return sum.beyondRounding(size);
    }

    Overlap beyondRounding(double size) {
        return area <= LEAST_OVERLAP * size * size ? NONE : this;
    }

    /** The middle of the overlap, from the first body's centroid. */
    Vector point() {
        return moment.times(1 / girth);
    }

    Overlap plus(Overlap other) {
        return new Overlap(
                face.plus(other.face),
                moment.plus(other.moment),
                girth + other.girth,
                area + other.area,
                turning + other.turning);
    }

    /** Works in the second body's axes. */
    private static Overlap measure(Domain domain, Body a, PartPair parts, double gap) {
        Body b = parts.other();
        ConvexPolygon ownPart = a.parts.get(parts.ownPart());
        ConvexPolygon otherPart = b.parts.get(parts.otherPart());
        if (ownPart.isEmpty() || otherPart.isEmpty()) {
            return NONE;
        }
        Vector centre = domain.nearestImage(a.position.minus(b.position)).unrotate(b.heading);
        Vector turn = a.heading.times(1 + gap / a.radius).unrotate(b.heading);
        List<Edges> scratch = SCRATCH.get();
        Edges own = scratch.get(0).load(ownPart, turn, centre);
        Edges other = scratch.get(1).load(otherPart, new Vector(1, 0), Vector.ZERO);
        if (own.liesBeyondAnEdgeOf(other) || other.liesBeyondAnEdgeOf(own)) {
            return NONE;
        }
        clipEdges(own, other);
        Stretches inner = own.sumStretches(centre);
        Stretches outer = other.sumStretches(centre);
        double girth = inner.girth + outer.girth;
        if (girth == 0) {
            return NONE;
        }
        Vector moment = inner.moment.plus(outer.moment);
        // Rounding leaves the stretches not quite closed. Taking the area about their own middle makes that harmless.
        double closing = moment.cross(inner.chord.plus(outer.chord)) / girth;
        return new Overlap(
                new Vector(inner.chord.y(), -inner.chord.x()).rotate(b.heading),
                moment.minus(centre.times(girth)).rotate(b.heading),
                girth,
                (inner.swept + outer.swept - closing) / 2,
                -inner.outward);
    }

    /**
     * Narrows every edge of both polygons to its stretch inside the other (Cyrus and Beck). Where two edges nearly lie
     * along each other, rounding decides where they cross; one crossing serves both, so their stretches still meet.
     */
    private static void clipEdges(Edges own, Edges other) {
        for (int side = 0; side < other.count; side++) {
            Vector start = other.corner(side);
            Vector along = other.corner(side + 1).minus(start);
            Vector perLength = along.times(1 / along.dot(along));
            double enter = 0;
            double leave = 1;
            double fromLeft = along.cross(own.corner(0).minus(start));
            double fromShare = perLength.dot(own.corner(0).minus(start));
            for (int edge = 0; edge < own.count; edge++) {
                double toLeft = along.cross(own.corner(edge + 1).minus(start));
                double toShare = perLength.dot(own.corner(edge + 1).minus(start));
                double fall = fromLeft == toLeft ? PARALLEL_FALL : fromLeft - toLeft;
                double ownShare = fromLeft / fall;
                double otherShare = fromShare + (toShare - fromShare) * ownShare;
                if (fall > 0) {
                    own.leave[edge] = Math.min(ownShare, own.leave[edge]);
                    enter = Math.max(otherShare, enter);
                } else {
                    own.enter[edge] = Math.max(ownShare, own.enter[edge]);
                    leave = Math.min(otherShare, leave);
                }
                fromLeft = toLeft;
                fromShare = toShare;
            }
            other.enter[side] = enter;
            other.leave[side] = leave;
        }
    }

    /** Sums over a polygon's stretches, each with its vector s and middle m: s, m × s, (m − centre)·s, weight, weight × m. */
    private record Stretches(Vector chord, double swept, double outward, double girth, Vector moment) {}

    /** A polygon, and the share of each edge at which it enters and leaves the other polygon. */
    private static final class Edges {
        final double[] x = new double[Body.MOST_CORNERS + 1];
        final double[] y = new double[Body.MOST_CORNERS + 1];
        final double[] enter = new double[Body.MOST_CORNERS];
        final double[] leave = new double[Body.MOST_CORNERS];
        int count;

        Edges load(ConvexPolygon polygon, Vector turn, Vector move) {
            count = polygon.size();
            for (int index = 0; index < count; index++) {
                Vector corner = polygon.corner(index).rotate(turn).plus(move);
                x[index] = corner.x();
                y[index] = corner.y();
                enter[index] = 0;
                leave[index] = 1;
            }
            x[count] = x[0];
            y[count] = y[0];
            return this;
        }

        Vector corner(int index) {
            return new Vector(x[index], y[index]);
        }

        /** A short cut for the many pairs that are near but apart. */
        boolean liesBeyondAnEdgeOf(Edges other) {
            for (int side = 0; side < other.count; side++) {
                Vector along = other.corner(side + 1).minus(other.corner(side));
                int beyond = 0;
                while (beyond < count && along.cross(corner(beyond).minus(other.corner(side))) < 0) {
                    beyond++;
                }
                if (beyond == count) {
                    return true;
                }
            }
            return false;
        }

        Stretches sumStretches(Vector centre) {
            Stretches sum = new Stretches(Vector.ZERO, 0, 0, 0, Vector.ZERO);
            for (int edge = 0; edge < count; edge++) {
                if (leave[edge] > enter[edge]) {
                    Vector along = corner(edge + 1).minus(corner(edge));
                    Vector stretch = along.times(leave[edge] - enter[edge]);
                    Vector middle = corner(edge).plus(along.times((enter[edge] + leave[edge]) / 2));
                    double weight = Math.abs(stretch.x()) + Math.abs(stretch.y());
                    sum = new Stretches(
                            sum.chord.plus(stretch),
                            sum.swept + middle.cross(stretch),
                            sum.outward + middle.minus(centre).dot(stretch),
                            sum.girth + weight,
                            sum.moment.plus(middle.times(weight)));
                }
            }
            return sum;
        }
    }
}
