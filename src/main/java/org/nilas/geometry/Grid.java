package org.nilas.geometry;

/** Equal cells that tile an extent. Cells, and the nodes at their corners, are numbered row by row from the lower left. */
public record Grid(Extent extent, int columns, int rows) {
    /** A grid with cells as close to {@code spacing} as fit, coarsened if there would be more than about {@code maxCells}. */
    public static Grid of(Extent extent, double spacing, double maxCells) {
        double side = Math.max(spacing, Math.sqrt(extent.width() * extent.height() / maxCells));
        return new Grid(extent, fit(extent.width(), side, maxCells), fit(extent.height(), side, maxCells));
    }

    private static int fit(double length, double side, double max) {
        return (int) Math.max(1, Math.min(max, Math.rint(length / side)));
    }

    public double cellWidth() {
        return extent.width() / columns;
    }

    public double cellHeight() {
        return extent.height() / rows;
    }

    public int cells() {
        return columns * rows;
    }

    public int nodes() {
        return (columns + 1) * (rows + 1);
    }

    /** The point at a fractional column and row. */
    public Vector point(double column, double row) {
        return new Vector(extent.minX() + column * cellWidth(), extent.minY() + row * cellHeight());
    }

    public Extent cell(int column, int row) {
        Vector lower = point(column, row);
        Vector upper = point(column + 1, row + 1);
        return new Extent(lower.x(), lower.y(), upper.x(), upper.y());
    }

    public Vector node(int index) {
        int row = index / (columns + 1);
        return point(index % (columns + 1), row);
    }

    public Vector cellCentre(int index) {
        int row = index / columns;
        return point(index % columns + 0.5, row + 0.5);
    }

    /** The column that holds {@code x}; outside the extent it is negative or past the last. */
    public int column(double x) {
        return (int) Math.floor((x - extent.minX()) / cellWidth());
    }

    /** The row that holds {@code y}; outside the extent it is negative or past the last. */
    public int row(double y) {
        return (int) Math.floor((y - extent.minY()) / cellHeight());
    }
}
