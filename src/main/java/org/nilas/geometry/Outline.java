package org.nilas.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.PrecisionModel;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.overlayng.UnaryUnionNG;

/** A polygon of any shape, held as convex parts that tile it. */
public record Outline(List<ConvexPolygon> parts) {
    /** A convex polygon with more corners than this is also split, since the cost grows with the square of their number. */
    public static final int MOST_CONVEX_CORNERS = 16;

    /** Snapping tolerance between parts that were cut in single precision, as a fraction of the size. */
    private static final double SNAP_TOLERANCE = 1e-5;

    public static Outline of(ConvexPolygon polygon) {
        return new Outline(List.of(polygon));
    }

    /** From a valid polygon, which may have holes. */
    public static Outline of(Polygon polygon) {
        return asConvex(polygon)
                .filter(hull -> hull.size() <= MOST_CONVEX_CORNERS)
                .map(Outline::of)
                .orElseGet(() -> new Outline(ConvexParts.of(polygon)));
    }

    /** Empty unless the polygon is convex. */
    public static Optional<ConvexPolygon> asConvex(Polygon polygon) {
        return Optional.of(ConvexPolygon.hull(polygon.getCoordinates()))
                .filter(hull -> hull.area() <= polygon.getArea() * (1 + 1e-10));
    }

    public double area() {
        double area = 0;
        for (ConvexPolygon part : parts) {
            area += part.area();
        }
        return area;
    }

    public Vector centroid() {
        Vector origin = parts.get(0).centroid();
        Vector moment = Vector.ZERO;
        for (ConvexPolygon part : parts) {
            moment = moment.plus(part.centroid().minus(origin).times(part.area()));
        }
        return origin.plus(moment.times(1 / area()));
    }

    /** The distance from the origin to the farthest corner. */
    public double radius() {
        double radius = 0;
        for (ConvexPolygon part : parts) {
            radius = Math.max(radius, part.radius());
        }
        return radius;
    }

    /** Of any one part. */
    public int mostCorners() {
        int most = 0;
        for (ConvexPolygon part : parts) {
            most = Math.max(most, part.size());
        }
        return most;
    }

    /** The area moments about the origin. */
    public Moments moments() {
        Moments sum = Moments.NONE;
        for (ConvexPolygon part : parts) {
            sum = sum.plus(part);
        }
        return sum;
    }

    /** Takes a corner from a body's own axes to the map, when its centroid is at a position and it has turned by an angle. */
    public static UnaryOperator<Vector> placing(Vector position, double angle) {
        Vector heading = Vector.heading(angle);
        return corner -> corner.rotate(heading).plus(position);
    }

    public Outline map(UnaryOperator<Vector> transform) {
        return new Outline(parts.stream().map(part -> part.map(transform)).toList());
    }

    public ConvexPolygon hull() {
        return parts.size() == 1
                ? parts.get(0)
                : ConvexPolygon.hull(parts.stream()
                        .flatMap(part -> Arrays.stream(part.toGeometry().getCoordinates()))
                        .toArray(Coordinate[]::new));
    }

    /** Where edges all but coincide, a union in floating point may leave slits or lose a whole part. One on a fine grid does neither. */
    private Geometry union() {
        List<Geometry> pieces =
                parts.stream().<Geometry>map(ConvexPolygon::toGeometry).toList();
        Geometry union = OverlayNGRobust.union(pieces);
        return union instanceof Polygon whole
                        && whole.getNumInteriorRing() == 0
                        && Math.abs(whole.getArea() / area() - 1) < SNAP_TOLERANCE
                ? union
                : UnaryUnionNG.union(pieces, new PrecisionModel(1 / (SNAP_TOLERANCE * Math.sqrt(area()))));
    }

    /** Whether it is all one piece. It should lie near the origin. */
    public boolean isConnected() {
        return parts.size() == 1 || Land.polygons(union()).size() == 1;
    }

    /**
     * The outer boundary, counter-clockwise. Disconnected pieces are linked by paths of zero width. The outline should lie near the
     * origin.
     */
    public List<Vector> ring() {
        if (parts.size() == 1) {
            return parts.get(0).corners();
        }
        List<Vector> ring = new ArrayList<>();
        for (Polygon piece : Land.polygons(union())) {
            LinearRing edge = piece.getExteriorRing();
            Coordinate[] points = (Orientation.isCCW(edge.getCoordinates()) ? edge : edge.reverse()).getCoordinates();
            Arrays.stream(points).map(point -> new Vector(point.x, point.y)).forEach(ring::add);
            if (ring.size() > points.length) {
                ring.add(ring.get(0));
            }
        }
        return ring.subList(0, ring.size() - 1);
    }
}
