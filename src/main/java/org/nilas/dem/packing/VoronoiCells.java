package org.nilas.dem.packing;

import java.util.ArrayList;
import java.util.List;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;

/** The Voronoi cells of one random site in each tile of a grid. Each cell can be computed independently. */
record VoronoiCells(Grid tiles, boolean periodic, CounterRng rng) {
    /** Sites lie in this central fraction of their tile's width, so that no cell is tiny. */
    private static final double JITTER = 0.85;

    private static final int LLOYD_ITERATIONS = 3;

    ConvexPolygon cell(int column, int row) {
        Vector site = site(column, row);
        // Every point is within a tile's diagonal of some site, which bounds the cell and the search for neighbours.
        double diagonal = Math.hypot(tiles.cellWidth(), tiles.cellHeight());
        ConvexPolygon cell = new Extent(site.x(), site.y(), site.x(), site.y())
                .grown(diagonal)
                .polygon();
        int across = (int)
                Math.min(Math.ceil(2 * diagonal / tiles.cellWidth()), periodic ? Integer.MAX_VALUE : tiles.columns());
        int up = (int)
                Math.min(Math.ceil(2 * diagonal / tiles.cellHeight()), periodic ? Integer.MAX_VALUE : tiles.rows());
        for (int otherRow = row - up; otherRow <= row + up; otherRow++) {
            for (int otherColumn = column - across; otherColumn <= column + across; otherColumn++) {
                boolean inside =
                        otherRow >= 0 && otherRow < tiles.rows() && otherColumn >= 0 && otherColumn < tiles.columns();
                if ((periodic || inside) && (otherRow != row || otherColumn != column)) {
                    cell = cell.nearer(site, site(otherColumn, otherRow));
                }
            }
        }
        return periodic ? cell : cell.within(tiles.extent());
    }

    /** The random number generator of a tile. */
    CounterRng rngOf(int column, int row) {
        return rng.branch(Math.floorMod(row, tiles.rows())).branch(Math.floorMod(column, tiles.columns()));
    }

    private Vector site(int column, int row) {
        CounterRng own = rngOf(column, row);
        return tiles.point(
                column + 0.5 + JITTER * (own.uniform(-1) - 0.5), row + 0.5 + JITTER * (own.uniform(-2) - 0.5));
    }

    /** Subdivides a cell into Voronoi cells, evened out by a few Lloyd iterations. */
    static List<ConvexPolygon> subdivide(ConvexPolygon cell, int pieces, CounterRng rng) {
        Extent box = cell.extent();
        List<Vector> sites = new ArrayList<>();
        for (int draw = 0; sites.size() < pieces; draw += 2) {
            Vector site = new Vector(
                    box.minX() + box.width() * rng.uniform(draw), box.minY() + box.height() * rng.uniform(draw + 1L));
            if (cell.clearance(site) > 0) {
                sites.add(site);
            }
        }
        List<ConvexPolygon> cells = divide(cell, sites);
        for (int relaxation = 0; relaxation < LLOYD_ITERATIONS; relaxation++) {
            cells = divide(cell, cells.stream().map(ConvexPolygon::centroid).toList());
        }
        return cells;
    }

    private static List<ConvexPolygon> divide(ConvexPolygon whole, List<Vector> sites) {
        List<ConvexPolygon> cells = new ArrayList<>();
        for (Vector site : sites) {
            ConvexPolygon cell = whole;
            for (Vector other : sites) {
                cell = cell.nearer(site, other);
            }
            cells.add(cell.withoutStraightCorners());
        }
        return cells;
    }
}
