package org.nilas.geometry;

import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.locationtech.jts.geom.Envelope;

/** A raster of where the coast is. Away from it, a question about land needs no search. Thread-safe. */
final class ShoreRaster {
    private static final int CELLS_PER_SHORE = 16;
    private static final int MOST_CELLS = 1024 * 1024;

    private final Grid grid;
    private final Predicate<Vector> covers;
    private final BitSet shore = new BitSet();

    /** For the other cells: 1 on land, −1 at sea, and 0 until it is first asked. Threads that race find the same answer. */
    private final byte[] land;

    /** The coast's segments are given by their boxes, and {@code covers} is the exact test for land. */
    ShoreRaster(Extent bounds, List<Envelope> shores, Predicate<Vector> covers) {
        this.covers = covers;
        grid = Grid.of(bounds, 0, Math.min(MOST_CELLS, CELLS_PER_SHORE * (shores.size() + 1.0)));
        land = new byte[grid.cells()];
        for (Envelope box : shores) {
            for (int row = row(box.getMinY()); row <= row(box.getMaxY()); row++) {
                shore.set(
                        row * grid.columns() + column(box.getMinX()), row * grid.columns() + column(box.getMaxX()) + 1);
            }
        }
    }

    private int column(double x) {
        return Math.max(0, Math.min(grid.column(x), grid.columns() - 1));
    }

    private int row(double y) {
        return Math.max(0, Math.min(grid.row(y), grid.rows() - 1));
    }

    boolean covers(Vector point) {
        int cell = row(point.y()) * grid.columns() + column(point.x());
        if (!grid.extent().contains(point) || shore.get(cell)) {
            return covers.test(point);
        }
        if (land[cell] == 0) {
            land[cell] = (byte) (covers.test(point) ? 1 : -1);
        }
        return land[cell] > 0;
    }

    /** "No" is certain. */
    boolean mayHaveShore(Extent box) {
        int firstColumn = column(box.minX());
        int lastColumn = column(box.maxX());
        for (int row = row(box.minY()), lastRow = row(box.maxY()); row <= lastRow; row++) {
            for (int column = firstColumn; column <= lastColumn; column++) {
                if (shore.get(row * grid.columns() + column)) {
                    return true;
                }
            }
        }
        return false;
    }
}
