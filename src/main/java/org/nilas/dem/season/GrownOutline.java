package org.nilas.dem.season;

import java.util.List;
import org.nilas.dem.body.Body;
import org.nilas.dem.body.DemContext;
import org.nilas.dem.body.Reshaping;
import org.nilas.dem.neighbor.Pair;
import org.nilas.forcing.Domain;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Vector;

/**
 * The outline that a convex floe would have if the leads beside it froze. The floe is enlarged about its centroid, and clipped by a line
 * between it and each neighbour. Both floes of a pair find the same line, midway across their gap, so they do not come to overlap.
 * Kernel: kernels/dem/season/grown_outline.cl.
 */
final class GrownOutline {
    /** Of the search for the line that keeps an overlap's area. */
    static final int ITERATIONS = 3;

    /** Of the search for an outline that gains no more than is allowed. */
    static final int BISECTIONS = 6;

    private final Body floe;
    private final ConvexPolygon old;
    private final int room;
    private ConvexPolygon grown;

    /**
     * The direction along which two parts are farthest apart, and where each ends along it. They overlap if {@code own} is the greater.
     *
     * @param ownFace whether the direction is the normal of one of the first part's edges
     */
    private record Axis(Vector normal, double own, double other, boolean ownFace) {
        double gap() {
            return other - own;
        }

        /** The same for the second part, about its centroid. */
        Axis reversed(Vector offset) {
            double shift = normal.dot(offset);
            return new Axis(normal.times(-1), -other - shift, -own - shift, !ownFace);
        }
    }

    private GrownOutline(Body floe, double factor) {
        this.floe = floe;
        old = floe.parts().get(0);
        room = floe.all().outlines.room(floe.firstPart());
        grown = old.map(corner -> corner.times(factor));
    }

    /** No corner moves by half the skin, so the pairs of a fresh neighbour list are all that can meet. */
    static ConvexPolygon of(Body floe, List<Pair> pairs, double mostGain) {
        DemContext context = floe.all().context;
        double reach = Math.min(
                floe.radius() + context.longestTravel(),
                context.limits().orElseThrow().largestRadius());
        double factor = Math.max(reach / floe.radius(), 1);
        GrownOutline outline = new GrownOutline(floe, factor);
        pairs.forEach(outline::clipByPair);
        if (context.domain().boundary() == Domain.Boundary.OPEN) {
            outline.clipBySides(context.domain().extent());
        }
        return Reshaping.simplify(outline.gainingAtMost(mostGain, factor), outline.room, floe.size());
    }

    private static Axis bestFace(ConvexPolygon part, ConvexPolygon other) {
        Axis best = new Axis(Vector.ZERO, 0, Double.NEGATIVE_INFINITY, true);
        for (int index = 0; index < part.size(); index++) {
            Vector edge = part.nextCorner(index).minus(part.corner(index));
            Vector normal = new Vector(edge.y(), -edge.x()).times(1 / edge.length());
            Axis axis = new Axis(normal, part.corner(index).dot(normal), -other.support(normal.times(-1)), true);
            best = axis.gap() > best.gap() ? axis : best;
        }
        return best;
    }

    private void clipByPair(Pair pair) {
        Vector offset = pair.first().offsetFrom(pair.second());
        boolean owned = pair.first().slot() == floe.slot();
        for (ConvexPolygon first : pair.first()
                .outline()
                .map(corner -> corner.rotate(pair.first().heading()))
                .parts()) {
            for (ConvexPolygon second : pair.second()
                    .outline()
                    .map(corner -> corner.rotate(pair.second().heading()).minus(offset))
                    .parts()) {
                Axis ofFirst = bestFace(first, second);
                Axis ofSecond = bestFace(second, first).reversed(Vector.ZERO);
                Axis axis = ofSecond.gap() > ofFirst.gap() ? ofSecond : ofFirst;
                clipByAxis(owned ? axis : axis.reversed(offset), pair.second().isFree() ? 0.5 : 1);
            }
        }
    }

    /** A corner that is pressed into a neighbour would widen, so it is blunted until it holds the area that it did. */
    private void clipByAxis(Axis axis, double shareOfGap) {
        Vector normal = axis.normal().unrotate(floe.heading());
        clip(normal, axis.own() + Math.max(axis.gap(), 0) * shareOfGap);
        if (axis.gap() < 0 && !axis.ownFace()) {
            double wanted = areaBeyond(old, normal, axis.other());
            double depth = -axis.gap();
            for (int iteration = 0; iteration < ITERATIONS; iteration++) {
                double area = areaBeyond(grown, normal, axis.other());
                if (area > wanted) {
                    depth *= wanted / area;
                    clip(normal, axis.other() + depth);
                }
            }
        }
    }

    private static double areaBeyond(ConvexPolygon part, Vector normal, double distance) {
        return part.cut(normal.times(distance), normal.times(-1)).area();
    }

    private void clipBySides(Extent extent) {
        for (int side = 0; side < 4; side++) {
            double sign = side < 2 ? -1 : 1;
            Vector outward = side % 2 == 0 ? new Vector(sign, 0) : new Vector(0, sign);
            Vector corner =
                    side < 2 ? new Vector(extent.minX(), extent.minY()) : new Vector(extent.maxX(), extent.maxY());
            Vector normal = outward.unrotate(floe.heading());
            clip(normal, Math.max(corner.minus(floe.position()).dot(outward), old.support(normal)));
        }
    }

    private void clip(Vector normal, double distance) {
        grown = Reshaping.simplify(grown.cut(normal.times(distance), normal), 2 * room, 0);
    }

    /** What lies within the old outline, enlarged by a factor. */
    private ConvexPolygon within(double factor) {
        ConvexPolygon part = Reshaping.simplify(grown, room, 0);
        for (int index = 0; index < old.size(); index++) {
            Vector edge = old.nextCorner(index).minus(old.corner(index));
            part = part.cut(old.corner(index).times(factor), new Vector(edge.y(), -edge.x()));
        }
        return part;
    }

    private ConvexPolygon gainingAtMost(double mostGain, double fullFactor) {
        double mostArea = old.area() + mostGain;
        if (grown.area() <= mostArea) {
            return grown;
        }
        double low = 1;
        double high = fullFactor;
        for (int bisection = 0; bisection < BISECTIONS; bisection++) {
            double middle = (low + high) / 2;
            if (within(middle).area() <= mostArea) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return within(low);
    }
}
