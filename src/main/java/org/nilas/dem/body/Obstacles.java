package org.nilas.dem.body;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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

    /** Land with no more points than this is tested for being convex. */
    private static final int FEW_POINTS = 7;

    private final Domain domain;
    private final double side;
    private final double depth;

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
        List<Polygon> masses = domain.land().masses();
        List<Piece> pieces = IntStream.range(0, masses.size())
                .parallel()
                .mapToObj(mass -> obstacles.landPieces(masses.get(mass), reach, FIRST_LAND - mass))
                .flatMap(List::stream)
                .collect(Collectors.toCollection(ArrayList::new));
        if (domain.boundary() == Domain.Boundary.WALL) {
            obstacles.addWalls(pieces);
        }
        return pieces;
    }

    private List<Piece> landPieces(Polygon land, Extent box, int obstacle) {
        List<Piece> pieces = new ArrayList<>();
        Envelope bounds = land.getEnvelopeInternal();
        if (!bounds.intersects(box.envelope()) || !isReached(box)) {
            return pieces;
        }
        Optional<ConvexPolygon> convex = land.getNumPoints() <= FEW_POINTS ? Outline.asConvex(land) : Optional.empty();
        if (convex.isPresent()) {
            addConvex(convex.get(), box, obstacle, pieces);
            return pieces;
        }
        Geometry inside = box.envelope().covers(bounds) ? land : Land.within(land, box);
        for (Polygon polygon : Land.polygons(inside)) {
            Envelope own = polygon.getEnvelopeInternal();
            if (Math.max(own.getWidth(), own.getHeight()) <= side) {
                ConvexParts.of(polygon).forEach(part -> pieces.add(new Piece(part, obstacle)));
            } else {
                new Extent(own.getMinX(), own.getMinY(), own.getMaxX(), own.getMaxY())
                        .halves().parallelStream()
                                .map(half -> landPieces(polygon, half, obstacle))
                                .toList()
                                .forEach(pieces::addAll);
            }
        }
        return pieces;
    }

    private boolean isReached(Extent box) {
        return domain.boundary() == Domain.Boundary.PERIODIC
                || !domain.land().shoresNear(box.grown(depth)).isEmpty();
    }

    /** The same for convex land, which most small pieces are. It needs no general overlay. */
    private void addConvex(ConvexPolygon land, Extent box, int obstacle, List<Piece> pieces) {
        ConvexPolygon inside = land.within(box).withoutStraightCorners();
        if (inside.isEmpty() || !isReached(box)) {
            return;
        }
        if (inside.extent().longerSide() <= side) {
            pieces.add(new Piece(inside, obstacle));
        } else {
            inside.extent().halves().forEach(half -> addConvex(inside, half, obstacle, pieces));
        }
    }

    private void addWalls(List<Piece> pieces) {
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
