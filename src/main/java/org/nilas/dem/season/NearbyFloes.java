package org.nilas.dem.season;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nilas.dem.body.Bodies;
import org.nilas.forcing.Domain;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;
import org.nilas.parallel.DistributedStore;
import org.nilas.particles.Rows;

/** The floes of all ranks that lie near some cells of the mixed layer, in the order of their ids, with their saved fields. */
final class NearbyFloes {
    /** How many cells from its own a tile's floe may reach. */
    private static final int REACH = 1;

    final Rows rows;

    private final Domain domain;
    private final FloeCover cover;
    private final double[] positions;
    private final List<Outline> outlines;
    private final Map<Integer, List<Integer>> byCell = new HashMap<>();

    NearbyFloes(SeasonState state, FloeCover cover, int[] cells) {
        this.cover = cover;
        Bodies bodies = state.bodies();
        domain = bodies.context.domain();
        Grid grid = state.water().grid;
        BitSet near = new BitSet();
        double reach = REACH * Math.max(grid.cellWidth(), grid.cellHeight());
        Arrays.stream(cells)
                .flatMap(cell -> cover.cellsNear(grid.cellCentre(cell), reach))
                .forEach(near::set);
        int count = bodies.freeCount();
        double[] position = bodies.position.read(0, count);
        double[] radius = bodies.radius.read(0, count);
        int[] ghost = bodies.store.ghost.read(0, count);
        int[] present = bodies.store.present.read(0, count);
        int[] slots = IntStream.range(0, count)
                .parallel()
                .filter(slot -> present[slot] != 0
                        && ghost[slot] == 0
                        && cover.cellsNear(Vector.at(position, slot), radius[slot])
                                .anyMatch(near::get))
                .toArray();
        rows = new DistributedStore(bodies.store, state.world())
                .allGather(bodies.store.select(slots).saved());
        positions = rows.get(bodies.position);
        List<Outline> own = bodies.outlines.of(rows);
        outlines = IntStream.range(0, rows.count())
                .mapToObj(row -> own.get(row).map(corner -> corner.rotate(Vector.at(rows.get(bodies.heading), row))))
                .toList();
        IntStream.range(0, rows.count())
                .forEach(row -> cover.cellsNear(Vector.at(positions, row), rows.get(bodies.radius)[row])
                        .forEach(cell -> byCell.computeIfAbsent(cell, key -> new ArrayList<>())
                                .add(row)));
    }

    /** The part of a tile's polygon that is within reach of its cell, where all floes are known. */
    static ConvexPolygon withinReach(ConvexPolygon polygon, Grid grid, int cell) {
        return polygon.within(grid.cell(cell % grid.columns(), cell / grid.columns())
                .grown(REACH * Math.min(grid.cellWidth(), grid.cellHeight())));
    }

    private IntStream rowsNear(Vector centre, double radius) {
        return cover.cellsNear(centre, radius)
                .flatMap(cell -> byCell.getOrDefault(cell, List.of()).stream().mapToInt(row -> row))
                .sorted()
                .distinct();
    }

    private Vector offsetOf(int row, Vector point) {
        return domain.nearestImage(Vector.at(positions, row).minus(point));
    }

    /** The row of the floe whose centroid is nearest to a point, among those that may come within some distance of it. */
    Optional<Integer> nearest(Vector point, double distance) {
        return rowsNear(point, distance)
                .boxed()
                .min(Comparator.comparingDouble(row -> offsetOf(row, point).length()));
    }

    /** A convex part of a polygon that is clear of all floes. Each floe cuts it along the edge that leaves the most. */
    ConvexPolygon clear(ConvexPolygon polygon, double leastArea) {
        Vector centre = polygon.centroid();
        ConvexPolygon left = polygon.map(corner -> corner.minus(centre));
        for (int row : rowsNear(centre, left.radius()).toArray()) {
            for (ConvexPolygon part :
                    outlines.get(row).map(offsetOf(row, centre)::plus).parts()) {
                left = outside(left, part);
            }
            if (left.area() < leastArea) {
                return ConvexPolygon.of(List.of());
            }
        }
        return left.map(centre::plus);
    }

    private static ConvexPolygon outside(ConvexPolygon polygon, ConvexPolygon part) {
        ConvexPolygon best = ConvexPolygon.of(List.of());
        for (int edge = 0; edge < part.size() && !best.equals(polygon); edge++) {
            ConvexPolygon left = polygon.cut(
                    part.corner(edge),
                    part.nextCorner(edge).minus(part.corner(edge)).perpendicular());
            best = left.area() > best.area() ? left : best;
        }
        return best;
    }
}
