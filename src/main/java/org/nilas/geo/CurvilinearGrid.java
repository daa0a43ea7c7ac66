package org.nilas.geo;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/** A curvilinear grid, bilinear between nodes. It works with geocentric unit vectors, so it may contain a pole. */
public final class CurvilinearGrid implements SourceGrid.Surface {
    /** Side of the blocks in the search index, in cells. */
    private static final int BLOCK = 8;

    private static final int MAX_ITERATIONS = 16;

    /** Convergence tolerance of Newton's method, in cells. */
    private static final double TOLERANCE = 1e-7;

    private static final Projection.Point NOWHERE = new Projection.Point(Double.NaN, Double.NaN);

    private final int columns;
    private final int rows;
    private final List<LonLat> places;
    private final BitSet estimated = new BitSet();
    private final Supplier<List<Vector3>> directions;
    private final Supplier<STRtree> blocks;

    /** {@code place} may give NaN for a node that has none. */
    public CurvilinearGrid(int columns, int rows, IntFunction<LonLat> place) {
        this.columns = columns;
        this.rows = rows;
        LonLat[] nodes = IntStream.range(0, columns * rows).mapToObj(place).toArray(LonLat[]::new);
        IntStream.range(0, nodes.length).filter(node -> !nodes[node].isKnown()).forEach(estimated::set);
        MissingPlaces.fill(nodes, columns, rows);
        places = List.of(nodes);
        // Lazy, because each file of a list has its own grid but only the first is searched.
        directions = Suppliers.memoize(
                () -> places.parallelStream().map(LonLat::direction).toList());
        blocks = Suppliers.memoize(this::index);
    }

    /** The grid whose axes are this one's column and row numbers. */
    public SourceGrid grid() {
        return new SourceGrid(
                IntStream.range(0, columns).asDoubleStream().toArray(),
                IntStream.range(0, rows).asDoubleStream().toArray(),
                this);
    }

    /** A block's middle node, and a bounding sphere around it with some margin. */
    private record Block(int column, int row, Vector3 centre, double radius) {}

    private STRtree index() {
        STRtree tree = new STRtree();
        for (int row = 0; row < rows - 1; row += BLOCK) {
            for (int column = 0; column < columns - 1; column += BLOCK) {
                block(column, row).ifPresent(block -> {
                    Envelope equatorial = equatorial(block.centre());
                    equatorial.expandBy(block.radius());
                    tree.insert(equatorial, block);
                });
            }
        }
        tree.build();
        return tree;
    }

    /** Empty if no node of the block has a place. */
    private Optional<Block> block(int firstColumn, int firstRow) {
        int[] nodes = IntStream.range(firstRow, Math.min(rows, firstRow + BLOCK + 1))
                .flatMap(row -> IntStream.range(
                        row * columns + firstColumn, row * columns + Math.min(columns, firstColumn + BLOCK + 1)))
                .filter(node -> Double.isFinite(directions.get().get(node).x()))
                .toArray();
        if (nodes.length == 0) {
            return Optional.empty();
        }
        int middle = nodes[nodes.length / 2];
        Vector3 centre = directions.get().get(middle);
        double radius = Arrays.stream(nodes)
                .mapToDouble(node -> directions.get().get(node).minus(centre).length())
                .max()
                .orElseThrow();
        return Optional.of(new Block(middle % columns, middle / columns, centre, 1.5 * radius));
    }

    /** Projects onto the equatorial plane, for the two-dimensional index. */
    private static Envelope equatorial(Vector3 direction) {
        return new Envelope(new Coordinate(direction.x(), direction.y()));
    }

    private Vector3 at(int column, int row) {
        return directions
                .get()
                .get(Math.max(0, Math.min(row, rows - 1)) * columns + Math.max(0, Math.min(column, columns - 1)));
    }

    LonLat place(int node) {
        return places.get(node);
    }

    /** The directions of increasing column and row at a node. */
    TangentBasis axes(int node) {
        int column = node % columns;
        int row = node / columns;
        return new TangentBasis(
                at(column + 1, row).minus(at(column - 1, row)).unit(),
                at(column, row + 1).minus(at(column, row - 1)).unit());
    }

    /** The fractional column and row of a place; NaN if it is more than half a cell outside. */
    public Projection.Point locate(LonLat place) {
        Vector3 direction = place.direction();
        TangentBasis tangent = place.eastNorth();
        List<?> found = blocks.get().query(equatorial(direction));
        ToDoubleFunction<Block> distance =
                block -> block.centre().minus(direction).length();
        Iterator<Projection.Point> solutions = found.stream()
                .map(Block.class::cast)
                .filter(block -> distance.applyAsDouble(block) <= block.radius())
                .sorted(Comparator.comparingDouble(distance))
                .map(block -> solve(tangent, direction, block.column(), block.row()))
                .filter(point -> Math.abs(point.x() - (columns - 1) / 2.0) <= columns / 2.0
                        && Math.abs(point.y() - (rows - 1) / 2.0) <= rows / 2.0)
                .iterator();
        // Estimated nodes far from any known one may overlap the rest of the grid.
        Projection.Point best = NOWHERE;
        while (solutions.hasNext()) {
            Projection.Point point = solutions.next();
            if (!estimated.get((int) Math.min(rows - 1, Math.round(point.y())) * columns
                    + (int) Math.min(columns - 1, Math.round(point.x())))) {
                return point;
            }
            best = Double.isNaN(best.x()) ? point : best;
        }
        return best;
    }

    /** The number of nodes that had no place, and were given one from their neighbours. */
    public int estimatedNodes() {
        return estimated.cardinality();
    }

    /** Newton's method for the grid position whose offset from the place, in the tangent plane, is zero. */
    private Projection.Point solve(TangentBasis tangent, Vector3 direction, double firstColumn, double firstRow) {
        double x = firstColumn;
        double y = firstRow;
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            int column = Math.max(0, Math.min((int) x, columns - 2));
            int row = Math.max(0, Math.min((int) y, rows - 2));
            Vector3 origin = at(column, row);
            Vector3 along = at(column + 1, row).minus(origin);
            Vector3 up = at(column, row + 1).minus(origin);
            Vector3 twist = at(column + 1, row + 1).minus(origin).minus(along).minus(up);
            Vector3 byColumn = along.plus(twist.times(y - row));
            Vector3 byRow = up.plus(twist.times(x - column));
            Vector3 point = origin.plus(byColumn.times(x - column)).plus(up.times(y - row));
            double area = cross(tangent, byColumn, byRow);
            double stepX = cross(tangent, byRow, point) / area;
            double stepY = cross(tangent, point, byColumn) / area;
            x += stepX;
            y += stepY;
            if (Math.abs(stepX) + Math.abs(stepY) < TOLERANCE) {
                return point.dot(direction) > 0 ? new Projection.Point(x, y) : NOWHERE;
            }
        }
        return NOWHERE;
    }

    private static double cross(TangentBasis plane, Vector3 one, Vector3 other) {
        return one.dot(plane.first()) * other.dot(plane.second()) - one.dot(plane.second()) * other.dot(plane.first());
    }
}
