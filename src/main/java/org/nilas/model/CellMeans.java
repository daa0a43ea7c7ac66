package org.nilas.model;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Grid;
import org.nilas.geometry.GridCutter;
import org.nilas.geometry.Land;
import org.nilas.geometry.LandFractions;
import org.nilas.geometry.Vector;

/** Sums pieces of ice into the cells of a grid, and derives the fields of fields.nc from them. Concentration is over the area of sea. */
public final class CellMeans {
    /** The concentration that defines the ice edge. Below it a cell's velocity is too uncertain to differentiate. */
    public static final double ICE_EDGE = 0.15;

    /** A share of a cell that is too small to count. */
    private static final double SLIVER = 1e-10;

    private final Grid grid;
    private final GridCutter cutter;
    private final boolean periodic;
    private final double[] area;
    private final double[] volume;
    private final double[] transportX;
    private final double[] transportY;

    /** The area of a model's own sea cells in each cell. It is empty where the ice comes as floes. */
    private double[] modelSea = {};

    public CellMeans(Grid grid, boolean periodic) {
        this.grid = grid;
        this.periodic = periodic;
        cutter = new GridCutter(grid);
        area = new double[grid.cells()];
        volume = new double[grid.cells()];
        transportX = new double[grid.cells()];
        transportY = new double[grid.cells()];
    }

    /** Adds a convex piece of ice to the cells that it lies in; {@code velocity} gives the true velocity at a point. */
    public void addPolygon(
            ConvexPolygon polygon, double concentration, double thickness, UnaryOperator<Vector> velocity) {
        cutter.split(
                polygon,
                (column, row, piece, centroid) ->
                        add(column, row, concentration * piece, thickness, velocity.apply(centroid)));
    }

    /** Adds a sea cell of this grid or of another, with or without ice. A model treats all of such a cell as sea. */
    public void addCell(Grid other, int cell, double concentration, double thickness, Vector velocity) {
        int column = cell % other.columns();
        int row = cell / other.columns();
        if (other.equals(grid)) {
            addSea(column, row, cellArea(), concentration, thickness, velocity);
        } else {
            cutter.split(
                    other.cell(column, row).polygon(),
                    (x, y, piece, centroid) -> addSea(x, y, piece, concentration, thickness, velocity));
        }
    }

    private void addSea(int column, int row, double mapArea, double concentration, double thickness, Vector velocity) {
        int cell = cellAt(column, row);
        // Rounding leaves slivers where the lines of two grids coincide.
        if (cell >= 0 && mapArea > SLIVER * cellArea()) {
            modelSea = modelSea.length > 0 ? modelSea : new double[grid.cells()];
            modelSea[cell] += mapArea;
            if (concentration > 0) {
                add(column, row, concentration * mapArea, thickness, velocity);
            }
        }
    }

    /** Adds ice with some area on the map. Outside the grid it wraps if the domain is periodic, and is otherwise ignored. */
    public void add(int column, int row, double mapArea, double thickness, Vector velocity) {
        int cell = cellAt(column, row);
        if (cell >= 0) {
            area[cell] += mapArea;
            volume[cell] += mapArea * thickness;
            transportX[cell] += mapArea * thickness * velocity.x();
            transportY[cell] += mapArea * thickness * velocity.y();
        }
    }

    /** The area-weighted means of one grid's values on another, leaving out NaN. */
    public static double[] regrid(Grid from, Grid to, IntToDoubleFunction value) {
        if (from.equals(to)) {
            return IntStream.range(0, to.cells()).mapToDouble(value).toArray();
        }
        CellMeans means = new CellMeans(to, false);
        IntStream.range(0, from.cells())
                .filter(cell -> !Double.isNaN(value.applyAsDouble(cell)))
                .forEach(cell -> means.addCell(from, cell, 1, value.applyAsDouble(cell), Vector.ZERO));
        return means.perCell(cell -> means.volume[cell] / means.area[cell]);
    }

