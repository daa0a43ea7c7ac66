package org.nilas.dem.contact;

import org.nilas.dem.body.Body;
import org.nilas.dem.neighbor.Pair;
import org.nilas.dem.neighbor.PartPairs;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Vector;

/**
 * Makes land of any width hold a floe. Kernels: kernels/dem/contact/penetration.cl.
 *
 * <p>The area of an overlap stops growing once a floe has pierced a spit or swallowed an islet, and so does the force. The
 * penetration depth D, the shortest move that would part them, keeps growing. So against land the area is taken as at least that of
 * a straight face, c ℓ (D − D₀), and the contact law acts on that.
 *
 * <p>D is found by the separating axis test. Each maximum in it, over corners and over pairs of parts, is an 8-norm. So D has a
 * continuous gradient where two corners are equally deep, and a floe can come to rest there.
 *
 * @param power Σ (d / ℓ)⁸ over the corners' depths d
 * @param gradient Σ (d / ℓ)⁷ ∂d/∂position
 * @param angleGradient Σ (d / ℓ)⁷ ∂d/∂angle, m
 * @param moment Σ (d / ℓ)⁸ × the middle of the corner's penetration, m
 */
public record Penetration(double power, Vector gradient, double angleGradient, Vector moment) {
    /** D₀, as a share of the floe's size ℓ. */
    public static final double FREE_DEPTH = 0.02;

    /** c. A longer face would be stiffer than the time step allows for, when it bears on a corner. */
    public static final double FACE_SHARE = 0.5;

    /** The two areas are blended over this share of ℓ², so that the force does not jump. */
    public static final double BLEND_AREA = 0.005;

    private static final Penetration NONE = new Penetration(0, Vector.ZERO, 0, Vector.ZERO);

    /** The overlap that the contact law acts on, for a floe that overlaps land. */
    public static Overlap deepen(Overlap overlap, Pair pair, PartPairs partPairs) {
        double size = pair.size();
        Penetration sum = NONE;
        for (int entry = partPairs.start(pair.row()); entry < partPairs.start(pair.row() + 1); entry++) {
            sum = sum.plus(ofParts(partPairs.at(entry), size));
        }
        double depth = Math.sqrt(Math.sqrt(Math.sqrt(sum.power)));
        double excess = FACE_SHARE * (depth - FREE_DEPTH) - overlap.area() / (size * size);
        if (excess <= 0) {
            return overlap;
        }
        double share = Math.min(excess / BLEND_AREA, 1);
        double length = FACE_SHARE * size * depth / sum.power;
        return new Overlap(
                overlap.face().toward(sum.gradient.times(length), share),
                overlap.moment().toward(sum.moment.times(overlap.perimeter() / sum.power), share),
                overlap.perimeter(),
                overlap.area() + size * size * share * (excess - share * BLEND_AREA / 2),
                overlap.angleGradient() + (sum.angleGradient * length - overlap.angleGradient()) * share);
    }

    private Penetration plus(Penetration other) {
        return new Penetration(
                power + other.power,
                gradient.plus(other.gradient),
                angleGradient + other.angleGradient,
                moment.plus(other.moment));
    }

    /** Along the normal of whichever edge of the two parts gives the least. It works about the floe's centroid. */
    private static Penetration ofParts(PartPairs.PartPair parts, double size) {
        Body floe = parts.first();
        Vector offset = floe.offsetFrom(parts.second());
        ConvexPolygon ice = floe.all().outlines.part(parts.firstPart()).map(corner -> corner.rotate(floe.heading()));
        ConvexPolygon land = floe.all().outlines.part(parts.secondPart()).map(corner -> corner.minus(offset));
        if (ice.isEmpty()) {
            return NONE;
        }
        Penetration ofLand = shallowest(ice, land, 1, size);
        if (ofLand.power == 0) {
            return NONE;
        }
        Penetration ofIce = shallowest(land, ice, -1, size);
        return ofIce.power < ofLand.power ? ofIce : ofLand;
    }

    /** Of one polygon's corners behind each edge of another. The sign is 1 if the edges are the floe's, and −1 if the corners are. */
    private static Penetration shallowest(ConvexPolygon edges, ConvexPolygon corners, double sign, double size) {
        Penetration least = NONE;
        for (int edge = 0; edge < edges.size() && (edge == 0 || least.power > 0); edge++) {
            Vector start = edges.corner(edge);
            Vector along = edges.nextCorner(edge).minus(start);
            Vector normal = along.perpendicular().times(-1 / along.length());
            double power = 0;
            double weight = 0;
            Vector weighted = Vector.ZERO;
            Vector moment = Vector.ZERO;
            for (int index = 0; index < corners.size(); index++) {
                Vector corner = corners.corner(index);
                double depth = start.minus(corner).dot(normal) * (1 / size);
                if (depth > 0) {
                    double cube = depth * depth * depth;
                    double seventh = cube * cube * depth;
                    power += seventh * depth;
                    weight += seventh;
                    weighted = weighted.plus(corner.times(seventh));
                    moment = moment.plus(
                            corner.plus(normal.times(depth * size / 2)).times(seventh * depth));
                }
            }
            if (edge == 0 || power < least.power) {
                least = new Penetration(power, normal.times(sign * weight), sign * weighted.cross(normal), moment);
            }
        }
        return least;
    }
}
