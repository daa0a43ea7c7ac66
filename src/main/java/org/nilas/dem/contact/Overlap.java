package org.nilas.dem.contact;

import java.util.List;
import org.nilas.dem.body.Body;
import org.nilas.dem.body.Outlines;
import org.nilas.dem.neighbor.Pair;
import org.nilas.dem.neighbor.PartPairs;
import org.nilas.geometry.Vector;

/**
 * The overlap of two bodies, and how it changes as the first one moves. Kernels: kernels/dem/contact/overlap.cl.
 *
 * <p>The boundary of the overlap of two convex parts is made of the segments of each one's outline that lie inside the
 * other, and everything here is a sum over those segments. A segment P→Q of the first adds (Qy − Py, Px − Qx) to the
 * face and −(|Q − c|² − |P − c|²)/2 to the angle gradient, where c is its body's centroid. All the sums add up over parts.
 *
 * @param face ∂area/∂position, m: the contact's normal times its length
 * @param moment of the overlap's boundary about the first body's centroid, m²
 * @param perimeter of the overlap's boundary, m, with each segment weighed as |Δx| + |Δy|
 * @param area m²
 * @param angleGradient ∂area/∂angle, m²
 */
public record Overlap(Vector face, Vector moment, double perimeter, double area, double angleGradient) {
    public static final Overlap NONE = new Overlap(Vector.ZERO, Vector.ZERO, 0, 0, 0);

    /** An overlap below this share of the smaller body's area is rounding, as along the shared edges of a pack. */
    public static final double LEAST_OVERLAP = 1e-10;

    /** Parallel edges are given this slight tilt, m², so that they cross somewhere like any others. */
    public static final double PARALLEL_FALL = 1e-20;

    private static final ThreadLocal<List<Edges>> SCRATCH =
            ThreadLocal.withInitial(() -> List.of(new Edges(), new Edges()));

    /** The overlap of a pair, with its first body enlarged until the farthest corner has moved by {@code gap}. */
    public static Overlap of(Pair pair, PartPairs partPairs, double gap) {
        Overlap sum = NONE;
        for (int entry = partPairs.start(pair.row()); entry < partPairs.start(pair.row() + 1); entry++) {
            Overlap part = measure(partPairs.at(entry), gap);
            sum = sum.perimeter == 0 ? part : sum.plus(part);
        }
        if (!(sum.area > LEAST_OVERLAP * pair.size() * pair.size()
                && pair.first().isPresent()
                && pair.second().isPresent())) {
            return NONE;
        }
        if (pair.second().isTracked()) {
            double factor = StructureContact.magnification(pair);
            return new Overlap(
                    sum.face.times(factor), sum.moment, sum.perimeter, sum.area * factor, sum.angleGradient * factor);
        }
        return pair.second().isLand() ? Penetration.deepen(sum, pair, partPairs) : sum;
    }

    /** The middle of the overlap, from the first body's centroid. */
    public Vector point() {
        return moment.times(1 / perimeter);
    }

    private Overlap plus(Overlap other) {
        return new Overlap(
                face.plus(other.face),
                moment.plus(other.moment),
                perimeter + other.perimeter,
                area + other.area,
                angleGradient + other.angleGradient);
    }

    /** Works in the second body's axes. */
    private static Overlap measure(PartPairs.PartPair parts, double gap) {
        Body a = parts.first();
        Vector heading = parts.second().heading();
        Vector centre = a.offsetFrom(parts.second()).unrotate(heading);
        Vector turn = (gap == 0 ? a.heading() : a.heading().times(1 + gap / a.radius())).unrotate(heading);
        List<Edges> scratch = SCRATCH.get();
        Edges own = scratch.get(0).load(a.all().outlines, parts.firstPart(), turn, centre);
        Edges other = scratch.get(1).load(a.all().outlines, parts.secondPart(), new Vector(1, 0), Vector.ZERO);
        if (own.count == 0 || other.count == 0 || own.liesBeyondAnEdgeOf(other) || other.liesBeyondAnEdgeOf(own)) {
            return NONE;
        }
        clipEdges(own, other);
        Segments inner = own.sumSegments(centre);
        Segments outer = other.sumSegments(centre);
        double perimeter = inner.perimeter + outer.perimeter;
        if (perimeter == 0) {
            return NONE;
        }
        Vector moment = inner.moment.plus(outer.moment);
        // Rounding leaves the segments not quite closed. Taking the area about their own middle makes that harmless.
        double closing = moment.cross(inner.chord.plus(outer.chord)) / perimeter;
        return new Overlap(
                new Vector(inner.chord.y(), -inner.chord.x()).rotate(heading),
                moment.minus(centre.times(perimeter)).rotate(heading),
                perimeter,
                (inner.swept + outer.swept - closing) / 2,
                -inner.outward);
    }

    /**
     * Narrows every edge of both polygons to its segment inside the other (Cyrus and Beck). Where two edges nearly lie
     * along each other, rounding decides where they cross; one crossing serves both, so their segments still meet.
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

    /** Sums over a polygon's segments, each with its vector s and middle m: s, m × s, (m − centre)·s, weight, weight × m. */
    private record Segments(Vector chord, double swept, double outward, double perimeter, Vector moment) {}

    /** A polygon, and the share of each edge at which it enters and leaves the other polygon. */
    private static final class Edges {
        final double[] x = new double[Outlines.MOST_CORNERS + 1];
        final double[] y = new double[Outlines.MOST_CORNERS + 1];
        final double[] enter = new double[Outlines.MOST_CORNERS];
        final double[] leave = new double[Outlines.MOST_CORNERS];
        int count;

        Edges load(Outlines outlines, int part, Vector turn, Vector move) {
            count = outlines.cornerCount.get(part);
            int first = outlines.rings.first(part);
            for (int index = 0; index < count; index++) {
                Vector corner =
                        outlines.corners.vector(first + index).rotate(turn).plus(move);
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

        Segments sumSegments(Vector centre) {
            Segments sum = new Segments(Vector.ZERO, 0, 0, 0, Vector.ZERO);
            for (int edge = 0; edge < count; edge++) {
                if (leave[edge] > enter[edge]) {
                    Vector along = corner(edge + 1).minus(corner(edge));
                    Vector segment = along.times(leave[edge] - enter[edge]);
                    Vector middle = corner(edge).plus(along.times((enter[edge] + leave[edge]) / 2));
                    double weight = Math.abs(segment.x()) + Math.abs(segment.y());
                    sum = new Segments(
                            sum.chord.plus(segment),
                            sum.swept + middle.cross(segment),
                            sum.outward + middle.minus(centre).dot(segment),
                            sum.perimeter + weight,
                            sum.moment.plus(middle.times(weight)));
                }
            }
            return sum;
        }
    }
}
