package org.nilas.dem;

import java.util.List;
import org.nilas.forcing.Domain;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Vector;

/**
 * The overlap of two bodies, and how it changes as the first one moves. Twin: kernels/dem/overlap.cl.
 *
 * @param area m²
 * @param moment of the area about the first body's centroid, m³
 * @param face ∂area/∂position, m: the contact's normal times its length
 * @param turning ∂area/∂angle, m²
 */
record Overlap(double area, Vector moment, Vector face, double turning) {
    static final Overlap NONE = new Overlap(0, Vector.ZERO, Vector.ZERO, 0);

    /** An overlap below this share of the smaller body's area is rounding, as along the shared edges of a pack. */
    static final double LEAST_OVERLAP = 1e-10;

    /** The overlap of {@code a}, enlarged by {@code growth}, with the pieces of one other body. */
    static Overlap of(Domain domain, Body a, List<Body> pieces, double growth) {
        Overlap sum = NONE;
        for (Body b : pieces) {
            sum = sum.addOverlap(a, b, domain.nearestImage(a.position.minus(b.position)), growth);
        }
        double smaller = Math.min(a.size, pieces.get(0).size);
        return sum.area > LEAST_OVERLAP * smaller * smaller ? sum : NONE;
    }

    /** The overlap's centroid, from the first body's. */
    Vector point() {
        return moment.times(1 / area);
    }

    /** Adds the overlap of every part of a with every part of b. The work is done in b's axes. */
    private Overlap addOverlap(Body a, Body b, Vector offset, double growth) {
        Vector centre = offset.unrotate(b.heading);
        Vector turn = a.heading.unrotate(b.heading).times(growth);
        Overlap sum = this;
        for (Part own : a.parts) {
            Vector ownCentre = own.centre().rotate(turn).plus(centre);
            for (Part other : b.parts) {
                Vector apart = ownCentre.minus(other.centre());
                double reach = own.radius() * growth + other.radius();
                if (apart.dot(apart) <= reach * reach) {
                    Ring ring = Ring.load(own.polygon(), turn, centre);
                    clip(ring, other.polygon(), ownCentre);
                    sum = sum.addRing(ring, centre, b.heading);
                }
            }
        }
        return sum;
    }

    /** Cuts the ring down to what lies in a part. The edge that faces the ring goes first, as it removes the most. */
    private static void clip(Ring ring, ConvexPolygon part, Vector ringCentre) {
        int edge = 0;
        double farthest = Double.POSITIVE_INFINITY;
        for (int index = 0; index < part.size(); index++) {
            double left = part.nextCorner(index).minus(part.corner(index)).cross(ringCentre.minus(part.corner(index)));
            if (left < farthest) {
                edge = index;
                farthest = left;
            }
        }
        if (part.isEmpty()) {
            ring.clear();
        }
        for (int done = 0; done < part.size() && ring.count() > 0; done++) {
            ring.keepLeft(part.corner(edge), part.nextCorner(edge).minus(part.corner(edge)));
            edge = edge + 1 == part.size() ? 0 : edge + 1;
        }
    }

    /**
     * Adds a clipped ring, which is in axes that have the given heading and hold the first body's centroid at centre.
     * A stretch P→Q of the outline adds (Qy − Py, Px − Qx) to the face and −(|Q − c|² − |P − c|²)/2 to the turning.
     */
    private Overlap addRing(Ring ring, Vector centre, Vector heading) {
        if (ring.count() == 0) {
            return this;
        }
        Vector origin = ring.corner(0);
        Vector arm = origin.minus(centre);
        double twiceArea = 0;
        Vector ringMoment = Vector.ZERO;
        Vector chord = Vector.ZERO;
        double ringTurning = 0;
        for (int index = 0; index < ring.count(); index++) {
            Vector from = ring.corner(index).minus(origin);
            Vector to = ring.corner(ring.following(index)).minus(origin);
            Vector stretch = to.minus(from).times(ring.isOriginal(index) ? 1 : 0);
            twiceArea += from.cross(to);
            ringMoment = ringMoment.plus(from.plus(to).times(from.cross(to)));
            chord = chord.plus(stretch);
            ringTurning -= stretch.dot(from.plus(to).times(0.5).plus(arm));
        }
        return new Overlap(
                area + twiceArea / 2,
                moment.plus(
                        ringMoment.times(1.0 / 6).plus(arm.times(twiceArea / 2)).rotate(heading)),
                face.minus(chord.perpendicular().rotate(heading)),
                turning + ringTurning);
    }
}
