package org.nilas.io.input.shape;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Land;

/** Polygons in degrees where the longitude jumps: at 180°, or at 0° in a file that runs to 360°. */
final class Antimeridian {
    /** An edge that spans this many degrees of longitude is taken to go the other way round the Earth. */
    private static final double JUMP = 270;

    private Antimeridian() {}

    /** Whether the longitude jumps between two corners of a ring. */
    static boolean crosses(LinearRing ring) {
        Coordinate[] points = ring.getCoordinates();
        return ring.getEnvelopeInternal().getWidth() >= JUMP
                && IntStream.range(1, points.length).anyMatch(to -> jumps(points, to, JUMP));
    }

    static boolean crosses(Polygon polygon) {
        return Feature.rings(polygon).stream().anyMatch(Antimeridian::crosses);
    }

    /** Whether an edge goes more than half way round the Earth, and so might have been meant to go the other way. */
    static boolean hasLongEdge(Polygon polygon) {
        Coordinate[] points = polygon.getExteriorRing().getCoordinates();
        return IntStream.range(1, points.length).anyMatch(to -> jumps(points, to, Math.nextUp(180.0)));
    }

    /** An edge along a pole is no jump, and nor is the top or bottom of a band that goes right round the Earth. */
    private static boolean jumps(Coordinate[] ring, int to, double least) {
        Coordinate start = ring[to - 1];
        Coordinate end = ring[to];
        double span = Math.abs(end.x - start.x);
        if (span < least || (Math.abs(start.y) == 90 && start.y == end.y)) {
            return false;
        }
        int corners = ring.length - 1;
        Coordinate before = ring[(to - 2 + corners) % corners];
        Coordinate after = ring[(to + 1) % corners];
        return span < 360 - 1e-3 || !(followsMeridian(before, start) && followsMeridian(end, after));
    }

    private static boolean followsMeridian(Coordinate from, Coordinate to) {
        return Math.abs(from.x - to.x) < 1e-3 && from.y != to.y;
    }

    /** The valid area of a polygon whose edges all go the short way. Its longitudes may pass ±180°. */
    static Geometry unwrap(Polygon polygon) {
        Geometry area = unwrap(polygon.getExteriorRing());
        List<Geometry> holes = Feature.rings(polygon).stream()
                .skip(1)
                .map(Antimeridian::unwrap)
                .flatMap(Antimeridian::turns)
                .toList();
        return holes.isEmpty()
                ? area
                : OverlayNGRobust.overlay(area, OverlayNGRobust.union(holes), OverlayNG.DIFFERENCE);
    }

    /** The area within one ring. A ring that goes round the Earth holds the nearer pole. */
    static Geometry unwrap(LinearRing ring) {
        Coordinate[] given = ring.getCoordinates();
        List<Coordinate> points = new ArrayList<>(List.of(given[0]));
        double shift = 0;
        for (int to = 1; to < given.length; to++) {
            if (jumps(given, to, Math.nextUp(180.0))) {
                shift -= 360 * Math.rint((given[to].x - given[to - 1].x) / 360);
            }
            points.add(new Coordinate(given[to].x + shift, given[to].y));
        }
        return shift == 0 ? fixed(points) : cap(points, shift);
    }

    /** Repeats a line that goes round the Earth, so that the edges which close it at the pole fall outside ±180°. */
    private static Geometry cap(List<Coordinate> line, double shift) {
        double pole =
                Math.copySign(90, line.stream().mapToDouble(point -> point.y).sum());
        List<Coordinate> points = new ArrayList<>();
        for (int turn = -3; turn <= 2; turn++) {
            for (Coordinate point : line.subList(0, line.size() - 1)) {
                points.add(new Coordinate(point.x + turn * shift, point.y));
            }
        }
        points.add(new Coordinate(points.get(points.size() - 1).x, pole));
        points.add(new Coordinate(points.get(0).x, pole));
        return Land.within(fixed(points), new Extent(-180, -90, 180, 90));
    }

    private static Geometry fixed(List<Coordinate> points) {
        return GeometryFixer.fix(Feature.polygon(List.of(Feature.ring(points))));
    }

    /** A geometry, and its copies one turn to the west and to the east. */
    static Stream<Geometry> turns(Geometry geometry) {
        return IntStream.of(-360, 0, 360)
                .mapToObj(turn ->
                        AffineTransformation.translationInstance(turn, 0).transform(geometry));
    }

    /** Joins the polygons of one feature that were cut apart where the longitude jumps, as GeoJSON asks. The rest keep their order. */
    static List<Polygon> join(List<Polygon> polygons) {
        Envelope all = new Envelope();
        polygons.forEach(polygon -> all.expandToInclude(polygon.getEnvelopeInternal()));
        List<Polygon> cut = polygons.stream()
                .filter(polygon -> polygon.getEnvelopeInternal().getMinX() == all.getMinX()
                        || polygon.getEnvelopeInternal().getMaxX() == all.getMaxX())
                .toList();
        if (Math.abs(all.getWidth() - 360) > 1e-5
                || !cut.stream()
                        .allMatch(polygon -> polygon.getEnvelopeInternal().getWidth() < 180 && polygon.isValid())) {
            return polygons;
        }
        List<Geometry> moved = cut.stream().map(Polygon::copy).toList();
        for (Geometry part : moved) {
            if (part.getEnvelopeInternal().getMinX() == all.getMinX()) {
                part.apply((CoordinateFilter)
                        point -> point.setX(point.x == all.getMinX() ? all.getMaxX() : point.x + 360));
                part.geometryChanged();
            }
        }
        List<Polygon> joined = new ArrayList<>(
                polygons.stream().filter(polygon -> !cut.contains(polygon)).toList());
        joined.addAll(polygons.indexOf(cut.get(0)), Land.polygons(OverlayNGRobust.union(moved)));
        return joined;
    }
}
