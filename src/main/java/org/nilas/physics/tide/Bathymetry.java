package org.nilas.physics.tide;

import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.forcing.Environment;
import org.nilas.forcing.InitialField;
import org.nilas.forcing.SeaGrid;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Side;
import org.nilas.geometry.Vector;

/**
 * The tide model's grid, depths and Coriolis parameter, with one ring of ghost cells. On an open side the ghost cells stand for the
 * boundary itself, half a cell from the last centre, and hold the prescribed tide.
 */
final class Bathymetry {
    final TideParameters parameters;
    final SeaGrid seaGrid;
    final Grid grid;

    /** The array stride along x and y. */
    final int[] stride;

    /** The number of cells along x and y, without ghost cells. */
    final int[] count;

    /** Depth below mean sea level, m; 0 on land and behind a wall. */
    final double[] depth;

    final double[] coriolis;

    /** Map metres per true metre. */
    final double[] scale;

    /** The position of each open-boundary ghost cell, by array index. */
    final Map<Integer, Vector> boundary = new TreeMap<>();

    Bathymetry(TideParameters parameters, Instant start) {
        this.parameters = parameters;
        Domain domain = parameters.domain();
        seaGrid = new SeaGrid(domain);
        grid = seaGrid.grid();
        stride = new int[] {1, grid.columns() + 2};
        count = new int[] {grid.columns(), grid.rows()};
        depth = new double[(grid.columns() + 2) * (grid.rows() + 2)];
        coriolis = new double[depth.length];
        scale = new double[depth.length];
        InitialField given = new InitialField(parameters.depth(), domain, start, InitialField.Gaps.NEAREST);
        IntStream.range(0, depth.length).parallel().forEach(index -> {
            int column = index % stride[1] - 1;
            int row = index / stride[1] - 1;
            Vector centre = grid.cellCentre(seaGrid.cellAt(column, row));
            coriolis[index] = domain.coriolisAt(centre);
            scale[index] = domain.local(centre).scale();
            if (seaGrid.mask()[seaGrid.cellAt(column, row)] != 0
                    && (seaGrid.isInside(column, row) || isOpen(column, row))) {
                depth[index] = Math.max(
                        parameters.minimumDepth(),
                        parameters.extraDepth() + given.at(centre, value -> value < 12_000, "No sea is so deep."));
            }
        });
        for (int index = 0; index < depth.length; index++) {
            int column = index % stride[1] - 1;
            int row = index / stride[1] - 1;
            if (depth[index] > 0 && !seaGrid.isInside(column, row)) {
                boundary.put(
                        index,
                        grid.point(
                                Math.max(0, Math.min(column + 0.5, count[0])),
                                Math.max(0, Math.min(row + 0.5, count[1]))));
            }
        }
        if (boundary.isEmpty()) {
            throw new InputException("the sides in tide.open are all land. Name a side that the sea crosses.");
        }
    }

    private boolean isOpen(int column, int row) {
        boolean outsideX = column < 0 || column >= count[0];
        boolean outsideY = row < 0 || row >= count[1];
        return outsideX != outsideY
                && parameters.open().contains(outsideX ? Side.of(0, column > 0) : Side.of(1, row > 0));
    }

    /** The array index of a grid cell. */
    int indexOf(int cell) {
        return (cell / count[0] + 1) * stride[1] + cell % count[0] + 1;
    }

    /** The cell size in map metres. */
    double spacing(int axis) {
        return axis == 0 ? grid.cellWidth() : grid.cellHeight();
    }

    /** The CFL limit of an explicit scheme, 1 / (√(g H) √(1/Δx² + 1/Δy²)) at the fastest cell, s. */
    double explicitLimit() {
        double fastest = IntStream.range(0, depth.length)
                .mapToDouble(index -> scale[index] * Math.sqrt(Environment.GRAVITY * depth[index]))
                .max()
                .orElseThrow();
        return 1 / (fastest * Math.hypot(1 / spacing(0), 1 / spacing(1)));
    }

    /** Interpolates bilinearly among the sea cells around a point; NaN if there is none. {@code value} takes an array index. */
    double sample(Vector point, IntToDoubleFunction value) {
        double x = (point.x() - grid.extent().minX()) / spacing(0) - 0.5;
        double y = (point.y() - grid.extent().minY()) / spacing(1) - 0.5;
        double sum = 0;
        double weights = 0;
        for (int corner = 0; corner < 4; corner++) {
            int column = (int) Math.floor(x) + corner % 2;
            int row = (int) Math.floor(y) + corner / 2;
            int index = indexOf(seaGrid.cellAt(column, row));
            double weight = (1 - Math.abs(x - column)) * (1 - Math.abs(y - row));
            if (depth[index] > 0 && weight > 0) {
                sum += weight * value.applyAsDouble(index);
                weights += weight;
            }
        }
        return sum / weights;
    }
}
