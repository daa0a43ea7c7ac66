package org.nilas.forcing.interpolation;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.nilas.forcing.Domain;
import org.nilas.geo.CurvilinearGrid;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geo.SourceGrid;
import org.nilas.geometry.Vector;

/**
 * The four nodes of a source grid around a place, and their bilinear weights. The index one past the last node stands for the pole,
 * which closes a global grid whose rows stop short of it.
 */
public record BilinearStencil(
        int lowerLeft, int lowerRight, int upperLeft, int upperRight, double weightX, double weightY) {
    /** Two adjacent indices of an axis, and the position between them. */
    private record Bracket(int lower, int upper, double fraction) {}

    /** Empty outside the grid. */
    public static Optional<BilinearStencil> around(SourceGrid grid, Domain.Site site) {
        if (grid.surface() instanceof SourceGrid.Geographic) {
            return geographic(grid, site.place());
        }
        Vector point = site.point();
        if (grid.surface() instanceof SourceGrid.Projected projected) {
            Projection.Point onMap = projected.projection().toMap(site.place());
            point = new Vector(onMap.x(), onMap.y());
        }
        if (grid.surface() instanceof CurvilinearGrid mesh) {
            Projection.Point onMesh = mesh.locate(site.place());
            point = new Vector(onMesh.x(), onMesh.y());
        }
        Optional<Bracket> rows = bracket(grid.y(), point.y());
        return bracket(grid.x(), point.x()).flatMap(column -> rows.map(row -> of(grid, column, row)));
    }

    private static Optional<BilinearStencil> geographic(SourceGrid grid, LonLat place) {
        double[] x = grid.x();
        double[] y = grid.y();
        double west = grid.isGlobal() ? x[0] : x[0] - (x[1] - x[0]) / 2;
        double longitude = place.longitude() - 360 * Math.floor((place.longitude() - west) / 360);
        int last = x.length - 1;
        Optional<Bracket> columns = grid.isGlobal() && longitude > x[last]
                ? Optional.of(new Bracket(last, 0, (longitude - x[last]) / (x[0] + 360 - x[last])))
                : bracket(x, longitude);
        OptionalInt polar = polarRow(grid);
        if (polar.isPresent()) {
            double polarLatitude = y[polar.getAsInt()];
            double poleward = (place.latitude() - polarLatitude) / (Math.copySign(90, polarLatitude) - polarLatitude);
            int start = polar.getAsInt() * x.length;
            if (poleward > 0) {
                return columns.map(column -> new BilinearStencil(
                        start + column.lower(),
                        start + column.upper(),
                        grid.nodes(),
                        grid.nodes(),
                        column.fraction(),
                        poleward));
            }
        }
        return columns.flatMap(column -> bracket(y, place.latitude()).map(row -> of(grid, column, row)));
    }

    /** The row nearest a pole, if a global grid stops just short of one. The north pole is tried first. */
    static OptionalInt polarRow(SourceGrid grid) {
        double[] y = grid.y();
        return IntStream.of(y.length - 1, 0)
                .filter(row -> grid.isGlobal() && Math.abs(y[row]) < 90 && 90 - Math.abs(y[row]) < 1.5 * (y[1] - y[0]))
                .findFirst();
    }

    /** A value stands for its cell, so an axis reaches half a spacing past each end. */
    private static Optional<Bracket> bracket(double[] axis, double value) {
        int found = Arrays.binarySearch(axis, value);
        int lower = Math.max(0, Math.min(axis.length - 2, found >= 0 ? found : -found - 2));
        double fraction = (value - axis[lower]) / (axis[lower + 1] - axis[lower]);
        return Math.abs(fraction - 0.5) <= 1 + 1e-9
                ? Optional.of(new Bracket(lower, lower + 1, Math.max(0, Math.min(1, fraction))))
                : Optional.empty();
    }

    private static BilinearStencil of(SourceGrid grid, Bracket column, Bracket row) {
        int lower = row.lower() * grid.x().length;
        int upper = row.upper() * grid.x().length;
        return new BilinearStencil(
                lower + column.lower(),
                lower + column.upper(),
                upper + column.lower(),
                upper + column.upper(),
                column.fraction(),
                row.fraction());
    }

    /** Appends a value for the pole: the mean of the row around it. */
    public static double[] withPole(SourceGrid grid, double[] values) {
        double[] extended = Arrays.copyOf(values, grid.nodes() + 1);
        int columns = grid.x().length;
        polarRow(grid)
                .ifPresent(row -> extended[grid.nodes()] = Arrays.stream(values, row * columns, (row + 1) * columns)
                        .filter(Double::isFinite)
                        .average()
                        .orElse(Double.NaN));
        return extended;
    }

    IntStream corners() {
        return IntStream.of(lowerLeft, lowerRight, upperLeft, upperRight);
    }

    public int nearest() {
        return weightY < 0.5 ? (weightX < 0.5 ? lowerLeft : lowerRight) : (weightX < 0.5 ? upperLeft : upperRight);
    }

    /** Interpolates among the nodes that have a value; NaN if none has. */
    public double sample(double[] values) {
        double sum = 0;
        double weights = 0;
        for (int corner = 0; corner < 4; corner++) {
            boolean right = corner % 2 == 1;
            boolean upper = corner >= 2;
            double value = values[upper ? (right ? upperRight : upperLeft) : (right ? lowerRight : lowerLeft)];
            double weight = (right ? weightX : 1 - weightX) * (upper ? weightY : 1 - weightY);
            if (!Double.isNaN(value)) {
                sum += weight * value;
                weights += weight;
            }
        }
        return sum / weights;
    }
}
