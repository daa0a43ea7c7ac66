package org.nilas.dem.body;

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
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;
import org.nilas.particles.ParticleStore;

/** Cuts land and walls into convex pieces of about a floe's size, as the neighbour search and single precision need. */
public final class Obstacles {
    /** The id of the first land mass. The others follow it downward, and the walls have −1 to −4. */
    public static final int FIRST_LAND = -5;

    /** Each piece has an id of its own too, above those of all other bodies. */
    public static final int FIRST_PIECE_ID = ParticleStore.RESERVED_IDS + ParticleStore.RESERVED_IDS / 2;

    /** Bounds the number of pieces when the floes are tiny beside the domain. */
    private static final int MOST_PIECES_ACROSS = 2048;

    private final Domain domain;
    private final double side;
    private final double depth;
    private final List<Piece> pieces = new ArrayList<>();

    /**
     * A convex piece of land or wall.
     *
     * @param outline on the map
     * @param obstacle the id of the land mass or wall
     *
     */
    public record Piece(ConvexPolygon outline, int obstacle) {
        /** About its own centroid, and at rest. */
        public Floe shape() {
            Vector centroid = outline.centroid();
            return new Floe(
                    Outline.of(outline.map(corner -> corner.minus(centroid))),
                    centroid,
                    Double.POSITIVE_INFINITY,
                    Vector.ZERO,
                    0);
        }
    }

    private Obstacles(Domain domain, double typicalSize, double largestRadius) {
        this.domain = domain;
        side = Math.max(2 * typicalSize, domain.extent().longerSide() / MOST_PIECES_ACROSS);
        depth = Math.max(side, 2 * largestRadius);
    }

    /** The pieces, with those of one body together. Land that lies farther inland than a floe is wide is left out. */
    public static List<Piece> of(Domain domain, double typicalSize, double largestRadius) {
        Obstacles obstacles = new Obstacles(domain, typicalSize, largestRadius);
        Extent reach = domain.extent().grown(domain.boundary() == Domain.Boundary.PERIODIC ? 0 : obstacles.depth);
        int obstacle = FIRST_LAND;
        for (Polygon mass : domain.land().masses()) {
            obstacles.addLand(mass, reach, obstacle--);
        }
        if (domain.boundary() == Domain.Boundary.WALL) {
            obstacles.addWalls();
        }
        return obstacles.pieces;
    }

    private void addLand(Polygon land, Extent box, int obstacle) {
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
                ConvexParts.of(polygon).forEach(part -> pieces.add(new Piece(part, obstacle)));
            } else {
                new Extent(own.getMinX(), own.getMinY(), own.getMaxX(), own.getMaxY())
                        .halves()
                        .forEach(half -> addLand(polygon, half, obstacle));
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
                        grid.cell(cell % grid.columns(), cell / grid.columns()).polygon(), -1 - wall));
            }
        }
    }
}
