package org.nilas.geometry;

import org.locationtech.jts.algorithm.distance.DiscreteHausdorffDistance;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.simplify.TopologyPreservingSimplifier;

/** Reduces the number of vertices of a detailed outline. */
public final class Simplifier {
    private static final int FEW_VERTICES = 32;
    private static final int ATTEMPTS = 12;

    private Simplifier() {}

    /**
     * A polygon with the same area and centroid, whose edge lies within {@code tolerance} of the original's. One of 32
     * vertices or fewer is kept as it is.
     */
    public static Polygon simplify(Polygon polygon, double tolerance) {
        if (polygon.getNumPoints() - 1 <= FEW_VERTICES) {
            return polygon;
        }
        Point centre = polygon.getCentroid();
        // Restoring the area also moves the boundary, so simplify with a tighter tolerance.
        for (int attempt = 1; attempt <= ATTEMPTS; attempt++) {
            Geometry simplified = TopologyPreservingSimplifier.simplify(polygon, tolerance * Math.pow(0.8, attempt));
            double scale = Math.sqrt(polygon.getArea() / simplified.getArea());
            Geometry restored = AffineTransformation.translationInstance(
                            -simplified.getCentroid().getX(),
                            -simplified.getCentroid().getY())
                    .scale(scale, scale)
                    .translate(centre.getX(), centre.getY())
                    .transform(simplified);
            if (restored.isValid() && DiscreteHausdorffDistance.distance(polygon, restored) <= tolerance) {
                return (Polygon) restored;
            }
        }
        return polygon;
    }
}
