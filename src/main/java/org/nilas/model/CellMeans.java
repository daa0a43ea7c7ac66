package org.nilas.model;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;

/** Gathers pieces of ice into the cells of a grid, and derives the fields of fields.nc from them. */
public final class CellMeans {
    /** The concentration at the ice's edge. Below it a cell's velocity is too ill-defined to take differences of. */
    public static final double ICE_EDGE = 0.15;

    private final Grid grid;
    private final boolean periodic;
    private final double[] area;
    private final double[] volume;
    private final double[] flowX;
    private final double[] flowY;

    public CellMeans(Grid grid, boolean periodic) {
        this.grid = grid;
        this.periodic = periodic;
        area = new double[grid.cells()];
        volume = new double[grid.cells()];
        flowX = new double[grid.cells()];
        flowY = new double[grid.cells()];
    }

    /** Is shown the piece of a polygon that lies in a cell. */
    public interface Pieces {
        void accept(int column, int row, ConvexPolygon piece);
    }

    /** Cuts a polygon along the lines of a grid, which run on past its sides. */
    public static void split(Grid grid, ConvexPolygon polygon, Pieces pieces) {
        Extent box = polygon.extent();
        for (int row = grid.row(box.minY()); row <= grid.row(box.maxY()); row++) {
            for (int column = grid.column(box.minX()); column <= grid.column(box.maxX()); column++) {
                ConvexPolygon piece = polygon.within(grid.cell(column, row));
                if (piece.area() > 0) {
                    pieces.accept(column, row, piece);
                }
            }
        }
    }

    /** Adds a convex piece of ice to the cells that it lies in; {@code velocity} gives the true one at a point. */
    public void addPolygon(
            ConvexPolygon polygon, double concentration, double thickness, UnaryOperator<Vector> velocity) {
        split(
                grid,
                polygon,
                (column, row, piece) ->
                        add(column, row, concentration * piece.area(), thickness, velocity.apply(piece.centroid())));
    }

    /** Adds the ice of a cell of this grid or of another. */
    public void addCell(Grid other, int cell, double concentration, double thickness, Vector velocity) {
        int column = cell % other.columns();
        int row = cell / other.columns();
        if (other.equals(grid)) {
            add(column, row, concentration * (grid.cellWidth() * grid.cellHeight()), thickness, velocity);
        } else {
            addPolygon(other.cell(column, row).polygon(), concentration, thickness, point -> velocity);
        }
    }

    /** Adds ice of an area on the map. Outside the grid it wraps round, or is left out. */
    public void add(int column, int row, double mapArea, double thickness, Vector velocity) {
        int cell = cellAt(column, row);
        if (cell >= 0) {
            area[cell] += mapArea;
            volume[cell] += mapArea * thickness;
            flowX[cell] += mapArea * thickness * velocity.x();
            flowY[cell] += mapArea * thickness * velocity.y();
        }
    }

    /** The fields; {@code scale} gives map metres per true metre. */
    public Map<Variable, double[]> fields(ToDoubleFunction<Vector> scale) {
        double[] u = each(cell -> flowX[cell] / volume[cell]);
        double[] v = each(cell -> flowY[cell] / volume[cell]);
        double[] scales = each(cell -> scale.applyAsDouble(grid.cellCentre(cell)));
        Map<Variable, double[]> fields = new TreeMap<>();
        fields.put(Variable.CELL_CONCENTRATION, each(cell -> Math.min(1, concentration(cell))));
        fields.put(Variable.CELL_THICKNESS, each(cell -> volume[cell] / area[cell] * Math.max(1, concentration(cell))));
        fields.put(Variable.CELL_U, u);
        fields.put(Variable.CELL_V, v);
        fields.put(
                Variable.CELL_DIVERGENCE, each(cell -> scales[cell] * (slope(u, cell, 1, 0) + slope(v, cell, 0, 1))));
        fields.put(
                Variable.CELL_SHEAR,
                each(cell -> scales[cell]
                        * Math.hypot(
                                slope(u, cell, 1, 0) - slope(v, cell, 0, 1),
                                slope(u, cell, 0, 1) + slope(v, cell, 1, 0))));
        return fields;
    }

    /** Above 1 where floes overlap; that ice counts toward the thickness instead. */
    private double concentration(int cell) {
        return area[cell] / (grid.cellWidth() * grid.cellHeight());
    }

    /** A centred difference, one-sided at the ice edge, and NaN where there is no neighbour either way. */
    private double slope(double[] field, int cell, int alongX, int alongY) {
        int column = cell % grid.columns();
        int row = cell / grid.columns();
        int ahead = cellAt(column + alongX, row + alongY);
        int behind = cellAt(column - alongX, row - alongY);
        int span = (isPack(ahead) ? 1 : 0) + (isPack(behind) ? 1 : 0);
        double rise = field[isPack(ahead) ? ahead : cell] - field[isPack(behind) ? behind : cell];
        return isPack(cell) ? rise / (span * (alongX * grid.cellWidth() + alongY * grid.cellHeight())) : Double.NaN;
    }

    private boolean isPack(int cell) {
        return cell >= 0 && concentration(cell) >= ICE_EDGE;
    }

    private int cellAt(int column, int row) {
        int wrappedColumn = Math.floorMod(column, grid.columns());
        int wrappedRow = Math.floorMod(row, grid.rows());
        return periodic || (wrappedColumn == column && wrappedRow == row)
                ? wrappedRow * grid.columns() + wrappedColumn
                : -1;
    }

    private double[] each(IntToDoubleFunction value) {
        return IntStream.range(0, grid.cells()).mapToDouble(value).toArray();
    }
}
