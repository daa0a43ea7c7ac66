package org.nilas.dem.packing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nilas.dem.Floe;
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
 * A pack of convex floes. Each tile's floes follow from the seed and the tile's place alone.
 *
 * <p>A cell is shrunk about its centroid until it covers the local concentration. Where that would leave a floe too
 * small, it keeps the least size and exists only with the probability that makes up the difference.
 */
public final class VoronoiPack {
    /** The least area of a square floe, as a share of a cell of the smallest level. */
    private static final double LEAST_AREA = 0.25;

    private static final int SURVEY_CELLS = 200 * 200;
    private static final double MOST_TILES = 1e9;

    /** What Java needs for a floe while the pack is made. */
    private static final double LEAST_FLOE_BYTES = 600;

    private final Domain domain;
    private final InitialField concentration;
    private final InitialField thickness;
    private final Sizes sizes;
    private final Shoreline shoreline;
    private final VoronoiCells cells;
    private final double tileArea;

    private VoronoiPack(
            Domain domain, InitialField concentration, InitialField thickness, Sizes sizes, long seed, int ranks) {
        this.domain = domain;
        this.concentration = concentration;
        this.thickness = thickness;
        this.sizes = sizes;
        shoreline = new Shoreline(domain.land());
        Grid tiles = Grid.of(domain.extent(), tileSide(ranks), MOST_TILES);
        cells = new VoronoiCells(tiles, domain.boundary() == Domain.Boundary.PERIODIC, new CounterRng(0).branch(seed));
        tileArea = tiles.cellWidth() * tiles.cellHeight();
    }

    /** A rank's share of the floes, at rest, in the order of their tiles. The shares follow each other. */
    public static List<Floe> make(
            Domain domain,
            InitialField concentration,
            InitialField thickness,
            Sizes sizes,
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

    /** The tiles are cut into runs that hold about as much ice as each other, going by a survey. */
    private int firstTile(int rank, int ranks) {
        Grid tiles = cells.tiles();
        if (rank == 0 || rank == ranks) {
            return rank == 0 ? 0 : tiles.cells();
        }
        Grid survey = Grid.of(domain.extent(), 0, SURVEY_CELLS);
        double[] before = IntStream.range(0, survey.cells())
                .mapToObj(survey::cellCentre)
                .mapToDouble(point -> domain.land().covers(point) ? 0 : cover(point))
                .toArray();
        for (int cell = 1; cell < before.length; cell++) {
            before[cell] += before[cell - 1];
        }
        long passed = Arrays.stream(before)
                .filter(sum -> sum < before[before.length - 1] * rank / ranks)
                .count();
        return (int) (passed * tiles.cells() / survey.cells());
    }

    /** Cells are made larger than the resolution by as much as shrinking and breaking will take from the mean floe. */
    private double tileSide(int ranks) {
        Grid survey = Grid.of(domain.extent(), 0, SURVEY_CELLS);
        double[] covers = IntStream.range(0, survey.cells())
                .mapToObj(survey::cellCentre)
                .filter(point -> !domain.land().covers(point))
                .mapToDouble(this::cover)
                .toArray();
        double ice = Arrays.stream(covers).sum();
        double floes = ice
                / survey.cells()
                * domain.extent().width()
                * domain.extent().height()
                / Math.pow(domain.resolution(), 2);
        Limit.FLOES.check("the pack would have about", floes);
        Limit.checkMemory("about " + Words.count((long) floes) + " floes", LEAST_FLOE_BYTES * floes / ranks);
        double leastShare = LEAST_AREA * Math.pow(sizes.size(sizes.lastLevel()), 2) / sizes.meanArea();
        double shrinkage = ice > 0
                ? ice
                        / Arrays.stream(covers)
                                .map(cover -> Math.min(1, cover / leastShare))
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
        breakDown(cell, 0, cells.diceOf(column, row), floes);
        return floes;
    }

    private void breakDown(ConvexPolygon cell, int level, CounterRng dice, List<Floe> floes) {
        if (dice.uniform(0) >= sizes.stopProbability(level)) {
            double expected = cell.area() / (tileArea * Math.pow(sizes.size(level + 1), 2));
            int count = Math.max(1, (int) (expected + dice.uniform(1)));
            List<ConvexPolygon> pieces = VoronoiCells.shatter(cell, count, dice.branch(2));
            for (int piece = 0; piece < count; piece++) {
                breakDown(pieces.get(piece), level + 1, dice.branch(3).branch(piece), floes);
            }
            return;
        }
        double leastArea = LEAST_AREA * tileArea * Math.pow(sizes.size(sizes.lastLevel()), 2);
        List<ConvexPolygon> pieces = inWater(cell, leastArea);
        for (int piece = 0; piece < pieces.size(); piece++) {
            shrink(pieces.get(piece), leastArea, dice.branch(4).uniform(piece)).ifPresent(floes::add);
        }
    }

    /** Land cannot be seen across a periodic side, so there a cell that sticks out near land is trimmed to the extent. */
    private List<ConvexPolygon> inWater(ConvexPolygon cell, double leastArea) {
        ConvexPolygon inside = cell.within(domain.extent());
        boolean landBeyond = !inside.equals(cell)
                && cell.corners().stream().anyMatch(corner -> {
                    Vector move = domain.wrap(corner).minus(corner);
                    ConvexPolygon image = cell.map(point -> point.plus(move));
                    return domain.land().covers(corner.plus(move))
                            || !domain.land().shoresNear(image.extent()).isEmpty();
                });
        return shoreline.inWater(landBeyond ? inside.withoutStraightCorners() : cell, leastArea);
    }

    private Optional<Floe> shrink(ConvexPolygon piece, double leastArea, double chance) {
        Vector centroid = piece.centroid();
        double wanted = cover(centroid) * piece.area();
        // A slender cell may still be halved, so that a denser cover is met exactly.
        double least = Math.max(leastArea, Math.min(Sizes.leastArea(piece, leastArea), piece.area() / 2));
        double area = Math.max(wanted, Math.min(least, piece.area()));
        if (chance * area >= wanted) {
            return Optional.empty();
        }
        Vector position = domain.wrap(centroid);
        double height = thickness.thicknessAt(position);
        double scale = Math.sqrt(area / piece.area());
        Outline outline = Outline.of(piece.map(corner -> corner.minus(centroid).times(scale)));
        return height > 0 ? Optional.of(new Floe(outline, position, height, Vector.ZERO, 0)) : Optional.empty();
    }
}
