package org.nilas.dem.packing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.nilas.dem.body.Floe;
import org.nilas.dem.body.FloeList;
import org.nilas.fault.Limit;
import org.nilas.forcing.Domain;
import org.nilas.forcing.InitialField;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Extent;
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

    /** The tiles are made in about this many batches, so that few floes are objects at a time. */
    private static final int BATCHES = 1024;

    /** A lower bound on the heap that one floe needs. */
    private static final double MIN_FLOE_BYTES = 250;

    private final Domain domain;
    private final InitialField concentration;
    private final InitialField thickness;
    private final SizeDistribution sizes;
    private final CoastClipper coast;
    private final VoronoiCells cells;
    private final double tileArea;
    private final double minArea;
    private final double[] stopProbabilities;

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
        minArea = MIN_AREA * tileArea * Math.pow(sizes.size(sizes.lastLevel()), 2);
        stopProbabilities = IntStream.rangeClosed(0, sizes.lastLevel())
                .mapToDouble(sizes::stopProbability)
                .toArray();
    }

    /** This rank's floes, in tile order. Ranks take consecutive ranges of tiles. */
    public static List<Floe> make(
            Domain domain,
            InitialField concentration,
            InitialField thickness,
            SizeDistribution sizes,
            long seed,
            UnaryOperator<Vector> velocity,
            Communicator world) {
        VoronoiPack pack = new VoronoiPack(domain, concentration, thickness, sizes, seed, world.size());
        Grid tiles = pack.cells.tiles();
        int first = pack.firstTile(world.rank(), world.size());
        int end = pack.firstTile(world.rank() + 1, world.size());
        int batch = Math.max(1, (end - first) / BATCHES);
        return new FloeList((end - first + batch - 1) / batch, index -> {
            List<Floe> floes = new ArrayList<>();
            for (int tile = first + index * batch; tile < Math.min(end, first + (index + 1) * batch); tile++) {
                floes.addAll(pack.tile(tile % tiles.columns(), tile / tiles.columns()));
            }
            floes.replaceAll(floe ->
                    new Floe(floe.outline(), floe.position(), floe.thickness(), velocity.apply(floe.position()), 0));
            return floes;
        });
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
        Extent bounds = cells.bounds(column, row);
        boolean clear = !cells.periodic() && domain.land().isFarFromShore(bounds);
        if (clear && domain.land().covers(bounds.centre())) {
            return List.of();
        }
        List<Floe> floes = new ArrayList<>();
        ConvexPolygon cell = (clear ? cells.quickCell(column, row) : cells.cell(column, row)).withoutStraightCorners();
        addFloes(cell, 0, cells.rngOf(column, row), floes);
        return floes;
    }

    private void addFloes(ConvexPolygon cell, int level, CounterRng rng, List<Floe> floes) {
        if (rng.uniform(0) >= stopProbabilities[level]) {
            double expected = cell.area() / (tileArea * Math.pow(sizes.size(level + 1), 2));
            int count = Math.max(1, (int) (expected + rng.uniform(1)));
            List<ConvexPolygon> pieces = VoronoiCells.subdivide(cell, count, rng.branch(2));
            for (int piece = 0; piece < count; piece++) {
                addFloes(pieces.get(piece), level + 1, rng.branch(3).branch(piece), floes);
            }
            return;
        }
        List<ConvexPolygon> pieces = coast.inWater(cell, minArea);
        for (int piece = 0; piece < pieces.size(); piece++) {
            shrink(pieces.get(piece), rng.branch(4).uniform(piece)).ifPresent(floes::add);
        }
    }

    private Optional<Floe> shrink(ConvexPolygon piece, double draw) {
        Vector centroid = piece.centroid();
        double targetArea = cover(centroid) * piece.area();
        if (targetArea == 0) {
            return Optional.empty();
        }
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
