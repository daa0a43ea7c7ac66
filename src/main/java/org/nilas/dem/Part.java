package org.nilas.dem;

import java.util.List;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;

/**
 * A convex part of a body, in the body's axes about its centroid. Ridging may leave it empty.
 *
 * @param centre of a circle that holds it
 * @param room the most corners that it may come to have
 */
record Part(ConvexPolygon polygon, Vector centre, double radius, int room) {
    private static final int SPARE_CORNERS = 2;

    static Part of(ConvexPolygon polygon) {
        Vector centre = polygon.centroid();
        return new Part(
                polygon, centre, polygon.map(corner -> corner.minus(centre)).radius(), polygon.size() + SPARE_CORNERS);
    }

    static Outline outlineOf(List<Part> parts) {
        return new Outline(parts.stream()
                .map(Part::polygon)
                .filter(polygon -> !polygon.isEmpty())
                .toList());
    }
}
