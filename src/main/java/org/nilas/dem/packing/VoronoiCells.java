package org.nilas.dem.packing;

import java.util.ArrayList;
import java.util.List;
import org.nilas.geometry.Clipper;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;

/** The Voronoi cells of one random site in each tile of a grid. Each cell can be computed independently. */
record VoronoiCells(Grid tiles, boolean periodic, CounterRng rng, double diagonal) {
    /** Sites lie in this central fraction of their tile's width, so that no cell is tiny. */
    private static final double JITTER = 0.85;

    private static final int LLOYD_ITERATIONS = 3;

    VoronoiCells(Grid tiles, boolean periodic, CounterRng rng) {
        this(tiles, periodic, rng, Math.hypot(tiles.cellWidth(), tiles.cellHeight()));
    }

    /** A box that holds a tile's cell, as every point is within a tile's diagonal of some site. */
    Extent bounds(int column, int row) {
        Vector site = site(column, row);
        return new Extent(site.x(), site.y(), site.x(), site.y()).grown(diagonal);
    }

    /** The order of its cuts must stay as it is. Their rounding decides some floes on the coast, and a resumed run counts those. */
    ConvexPolygon cell(int column, int row) {
        Clipper cell = new Clipper().load(bounds(column, row).polygon());
        cutByTiles(
                (int) Math.ceil(2 * diagonal / tiles.cellWidth()),
                (int) Math.ceil(2 * diagonal / tiles.cellHeight()),
                0,
                column,
                row,
                cell);
        return inExtent(cell);
    }

    /** The same up to rounding, at a third of the cost. The nearest tiles come first, and mostly leave the others nothing to cut. */
    ConvexPolygon quickCell(int column, int row) {
        Clipper cell = new Clipper().load(bounds(column, row).polygon());
        Vector site = site(column, row);
        cutByTiles(1, 1, 0, column, row, cell);
        double reach = 2 * cell.polygon().map(corner -> corner.minus(site)).radius();
        int across = (int) (reach / tiles.cellWidth() + JITTER);
        int up = (int) (reach / tiles.cellHeight() + JITTER);
        cutByTiles(across, up, 1, column, row, cell);
        return inExtent(cell);
    }

    /** Takes the tiles up to some number across and up, but not those within {@code done} tiles both ways. */
    private void cutByTiles(int across, int up, int done, int column, int row, Clipper cell) {
        Vector site = site(column, row);
        int mostAcross = periodic ? across : Math.min(across, tiles.columns());
        int mostUp = periodic ? up : Math.min(up, tiles.rows());
        for (int y = -mostUp; y <= mostUp; y++) {
            for (int x = -mostAcross; x <= mostAcross; x++) {
                boolean exists = periodic
                        || (row + y >= 0 && row + y < tiles.rows() && column + x >= 0 && column + x < tiles.columns());
                if (exists && Math.max(Math.abs(x), Math.abs(y)) > done) {
                    cell.keepNearer(site, site(column + x, row + y));
                }
            }
        }
    }

    private ConvexPolygon inExtent(Clipper cell) {
        return periodic ? cell.polygon() : cell.polygon().within(tiles.extent());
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
