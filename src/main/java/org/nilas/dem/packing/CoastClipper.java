package org.nilas.dem.packing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.LineSegment;
import org.nilas.forcing.Domain;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Vector;

/** Clips Voronoi cells to convex pieces that are clear of land. */
record CoastClipper(Domain domain) {

    private static final int MAX_DEPTH = 6;

    /** The pieces of a cell that lie in water. Clipped pieces that are too small for their shape are dropped. */
    List<ConvexPolygon> inWater(ConvexPolygon cell, double minArea) {
        List<ConvexPolygon> pieces = new ArrayList<>();
        // The land index is not periodic, so a cell that wraps around near land is clipped to the extent.
        ConvexPolygon inside = cell.within(domain.extent());
        boolean landBeyond = !inside.equals(cell)
                && cell.corners().stream().anyMatch(corner -> {
                    Vector move = domain.wrap(corner).minus(corner);
                    ConvexPolygon image = cell.map(point -> point.plus(move));
                    return domain.land().covers(corner.plus(move))
                            || !domain.land().shoresNear(image.extent()).isEmpty();
                });
        collect(landBeyond ? inside.withoutStraightCorners() : cell, minArea, 0, pieces);
        return pieces;
    }

    /** Cuts each coast segment off by the line normal to its direction from the anchor, and recurses on the offcuts. */
    private void collect(ConvexPolygon cell, double minArea, int depth, List<ConvexPolygon> pieces) {
        List<LineSegment> shores = domain.land().shoresNear(cell.extent());
        if (depth == 0 && shores.isEmpty()) {
            if (!domain.land().covers(cell.centroid())) {
                pieces.add(cell);
            }
            return;
        }
        Optional<Vector> candidate = anchor(cell, shores);
        if (candidate.isEmpty()) {
            return;
        }
        Vector anchor = candidate.get();
        shores.sort(Comparator.comparingDouble(
                shore -> nearest(shore, anchor).minus(anchor).length()));
        ConvexPolygon kept = cell;
        for (LineSegment shore : shores) {
            if (crosses(shore, kept)) {
                Vector point = nearest(shore, anchor);
                ConvexPolygon offcut = kept.cut(point, anchor.minus(point)).withoutStraightCorners();
                kept = kept.cut(point, point.minus(anchor)).withoutStraightCorners();
                if (depth < MAX_DEPTH && offcut.area() >= minArea) {
                    collect(offcut, minArea, depth + 1, pieces);
                }
            }
        }
        boolean untouched = depth == 0 && kept.area() == cell.area();
        if (untouched || (kept.area() >= minArea && kept.area() >= SizeDistribution.minArea(kept, minArea))) {
            pieces.add(kept);
        }
    }

    /** Of the centroid and some points toward the corners, the one in water that is farthest from any shore or edge. */
    private Optional<Vector> anchor(ConvexPolygon cell, List<LineSegment> shores) {
        Vector centroid = cell.centroid();
        Stream<Vector> around = IntStream.range(0, shores.isEmpty() ? 0 : 2 * cell.size())
                .mapToObj(index -> centroid.toward(cell.corner(index / 2), index % 2 == 0 ? 0.35 : 0.7));
        return Stream.concat(Stream.of(centroid), around)
                .filter(point -> !domain.land().covers(point))
                .max(Comparator.comparingDouble(point -> shores.stream()
                        .mapToDouble(shore -> nearest(shore, point).minus(point).length())
                        .reduce(cell.clearance(point), Math::min)));
    }

    private static Vector nearest(LineSegment shore, Vector point) {
        Coordinate nearest = shore.closestPoint(new Coordinate(point.x(), point.y()));
        return new Vector(nearest.x, nearest.y);
    }

    /** Whether a coast segment intersects the cell. */
    private static boolean crosses(LineSegment shore, ConvexPolygon cell) {
        ConvexPolygon left =
                ConvexPolygon.of(List.of(new Vector(shore.p0.x, shore.p0.y), new Vector(shore.p1.x, shore.p1.y)));
        for (int edge = 0; edge < cell.size(); edge++) {
            left = left.cut(
                    cell.corner(edge),
                    cell.corner(edge).minus(cell.nextCorner(edge)).perpendicular());
        }
        return !cell.isEmpty() && left.size() > 0;
    }
}
