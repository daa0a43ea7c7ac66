package org.nilas.io.input.grid.cf;

import java.awt.Rectangle;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.Locale;
import java.util.Optional;
import org.locationtech.jts.geom.Envelope;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;
import org.nilas.geo.Region;
import org.nilas.geo.SourceGrid;

/** The columns and rows of a file's grid that are read. */
public record GridWindow(CfAxis columns, CfAxis rows) {
    /** A smaller grid is read whole, so that a gap can be filled from anywhere in it. */
    private static final double LARGE = 4e6;

    /** Points kept beyond each side of the region. */
    private static final int MARGIN = 8;

    /** A slice is held in double precision at least three times over: as stored, in node order, and in SI units. */
    private static final double BYTES_PER_POINT = 3 * Double.BYTES;

    /** Cuts a large grid down to a region. */
    public GridWindow around(Optional<Region> region, SourceGrid.Surface surface) {
        Optional<Envelope> bounds =
                region.filter(any -> points() > LARGE).flatMap(known -> known.boundsOn(on(surface)));
        return bounds.map(box -> new GridWindow(
                        cut(columns, box.getMinX(), box.getMaxX()), cut(rows, box.getMinY(), box.getMaxY())))
                .orElse(this);
    }

    private static CfAxis cut(CfAxis axis, double least, double most) {
        double[] values = axis.values();
        int from = Math.max(
                0, (int) Arrays.stream(values).filter(value -> value < least).count() - MARGIN);
        int to = Math.min(
                values.length,
                (int) Arrays.stream(values).filter(value -> value <= most).count() + MARGIN);
        return new CfAxis(
                axis.position(), Arrays.copyOfRange(values, from, to), Arrays.copyOfRange(axis.order(), from, to));
    }

    /** The same points, with the axes in another unit. */
    public GridWindow scaled(double alongX, double alongY) {
        return new GridWindow(columns.scaled(alongX), rows.scaled(alongY));
    }

    public SourceGrid on(SourceGrid.Surface surface) {
        return new SourceGrid(columns.values(), rows.values(), surface);
    }

    public double points() {
        return (double) columns.values().length * rows.values().length;
    }

    /** The indices in the file that hold the window. */
    public Rectangle stored() {
        IntSummaryStatistics x = Arrays.stream(columns.order()).summaryStatistics();
        IntSummaryStatistics y = Arrays.stream(rows.order()).summaryStatistics();
        return new Rectangle(x.getMin(), y.getMin(), x.getMax() - x.getMin() + 1, y.getMax() - y.getMin() + 1);
    }

    /** Puts the values of the {@link #stored} rectangle in node order. */
    public double[] inNodeOrder(double[] values, boolean rowByRow) {
        Rectangle box = stored();
        int width = columns.values().length;
        double[] nodes = new double[(int) points()];
        Arrays.setAll(nodes, node -> {
            int column = columns.order()[node % width] - box.x;
            int row = rows.order()[node / width] - box.y;
            return values[rowByRow ? row * box.width + column : column * box.height + row];
        });
        return nodes;
    }

    /** Refuses a slice that is over the limit or cannot fit in memory. {@code subject} begins the message, as in "it has". */
    public static void checkFits(String subject, double points) {
        Limit.GRID_POINTS.check(subject, points);
        double heap = (double) Runtime.getRuntime().maxMemory();
        if (points * BYTES_PER_POINT > heap) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "%s %,.0f points to read at once, which need at least %.1f GB, and Java has %.1f GB. "
                            + "Make the file coarser, or raise the limit: NILAS_JAVA_OPTIONS=-Xmx64g.",
                    subject,
                    points,
                    points * BYTES_PER_POINT / 1e9,
                    heap / 1e9));
        }
    }
}
