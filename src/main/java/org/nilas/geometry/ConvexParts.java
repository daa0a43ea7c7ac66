package org.nilas.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.triangulate.polygon.ConstrainedDelaunayTriangulator;

/** Splits a polygon into convex parts by triangulating it and joining neighbours again (Hertel and Mehlhorn). */
public final class ConvexParts {
    private static final int MAX_CORNERS = 8;

    private ConvexParts() {}

    /** Parts of at most eight corners that tile a valid polygon, which may have holes. */
    public static List<ConvexPolygon> of(Polygon polygon) {
        Geometry triangles = ConstrainedDelaunayTriangulator.triangulate(polygon);
        List<List<Vector>> parts = new ArrayList<>();
        for (int index = 0; index < triangles.getNumGeometries(); index++) {
            List<Vector> part = counterClockwise(triangles.getGeometryN(index).getCoordinates());
            for (int other = parts.size() - 1; other >= 0; other--) {
                Optional<List<Vector>> joined = join(part, parts.get(other));
                if (joined.isPresent()) {
                    part = joined.get();
                    parts.remove(other);
                }
            }
            parts.add(part);
        }
        return parts.stream()
                .map(corners -> ConvexPolygon.of(corners).withoutStraightCorners())
                .filter(part -> !part.isEmpty())
                .toList();
    }

    private static List<Vector> counterClockwise(Coordinate[] ring) {
        int[] order = Orientation.isCCW(ring) ? new int[] {0, 1, 2} : new int[] {2, 1, 0};
        return Arrays.stream(order)
                .mapToObj(index -> new Vector(ring[index].x, ring[index].y))
                .toList();
    }

    /** The union of two parts, if they share an edge and it is convex. */
    private static Optional<List<Vector>> join(List<Vector> first, List<Vector> second) {
        if (first.size() + second.size() - 2 > MAX_CORNERS) {
            return Optional.empty();
        }
        for (int index = 0; index < first.size(); index++) {
            int match = second.indexOf(cyclic(first, index + 1));
            if (match >= 0 && cyclic(second, match + 1).equals(first.get(index))) {
                List<Vector> union = new ArrayList<>();
                for (int step = 1; step < first.size(); step++) {
                    union.add(cyclic(first, index + step));
                }
                for (int step = 1; step < second.size(); step++) {
                    union.add(cyclic(second, match + step));
                }
                return Optional.of(union).filter(ConvexParts::isConvex);
            }
        }
        return Optional.empty();
    }

    private static boolean isConvex(List<Vector> ring) {
        return IntStream.range(0, ring.size()).allMatch(index -> {
            Vector corner = cyclic(ring, index + 1);
            return corner.minus(ring.get(index)).cross(cyclic(ring, index + 2).minus(corner)) >= 0;
        });
    }

    private static Vector cyclic(List<Vector> ring, int index) {
        return ring.get(index % ring.size());
    }
}
