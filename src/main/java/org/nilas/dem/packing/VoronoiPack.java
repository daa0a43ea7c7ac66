package org.nilas.dem.packing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nilas.dem.body.Floe;
import org.nilas.fault.Limit;
import org.nilas.forcing.Domain;
import org.nilas.forcing.InitialField;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;
import org.nilas.parallel.Communicator;
import org.nilas.units.Words;

/**
 * Generates a pack of convex floes. Each tile's floes depend only on the seed and the tile's position.
 *
 * <p>A cell is shrunk about its centroid to match the local concentration. If that would make the floe too small, it keeps the minimum
 * size and is kept with the probability that gives the same mean area.
 */
public final class VoronoiPack {
    /** The minimum area of a square floe, as a fraction of a cell of the smallest level. */
    private static final double MIN_AREA = 0.25;

    private static final int SAMPLE_CELLS = 200 * 200;
    private static final double MAX_TILES = 1e9;

    /** A lower bound on the heap that one floe needs: half as an object, and half in the rows that fill the store. */
    private static final double MIN_FLOE_BYTES = 1100;

    private final Domain domain;
    private final InitialField concentration;
    private final InitialField thickness;
    private final SizeDistribution sizes;
    private final CoastClipper coast;
    private final VoronoiCells cells;
    private final double tileArea;

    private VoronoiPack(
            Domain domain,
            InitialField concentration,
            InitialField thickness,
            SizeDistribution sizes,
            long seed,
            int ranks) {
        this.domain = domain;
        this.concentration = concentration;
        this.thickness = thickness;
        this.sizes = sizes;
        coast = new CoastClipper(domain);
        Grid tiles = Grid.of(domain.extent(), tileSide(ranks), MAX_TILES);
        cells = new VoronoiCells(tiles, domain.boundary() == Domain.Boundary.PERIODIC, new CounterRng(0).branch(seed));
        tileArea = tiles.cellWidth() * tiles.cellHeight();
    }

    /** This rank's floes, at rest, in tile order. Ranks take consecutive ranges of tiles. */
    public static List<Floe> make(
            Domain domain,
            InitialField concentration,
            InitialField thickness,
            SizeDistribution sizes,
            long seed,
            Communicator world) {
        VoronoiPack pack = new VoronoiPack(domain, concentration, thickness, sizes, seed, world.size());
        Grid tiles = pack.cells.tiles();
        return IntStream.range(
                        pack.firstTile(world.rank(), world.size()), pack.firstTile(world.rank() + 1, world.size()))
                .parallel()
                .boxed()
                .flatMap(tile -> pack.tile(tile % tiles.columns(), tile / tiles.columns()).stream())
                .toList();
    }

    /** Splits the tiles into ranges with about equal ice area, estimated on a coarse grid. */
    private int firstTile(int rank, int ranks) {
        Grid tiles = cells.tiles();
        if (rank == 0 || rank == ranks) {
            return rank == 0 ? 0 : tiles.cells();
        }
        Grid sampleGrid = Grid.of(domain.extent(), 0, SAMPLE_CELLS);
        double[] cumulative = IntStream.range(0, sampleGrid.cells())
                .mapToObj(sampleGrid::cellCentre)
                .mapToDouble(point -> domain.land().covers(point) ? 0 : cover(point))
                .toArray();
        for (int cell = 1; cell < cumulative.length; cell++) {
            cumulative[cell] += cumulative[cell - 1];
        }
        long passed = Arrays.stream(cumulative)
                .filter(sum -> sum < cumulative[cumulative.length - 1] * rank / ranks)
                .count();
        return (int) (passed * tiles.cells() / sampleGrid.cells());
    }

    /** The tile size that makes the mean floe size equal the resolution, after shrinking and subdivision. */
    private double tileSide(int ranks) {
        Grid sampleGrid = Grid.of(domain.extent(), 0, SAMPLE_CELLS);
        double[] covers = IntStream.range(0, sampleGrid.cells())
                .mapToObj(sampleGrid::cellCentre)
                .filter(point -> !domain.land().covers(point))
                .mapToDouble(this::cover)
                .toArray();
        double ice = Arrays.stream(covers).sum();
        double floes = ice
                / sampleGrid.cells()
                * domain.extent().width()
                * domain.extent().height()
                / Math.pow(domain.resolution(), 2);
        Limit.FLOES.check("the pack would have about", floes);
        Limit.checkMemory("about " + Words.count((long) floes) + " floes", MIN_FLOE_BYTES * floes / ranks);
        double minFraction = MIN_AREA * Math.pow(sizes.size(sizes.lastLevel()), 2) / sizes.meanArea();
        double shrinkage = ice > 0
                ? ice
                        / Arrays.stream(covers)
                                .map(cover -> Math.min(1, cover / minFraction))
                                .sum()
                : 1;
        return domain.resolution() / Math.sqrt(shrinkage * sizes.meanArea());
    }

    private double cover(Vector point) {
        return concentration.concentrationAt(domain.wrap(point));
    }

    private List<Floe> tile(int column, int row) {
        List<Floe> floes = new ArrayList<>();
        ConvexPolygon cell = cells.cell(column, row).withoutStraightCorners();
        addFloes(cell, 0, cells.rngOf(column, row), floes);
        return floes;
    }

    private void addFloes(ConvexPolygon cell, int level, CounterRng rng, List<Floe> floes) {
        if (rng.uniform(0) >= sizes.stopProbability(level)) {
            double expected = cell.area() / (tileArea * Math.pow(sizes.size(level + 1), 2));
            int count = Math.max(1, (int) (expected + rng.uniform(1)));
            List<ConvexPolygon> pieces = VoronoiCells.subdivide(cell, count, rng.branch(2));
            for (int piece = 0; piece < count; piece++) {
                addFloes(pieces.get(piece), level + 1, rng.branch(3).branch(piece), floes);
            }
            return;
        }
        double minArea = MIN_AREA * tileArea * Math.pow(sizes.size(sizes.lastLevel()), 2);
        List<ConvexPolygon> pieces = coast.inWater(cell, minArea);
        for (int piece = 0; piece < pieces.size(); piece++) {
            shrink(pieces.get(piece), minArea, rng.branch(4).uniform(piece)).ifPresent(floes::add);
        }
    }

    private Optional<Floe> shrink(ConvexPolygon piece, double minArea, double draw) {
        Vector centroid = piece.centroid();
        double targetArea = cover(centroid) * piece.area();
        // A slender cell may still shrink to half its area, so that high concentrations are matched exactly.
        double minShapeArea = Math.max(minArea, Math.min(SizeDistribution.minArea(piece, minArea), piece.area() / 2));
        double area = Math.max(targetArea, Math.min(minShapeArea, piece.area()));
        if (draw * area >= targetArea) {
            return Optional.empty();
        }
        Vector position = domain.wrap(centroid);
        double height = thickness.thicknessAt(position);
        double scale = Math.sqrt(area / piece.area());
        Outline outline = Outline.of(piece.map(corner -> corner.minus(centroid).times(scale)));
        return height > 0 ? Optional.of(new Floe(outline, position, height, Vector.ZERO, 0)) : Optional.empty();
    }
}