    /** Turns the sums into the fields, and so may be called only once. */
    public Map<Variable, double[]> fields(Land land) {
        double[] landFraction = LandFractions.of(land, grid);
        Map<Variable, double[]> fields = new TreeMap<>(Map.of(Variable.CELL_LAND_FRACTION, landFraction));
        fields.put(Variable.CELL_U, replace(transportX, cell -> transportX[cell] / volume[cell]));
        fields.put(Variable.CELL_V, replace(transportY, cell -> transportY[cell] / volume[cell]));
        // Where floes overlap, the ice that does not fit in the cell counts toward the thickness.
        fields.put(
                Variable.CELL_THICKNESS,
                replace(volume, cell -> volume[cell] / area[cell] * Math.max(1, area[cell] / cellArea())));
        fields.put(Variable.CELL_CONCENTRATION, replace(area, cell -> concentration(cell, landFraction[cell])));
        return fields;
    }

    /** Makers of the divergence and the shear, for use after {@link #fields}. {@code scale} gives map metres per true metre. */
    public Map<Variable, Supplier<double[]>> strainRates(ToDoubleFunction<Vector> scale) {
        double[] cover = area;
        double[] u = transportX;
        double[] v = transportY;
        IntToDoubleFunction scales =
                cell -> isWithinIceEdge(cover, cell) ? scale.applyAsDouble(grid.cellCentre(cell)) : Double.NaN;
        return Map.of(
                Variable.CELL_DIVERGENCE,
                () -> perCell(cell -> scales.applyAsDouble(cell)
                        * (derivative(u, cover, cell, 1, 0) + derivative(v, cover, cell, 0, 1))),
                Variable.CELL_SHEAR,
                () -> perCell(cell -> scales.applyAsDouble(cell)
                        * Math.hypot(
                                derivative(u, cover, cell, 1, 0) - derivative(v, cover, cell, 0, 1),
                                derivative(u, cover, cell, 0, 1) + derivative(v, cover, cell, 1, 0))));
    }

    private double concentration(int cell, double landFraction) {
        double sea = modelSea.length > 0 && modelSea[cell] > 0 ? modelSea[cell] : (1 - landFraction) * cellArea();
        return sea > 0 ? Math.min(1, area[cell] / sea) : 0;
    }

    private double cellArea() {
        return grid.cellWidth() * grid.cellHeight();
    }

    /** A centred difference, one-sided at the ice edge, and NaN where neither neighbour has ice. */
    private double derivative(double[] field, double[] cover, int cell, int alongX, int alongY) {
        if (!isWithinIceEdge(cover, cell)) {
            return Double.NaN;
        }
        int column = cell % grid.columns();
        int row = cell / grid.columns();
        int ahead = cellAt(column + alongX, row + alongY);
        int behind = cellAt(column - alongX, row - alongY);
        int span = (isWithinIceEdge(cover, ahead) ? 1 : 0) + (isWithinIceEdge(cover, behind) ? 1 : 0);
        double difference = field[isWithinIceEdge(cover, ahead) ? ahead : cell]
                - field[isWithinIceEdge(cover, behind) ? behind : cell];
        return difference / (span * (alongX * grid.cellWidth() + alongY * grid.cellHeight()));
    }

    private static boolean isWithinIceEdge(double[] cover, int cell) {
        return cell >= 0 && cover[cell] >= ICE_EDGE;
    }

    private int cellAt(int column, int row) {
        if (column >= 0 && column < grid.columns() && row >= 0 && row < grid.rows()) {
            return row * grid.columns() + column;
        }
        return periodic ? Math.floorMod(row, grid.rows()) * grid.columns() + Math.floorMod(column, grid.columns()) : -1;
    }

    private double[] perCell(IntToDoubleFunction value) {
        return replace(new double[grid.cells()], value);
    }

    private static double[] replace(double[] values, IntToDoubleFunction value) {
        Arrays.parallelSetAll(values, value);
        return values;
    }
}
