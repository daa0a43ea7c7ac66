package org.nilas.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;

/**
 * An immutable convex polygon with counter-clockwise corners; with no corners it is empty.
 *
 * <p>Integrals are taken about a corner, to avoid cancellation far from the origin.
 */
public final class ConvexPolygon {
    private static final GeometryFactory FACTORY = new GeometryFactory();

    /** A corner is collinear if its distance from the line through its neighbours is under this fraction of the perimeter. */
    private static final double COLLINEAR_TOLERANCE = 1e-11;

    final double[] coordinates;

    ConvexPolygon(double[] coordinates) {
        this.coordinates = coordinates;
    }

    /** The corners must be convex and counter-clockwise; this is not checked. */
    public static ConvexPolygon of(List<Vector> corners) {
        double[] coordinates = new double[2 * corners.size()];
        for (int index = 0; index < corners.size(); index++) {
            coordinates[2 * index] = corners.get(index).x();
            coordinates[2 * index + 1] = corners.get(index).y();
        }
        return new ConvexPolygon(coordinates);
    }

    /** From {@code count} consecutive corners of an array of interleaved x and y. */
    public static ConvexPolygon of(double[] coordinates, int first, int count) {
        return new ConvexPolygon(Arrays.copyOfRange(coordinates, 2 * first, 2 * (first + count)));
    }

    /** The convex hull of the points, without repeated or collinear corners. It is empty if they lie on one line. */
    public static ConvexPolygon hull(Coordinate[] points) {
        if (!(FACTORY.createMultiPointFromCoords(points).convexHull() instanceof Polygon hull)) {
            return of(List.of());
        }
        Coordinate[] clockwise = hull.getCoordinates();
        List<Vector> corners = new ArrayList<>();
        for (int index = clockwise.length - 1; index > 0; index--) {
            corners.add(new Vector(clockwise[index].x, clockwise[index].y));
        }
        return of(corners).withoutStraightCorners();
    }

    public int size() {
        return coordinates.length / 2;
    }

    public boolean isEmpty() {
        return size() < 3;
    }

    public Vector corner(int index) {
        return new Vector(coordinates[2 * index], coordinates[2 * index + 1]);
    }

    public List<Vector> corners() {
        Vector[] corners = new Vector[size()];
        Arrays.setAll(corners, this::corner);
        return List.of(corners);
    }

    /** The corner after {@code index}, cyclically. */
    public Vector nextCorner(int index) {
        return corner(index + 1 == size() ? 0 : index + 1);
    }

    public double area() {
        return area(coordinates, coordinates.length);
    }

    /** Of the polygon in the first {@code length} coordinates of a ring. */
    static double area(double[] ring, int length) {
        double twiceArea = 0;
        for (int at = 2; at + 2 < length; at += 2) {
            twiceArea += twiceTriangle(ring, at);
        }
        return twiceArea / 2;
    }

    /** Twice the area of the triangle of the first corner, the corner at some coordinate, and the next. */
    private static double twiceTriangle(double[] ring, int at) {
        return (ring[at] - ring[0]) * (ring[at + 3] - ring[1]) - (ring[at + 1] - ring[1]) * (ring[at + 2] - ring[0]);
    }

    public double perimeter() {
        double perimeter = 0;
        for (int index = 0; index < size(); index++) {
            perimeter += nextCorner(index).minus(corner(index)).length();
        }
        return perimeter;
    }

    public Vector centroid() {
        return centroid(coordinates, coordinates.length);
    }

    static Vector centroid(double[] ring, int length) {
        double twiceArea = 0;
        double momentX = 0;
        double momentY = 0;
        for (int at = 2; at + 2 < length; at += 2) {
            double cross = twiceTriangle(ring, at);
            twiceArea += cross;
            momentX += ((ring[at] - ring[0]) + (ring[at + 2] - ring[0])) * cross;
            momentY += ((ring[at + 1] - ring[1]) + (ring[at + 3] - ring[1])) * cross;
        }
        return Vector.at(ring, 0).plus(new Vector(momentX, momentY).times(1 / (3 * twiceArea)));
    }

