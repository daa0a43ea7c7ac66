package org.nilas.dem;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.nilas.forcing.Domain;
import org.nilas.geometry.ConvexParts;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Land;

/** Cuts land and walls into convex pieces of about a floe's size, as the neighbour search and single precision need. */
final class Obstacles {
    /** Bounds the number of pieces when the floes are tiny beside the domain. */
    private static final int MOST_PIECES_ACROSS = 2048;

    private final Domain domain;
    private final double side;
    private final double depth;
    private final List<Piece> pieces = new ArrayList<>();

    /**
     * A convex piece of a fixed body.
     *
     * @param outline on the map
     * @param owner the same for all pieces of a body: from 0 for land, and negative for a wall
     * @param size the root of the whole body's area, m
     */
    record Piece(ConvexPolygon outline, int owner, double size) {}

    private Obstacles(Domain domain, double typicalSize, double largestRadius) {
        this.domain = domain;
        side = Math.max(2 * typicalSize, domain.extent().longerSide() / MOST_PIECES_ACROSS);
        depth = Math.max(side, 2 * largestRadius);
    }

    /** The pieces, with those of one body together. Land that lies farther inland than a floe is wide is left out. */
    static List<Piece> of(Domain domain, double typicalSize, double largestRadius) {
        Obstacles obstacles = new Obstacles(domain, typicalSize, largestRadius);
        Extent reach = domain.extent().grown(domain.boundary() == Domain.Boundary.PERIODIC ? 0 : obstacles.depth);
        int owner = 0;
        for (Polygon mass : domain.land().masses()) {
            obstacles.addLand(mass, reach, owner++, Math.sqrt(mass.getArea()));
        }
        if (domain.boundary() == Domain.Boundary.WALL) {
            obstacles.addWalls();
        }
        return obstacles.pieces;
    }

    private void addLand(Polygon land, Extent box, int owner, double size) {
        Envelope bounds = land.getEnvelopeInternal();
        boolean periodic = domain.boundary() == Domain.Boundary.PERIODIC;
        if (!bounds.intersects(box.envelope())
                || (!periodic && domain.land().shoresNear(box.grown(depth)).isEmpty())) {
            return;
        }
        Geometry inside = box.envelope().covers(bounds) ? land : Land.within(land, box);
        for (Polygon polygon : Land.polygons(inside)) {
            Envelope own = polygon.getEnvelopeInternal();
            if (Math.max(own.getWidth(), own.getHeight()) <= side) {
                ConvexParts.of(polygon).forEach(part -> pieces.add(new Piece(part, owner, size)));
            } else {
                new Extent(own.getMinX(), own.getMinY(), own.getMaxX(), own.getMaxY())
                        .halves()
                        .forEach(half -> addLand(polygon, half, owner, size));
            }
        }
    }

    private void addWalls() {
        Extent inner = domain.extent();
        Extent outer = inner.grown(depth);
        List<Extent> walls = List.of(
                new Extent(outer.minX(), outer.minY(), outer.maxX(), inner.minY()),
                new Extent(outer.minX(), inner.maxY(), outer.maxX(), outer.maxY()),
                new Extent(outer.minX(), outer.minY(), inner.minX(), outer.maxY()),
                new Extent(inner.maxX(), outer.minY(), outer.maxX(), outer.maxY()));
        for (int wall = 0; wall < walls.size(); wall++) {
            Grid grid = Grid.of(walls.get(wall), depth, Integer.MAX_VALUE);
            for (int cell = 0; cell < grid.cells(); cell++) {
                pieces.add(new Piece(
                        grid.cell(cell % grid.columns(), cell / grid.columns()).polygon(),
                        -1 - wall,
                        Double.POSITIVE_INFINITY));
            }
        }
    }
}
