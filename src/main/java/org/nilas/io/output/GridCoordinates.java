package org.nilas.io.output;

import static org.nilas.io.output.FrameFile.attributes;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.Variable;

/** Writes the coordinates of a grid's cells, and their bounds, which conservative remapping needs. */
final class GridCoordinates {
    private static final int CHUNK = 256;
    private static final int CORNERS = 4;
    private static final String ENDS_AXIS = "bnds";
    private static final String CORNERS_AXIS = "vertices";
    private static final String BOUNDS = "_bnds";

    private final NetcdfWriter writer;
    private final Grid grid;
    private final boolean isNew;

    /** A file that is not new keeps the coordinates that it has, with or without bounds. */
    GridCoordinates(NetcdfWriter writer, Grid grid, boolean isNew) {
        this.writer = writer;
        this.grid = grid;
        this.isNew = isNew;
    }

    /** Declares the dimensions y and x. */
    void declare(Optional<Projection> projection) {
        axis("y", grid.rows(), row -> grid.point(0, row).y());
        axis("x", grid.columns(), column -> grid.point(column, 0).x());
        projection.filter(any -> isNew).ifPresent(this::places);
    }

    private void axis(String name, int length, DoubleUnaryOperator position) {
        writer.dimension(
                new NetcdfWriter.Axis(name, length, false, Math.min(length, CHUNK)),
                NetcdfWriter.Type.DOUBLE,
                attributes(
                        "standard_name",
                        "projection_" + name + "_coordinate",
                        "units",
                        "m",
                        "axis",
                        name.toUpperCase(Locale.ROOT),
                        "bounds",
                        name + BOUNDS));
        if (isNew) {
            writer.write(
                    name,
                    new long[1],
                    new long[] {length},
                    IntStream.range(0, length)
                            .mapToDouble(cell -> position.applyAsDouble(cell + 0.5))
                            .toArray());
            bareDimension(ENDS_AXIS, 2);
            writer.variable(name + BOUNDS, NetcdfWriter.Type.DOUBLE, List.of(name, ENDS_AXIS), attributes());
            writer.write(
                    name + BOUNDS,
                    new long[2],
                    new long[] {length, 2},
                    IntStream.range(0, 2 * length)
                            .map(end -> (end + 1) / 2)
                            .asDoubleStream()
                            .map(position)
                            .toArray());
        }
    }

    private void bareDimension(String name, int length) {
        if (!writer.declares(name)) {
            writer.dimension(
                    new NetcdfWriter.Axis(name, length, false, length), NetcdfWriter.Type.INTEGER, attributes());
        }
    }

    private void places(Projection map) {
        bareDimension(CORNERS_AXIS, CORNERS);
        for (Variable variable : List.of(Variable.LON, Variable.LAT)) {
            String name = variable.fileName();
            writer.variable(
                    name,
                    NetcdfWriter.Type.DOUBLE,
                    List.of("y", "x"),
                    attributes(
                            "standard_name",
                            variable.standardName(),
                            "units",
                            variable.units(),
                            "bounds",
                            name + BOUNDS));
            writer.variable(name + BOUNDS, NetcdfWriter.Type.DOUBLE, List.of("y", "x", CORNERS_AXIS), attributes());
        }
        for (int row = 0; row < grid.rows(); row += CHUNK) {
            for (int column = 0; column < grid.columns(); column += CHUNK) {
                write(
                        map,
                        new Tile(
                                column,
                                row,
                                Math.min(CHUNK, grid.columns() - column),
                                Math.min(CHUNK, grid.rows() - row)));
            }
        }
    }

    /** The cells of one chunk. */
    private record Tile(int firstColumn, int firstRow, int columns, int rows) {
        /** Corners run anticlockwise from the lower left. */
        double[] corners(double[] ofNodes) {
            int[] offsets = {0, 1, columns + 2, columns + 1};
            double[] corners = new double[rows * columns * CORNERS];
            for (int cell = 0; cell < rows * columns; cell++) {
                for (int corner = 0; corner < CORNERS; corner++) {
                    corners[CORNERS * cell + corner] = ofNodes[cell + cell / columns + offsets[corner]];
                }
            }
            return corners;
        }

        NetcdfWriter.Box ofCentres(Variable variable, double[] values) {
            return new NetcdfWriter.Box(
                    variable.fileName(), new long[] {firstRow, firstColumn}, new long[] {rows, columns}, values);
        }

        NetcdfWriter.Box ofCorners(Variable variable, double[] values) {
            return new NetcdfWriter.Box(
                    variable.fileName() + BOUNDS,
                    new long[] {firstRow, firstColumn, 0},
                    new long[] {rows, columns, CORNERS},
                    values);
        }
    }

    /** The longitudes of a cell's corners lie within 180° of its centre's. */
    private void write(Projection map, Tile tile) {
        Places centres = lattice(map, tile.firstColumn() + 0.5, tile.firstRow() + 0.5, tile.columns(), tile.rows());
        Places nodes = lattice(map, tile.firstColumn(), tile.firstRow(), tile.columns() + 1, tile.rows() + 1);
        double[] longitudes = tile.corners(nodes.longitudes());
        for (int index = 0; index < longitudes.length; index++) {
            longitudes[index] -= 360 * Math.rint((longitudes[index] - centres.longitudes()[index / CORNERS]) / 360);
        }
        writer.writeChunks(List.of(
                tile.ofCorners(Variable.LON, longitudes),
                tile.ofCentres(Variable.LON, centres.longitudes()),
                tile.ofCorners(Variable.LAT, tile.corners(nodes.latitudes())),
                tile.ofCentres(Variable.LAT, centres.latitudes())));
    }

    private record Places(double[] longitudes, double[] latitudes) {}

    private Places lattice(Projection map, double firstColumn, double firstRow, int columns, int rows) {
        Places places = new Places(new double[columns * rows], new double[columns * rows]);
        IntStream.range(0, rows).parallel().forEach(row -> {
            for (int column = 0; column < columns; column++) {
                Vector point = grid.point(firstColumn + column, firstRow + row);
                LonLat place = map.toEarth(point.x(), point.y());
                places.longitudes()[row * columns + column] = place.longitude();
                places.latitudes()[row * columns + column] = place.latitude();
            }
        });
        return places;
    }
}