    /** The distance from the origin to the farthest corner. */
    public double radius() {
        double square = 0;
        for (int index = 0; index < size(); index++) {
            square = Math.max(square, corner(index).dot(corner(index)));
        }
        return Math.sqrt(square);
    }

    /** How far it reaches along a direction. */
    public double support(Vector direction) {
        double support = Double.NEGATIVE_INFINITY;
        for (int index = 0; index < size(); index++) {
            support = Math.max(support, corner(index).dot(direction));
        }
        return support;
    }

    public Extent extent() {
        double minX = coordinates[0];
        double minY = coordinates[1];
        double maxX = minX;
        double maxY = minY;
        for (int at = 2; at < coordinates.length; at += 2) {
            minX = Math.min(minX, coordinates[at]);
            minY = Math.min(minY, coordinates[at + 1]);
            maxX = Math.max(maxX, coordinates[at]);
            maxY = Math.max(maxY, coordinates[at + 1]);
        }
        return new Extent(minX, minY, maxX, maxY);
    }

    /** Applies a transform, which must preserve convexity and orientation. */
    public ConvexPolygon map(UnaryOperator<Vector> transform) {
        double[] mapped = new double[coordinates.length];
        for (int index = 0; index < size(); index++) {
            Vector corner = transform.apply(corner(index));
            mapped[2 * index] = corner.x();
            mapped[2 * index + 1] = corner.y();
        }
        return new ConvexPolygon(mapped);
    }

    /** Clips to the half-plane through {@code point} with the outward normal {@code outward}. */
    public ConvexPolygon cut(Vector point, Vector outward) {
        Clipper left = new Clipper().load(this);
        return left.cut(point.x(), point.y(), outward.x(), outward.y()) ? left.polygon() : this;
    }

    /** The part inside a rectangle. */
    public ConvexPolygon within(Extent extent) {
        if (!isEmpty() && extent.envelope().covers(extent().envelope())) {
            return this;
        }
        Clipper left = new Clipper().load(this);
        boolean cut = left.cut(extent.minX(), 0, -1, 0);
        cut |= left.cut(0, extent.minY(), 0, -1);
        cut |= left.cut(extent.maxX(), 0, 1, 0);
        cut |= left.cut(0, extent.maxY(), 0, 1);
        return cut ? left.polygon() : this;
    }

    /** The part that is nearer to {@code site} than to {@code other}. */
    public ConvexPolygon nearer(Vector site, Vector other) {
        return cut(site.toward(other, 0.5), other.minus(site));
    }

    /** The distance from a point to the nearest edge's line; negative outside. */
    public double clearance(Vector point) {
        double clearance = Double.POSITIVE_INFINITY;
        for (int index = 0; index < size(); index++) {
            Vector edge = nextCorner(index).minus(corner(index));
            clearance = Math.min(clearance, edge.cross(point.minus(corner(index))) / edge.length());
        }
        return clearance;
    }

    /** Drops collinear corners left by rounding, whose edges would have arbitrary directions. */
    public ConvexPolygon withoutStraightCorners() {
        double tolerance = COLLINEAR_TOLERANCE * perimeter();
        ConvexPolygon left = this;
        for (int index = size() - 1; index >= 0 && !left.isEmpty(); index--) {
            Vector before = left.corner(index == 0 ? left.size() - 1 : index - 1);
            Vector chord = left.nextCorner(index).minus(before);
            if (left.corner(index).minus(before).cross(chord) <= tolerance * chord.length()) {
                List<Vector> others = new ArrayList<>(left.corners());
                others.remove(index);
                left = of(others);
            }
        }
        return left;
    }

    public Polygon toGeometry() {
        Coordinate[] ring = new Coordinate[size() + 1];
        Arrays.setAll(
                ring,
                index -> new Coordinate(
                        corner(index % size()).x(), corner(index % size()).y()));
        return FACTORY.createPolygon(ring);
    }
}
