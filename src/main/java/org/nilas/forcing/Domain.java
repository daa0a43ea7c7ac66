package org.nilas.forcing;

import java.util.Optional;
import java.util.OptionalDouble;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geo.TangentBasis;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Land;
import org.nilas.geometry.Vector;
import org.nilas.units.Words;

/**
 * The simulation domain.
 *
 * @param projection empty on a flat plane
 * @param resolution the square root of the mean floe area, the particle spacing or the cell size, m
 * @param coriolis a fixed Coriolis parameter, 1/s; empty to take it from the latitude
 */
public record Domain(
        Extent extent,
        Boundary boundary,
        Optional<Projection> projection,
        Land land,
        double resolution,
        OptionalDouble coriolis) {
    private static final LonLat NOWHERE = new LonLat(Double.NaN, Double.NaN);

    /** The boundary condition on the sides of the extent. */
    public enum Boundary {
        WALL,
        OPEN,
        PERIODIC
    }

    /** A point in map coordinates with its longitude and latitude, which are NaN on a plane. */
    public record Site(Vector point, LonLat place) {
        /** For where the place is not needed, as finding it is slow. */
        static Site withoutPlace(Vector point) {
            return new Site(point, NOWHERE);
        }
    }

    public Site site(Vector point) {
        return new Site(
                point, projection.map(map -> map.toEarth(point.x(), point.y())).orElse(NOWHERE));
    }

    public Projection.Local local(Vector point) {
        return projection
                .map(map -> map.local(point.x(), point.y()))
                .orElseGet(() -> new Projection.Local(TangentBasis.PLANE, 1, 0));
    }

    public double coriolisAt(Vector point) {
        return coriolisAt(site(point));
    }

    public double coriolisAt(Site site) {
        return coriolis.orElseGet(() -> projection.isPresent() ? site.place().coriolis() : 0);
    }

    /** Applies the minimum-image convention to {@code difference} in a periodic domain. */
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

    /** The cell of a grid over the domain at any column and row. Beyond a side it is the periodic image, or else the nearest cell. */
    public int cellAt(Grid grid, int column, int row) {
        return fold(row, grid.rows()) * grid.columns() + fold(column, grid.columns());
    }

    private int fold(int index, int count) {
        return boundary == Boundary.PERIODIC ? Math.floorMod(index, count) : Math.max(0, Math.min(index, count - 1));
    }

    /** A copy with another extent, land and resolution. */
    public Domain with(Extent otherExtent, Land otherLand, double otherResolution) {
        return new Domain(otherExtent, boundary, projection, otherLand, otherResolution, coriolis);
    }

    /** Describes a point, for messages. */
    public String describe(Vector point) {
        String onMap = "x = " + Words.length(point.x()) + ", y = " + Words.length(point.y());
        return projection.isPresent() ? site(point).place() + " (" + onMap + ")" : onMap;
    }
}
