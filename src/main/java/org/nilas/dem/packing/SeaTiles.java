package org.nilas.dem.packing;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.nilas.forcing.Domain;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Grid;

/** Where new floes may lie: a Voronoi cell for each tile of a grid, from the seed alone, trimmed to convex pieces clear of land. */
public final class SeaTiles {
    private final VoronoiCells cells;
    private final CoastClipper coast;
    private final double leastArea;
    private final Map<Integer, List<ConvexPolygon>> nearLand = new HashMap<>();

    public SeaTiles(Domain domain, Grid tiles, long seed, double leastArea) {
        cells = new VoronoiCells(tiles, domain.boundary() == Domain.Boundary.PERIODIC, new CounterRng(1).branch(seed));
        coast = new CoastClipper(domain);
        this.leastArea = leastArea;
    }

    /** Other pieces for each draw, so that the floes that come in through one tile are not all alike. */
    public List<ConvexPolygon> freshPieces(int tile, long draw) {
        return coast.inWater(
                cellOf(
                        new VoronoiCells(
                                cells.tiles(), cells.periodic(), cells.rng().branch(-1 - draw)),
                        tile),
                leastArea);
    }

    private static ConvexPolygon cellOf(VoronoiCells cells, int tile) {
        return cells.cell(tile % cells.tiles().columns(), tile / cells.tiles().columns())
                .withoutStraightCorners();
    }

    /** On the map. Those at the coast are kept, as they are slow to make and bays ask for them again and again. */
    public List<ConvexPolygon> pieces(int tile) {
        ConvexPolygon cell = cellOf(cells, tile);
        return coast.domain().land().shoresNear(cell.extent()).isEmpty()
                ? coast.inWater(cell, leastArea)
                : nearLand.computeIfAbsent(tile, key -> coast.inWater(cell, leastArea));
    }
}
