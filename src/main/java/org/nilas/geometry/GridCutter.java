package org.nilas.geometry;

/** Cuts convex polygons along the lines of a grid, which are extended beyond its sides. It serves one thread, and allocates little. */
public final class GridCutter {
    private final Grid grid;
    private final Clipper above = new Clipper();
    private final Clipper strip = new Clipper();
    private final Clipper piece = new Clipper();

    /** Receives the piece of a polygon that lies in a cell. */
    public interface Pieces {
        void accept(int column, int row, double area, Vector centroid);
    }

    public GridCutter(Grid grid) {
        this.grid = grid;
    }

    public void split(ConvexPolygon polygon, Pieces pieces) {
        Extent box = polygon.extent();
        int firstColumn = grid.column(box.minX());
        int lastColumn = grid.column(box.maxX());
        above.load(polygon);
        for (int row = grid.row(box.minY()), lastRow = grid.row(box.maxY()); row <= lastRow; row++) {
            Clipper right = row == lastRow
                    ? above
                    : above.splitOff(1, grid.point(0, row + 1).y(), strip);
            for (int column = firstColumn; column <= lastColumn; column++) {
                Clipper inCell = column == lastColumn
                        ? right
                        : right.splitOff(0, grid.point(column + 1, 0).x(), piece);
                double area = inCell.area();
                if (area > 0) {
                    pieces.accept(column, row, area, inCell.centroid());
                }
            }
        }
    }
}
