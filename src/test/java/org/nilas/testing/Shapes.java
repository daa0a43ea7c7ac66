package org.nilas.testing;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.nilas.geometry.Vector;

/** Polygons for tests, made with JTS. */
public final class Shapes {
    private static final GeometryFactory FACTORY = new GeometryFactory();

    private Shapes() {}

    /** From x and y in turn. */
    public static Polygon polygon(double... coordinates) {
        return of(IntStream.range(0, coordinates.length / 2)
                .mapToObj(index -> new Vector(coordinates[2 * index], coordinates[2 * index + 1]))
                .toList());
    }

    public static Polygon of(List<Vector> corners) {
        return FACTORY.createPolygon(Stream.concat(corners.stream(), Stream.of(corners.get(0)))
                .map(corner -> new Coordinate(corner.x(), corner.y()))
                .toArray(Coordinate[]::new));
    }

    public static Polygon box(double minX, double minY, double maxX, double maxY) {
        return polygon(minX, minY, maxX, minY, maxX, maxY, minX, maxY);
    }

    /** Three to nine corners on a circle about the origin. */
    public static Polygon convex(Random random, double radius) {
        return star(random, radius, 3 + random.nextInt(7), 0);
    }

    /** Eight to fourteen corners, every other one drawn in. */
    public static Polygon concave(Random random, double radius) {
        return star(random, radius, 8 + 2 * random.nextInt(4), 0.45);
    }

    private static Polygon star(Random random, double radius, int corners, double dent) {
        double turn = random.nextDouble(7);
        return of(IntStream.range(0, corners)
                .mapToObj(corner -> Vector.heading(turn + 2 * Math.PI * (corner + random.nextDouble(0.4)) / corners)
                        .times(radius * (1 - dent * (corner % 2))))
                .toList());
    }

    public static Polygon moved(Polygon polygon, double x, double y) {
        return (Polygon) AffineTransformation.translationInstance(x, y).transform(polygon);
    }

    public static Polygon turned(Polygon polygon, double angle, double aboutX, double aboutY) {
        return (Polygon)
                AffineTransformation.rotationInstance(angle, aboutX, aboutY).transform(polygon);
    }

    public static double overlap(Geometry first, Geometry second) {
        return OverlayNGRobust.overlay(first, second, OverlayNG.INTERSECTION).getArea();
    }
}
