package org.nilas.forcing;

import java.util.Optional;
import java.util.OptionalDouble;
import org.nilas.geo.Frame;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Land;
import org.nilas.geometry.Vector;
import org.nilas.units.Words;

/**
 * Where a simulation takes place.
 *
 * @param projection absent on a flat plane
 * @param resolution the root of the mean floe area, the particle spacing or the cell size, m
 * @param coriolis a fixed Coriolis parameter, 1/s; absent to take it from the latitude
 */
public record Domain(
        Extent extent,
        Boundary boundary,
        Optional<Projection> projection,
        Land land,
        double resolution,
        OptionalDouble coriolis) {
    private static final LonLat NOWHERE = new LonLat(Double.NaN, Double.NaN);

    /** What the sides of the extent do. */
    public enum Boundary {
        WALL,
        OPEN,
        PERIODIC
    }

    /** A point, and where on the Earth it lies; on a plane that is NaN. */
    public record Site(Vector point, LonLat place) {}

    public Site site(Vector point) {
        return new Site(
                point, projection.map(map -> map.toEarth(point.x(), point.y())).orElse(NOWHERE));
    }

    public Projection.Local local(Vector point) {
        return projection
                .map(map -> map.local(point.x(), point.y()))
                .orElseGet(() -> new Projection.Local(Frame.PLANE, 1, 0));
    }

    public double coriolisAt(Vector point) {
        return coriolis.orElseGet(
                () -> projection.isPresent() ? site(point).place().coriolis() : 0);
    }

    /** The shortest of the vectors that a periodic domain makes equal to {@code difference}. */
    public Vector nearestImage(Vector difference) {
        return new Vector(nearestImage(difference.x(), extent.width()), nearestImage(difference.y(), extent.height()));
    }

    private double nearestImage(double difference, double period) {
        return boundary == Boundary.PERIODIC ? difference - period * Math.rint(difference / period) : difference;
    }

    /** The image of a point inside a periodic domain. */
    public Vector wrap(Vector point) {
        if (boundary != Boundary.PERIODIC || extent.contains(point)) {
            return point;
        }
        return new Vector(
                point.x() - extent.width() * Math.floor((point.x() - extent.minX()) / extent.width()),
                point.y() - extent.height() * Math.floor((point.y() - extent.minY()) / extent.height()));
    }

    /** The same place with another extent, land and resolution. */
    public Domain with(Extent otherExtent, Land otherLand, double otherResolution) {
        return new Domain(otherExtent, boundary, projection, otherLand, otherResolution, coriolis);
    }

    /** A point in words, for messages. */
    public String describe(Vector point) {
        String onMap = "x = " + Words.length(point.x()) + ", y = " + Words.length(point.y());
        return projection.isPresent() ? site(point).place() + " (" + onMap + ")" : onMap;
    }
}
