package org.nilas.io.input.shape;

import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Land;

/**
 * The longitudes and latitudes around a domain. Polygons are clipped to them before they are projected, since a map may be distorted
 * or undefined elsewhere, and may have a seam.
 *
 * @param boxes in degrees, once for each turn of longitude that a file may use
 */
record LonLatWindow(List<Extent> boxes) {
    private static final int SAMPLE_CELLS = 64 * 64;

    /** Land stops this many degrees short of a seam, on which a point would have two places. */
    private static final double SEAM_MARGIN = 1e-7;

    static LonLatWindow around(Projection projection, Extent extent) {
        Grid samples = Grid.of(extent.grown(0.05 * extent.longerSide()), 0, SAMPLE_CELLS);
        LonLat middle = projection.toEarth(extent.centre().x(), extent.centre().y());
        Envelope degrees = new Envelope();
        IntStream.range(0, samples.nodes())
                .mapToObj(node -> projection.toEarth(
                        samples.node(node).x(), samples.node(node).y()))
                .filter(place -> Double.isFinite(place.latitude()))
                .forEach(place -> degrees.expandToInclude(
                        place.longitude() - 360 * Math.rint((place.longitude() - middle.longitude()) / 360),
                        place.latitude()));
        boolean allLongitudes = degrees.getWidth() > 180;
        double south = allLongitudes ? Math.max(-90, degrees.getMinY() - 2) : degrees.getMinY();
        double north = allLongitudes ? Math.min(90, degrees.getMaxY() + 2) : degrees.getMaxY();
        List<Extent> boxes = allLongitudes
                ? List.of(new Extent(-1080, south, 1080, north))
                : turns(degrees.getMinX(), degrees.getMaxX(), south, north).toList();
        OptionalDouble seam = seam(projection, Math.max(-80, Math.min(80, middle.latitude())));
        if (seam.isEmpty()) {
            return new LonLatWindow(boxes);
        }
        return new LonLatWindow(boxes.stream()
                .flatMap(box -> turns(
                                seam.getAsDouble() + SEAM_MARGIN - 360, seam.getAsDouble() - SEAM_MARGIN, south, north)
                        .map(sheet -> new Extent(
                                Math.max(box.minX(), sheet.minX()), south, Math.min(box.maxX(), sheet.maxX()), north)))
                .filter(box -> box.width() > 0)
                .toList());
    }

    private static Stream<Extent> turns(double west, double east, double south, double north) {
        return IntStream.of(0, 360, -360, 720, -720)
                .mapToObj(turn -> new Extent(west + turn, south, east + turn, north));
    }

    /** The longitude at which a parallel jumps across the map, if it does, found by bisection of its longest step. */
    private static OptionalDouble seam(Projection projection, double latitude) {
        DoubleBinaryOperator step = (from, to) -> {
            Projection.Point start = projection.toMap(new LonLat(from, latitude));
            Projection.Point end = projection.toMap(new LonLat(to, latitude));
            double length = Math.hypot(end.x() - start.x(), end.y() - start.y());
            return Double.isFinite(length) ? length : 0;
        };
        double west = IntStream.range(-180, 180)
                .mapToObj(degree -> degree + 0.3)
                .max(Comparator.comparingDouble(from -> step.applyAsDouble(from, from + 1)))
                .orElseThrow();
        double width = 1;
        while (width > SEAM_MARGIN / 10) {
            width /= 2;
            if (step.applyAsDouble(west + width, west + 2 * width) > step.applyAsDouble(west, west + width)) {
                west += width;
            }
        }
        return step.applyAsDouble(west, west + width) > 1000 ? OptionalDouble.of(west) : OptionalDouble.empty();
    }

    /** The parts of a valid geometry that lie in the window. */
    Stream<Polygon> clip(Geometry geometry) {
        return boxes.stream()
                .filter(box -> box.envelope().intersects(geometry.getEnvelopeInternal()))
                .flatMap(box -> Land.polygons(
                        box.envelope().covers(geometry.getEnvelopeInternal()) ? geometry : Land.within(geometry, box))
                        .stream());
    }
}
