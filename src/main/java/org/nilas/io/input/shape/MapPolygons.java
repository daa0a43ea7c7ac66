package org.nilas.io.input.shape;

import java.util.Optional;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.PrecisionModel;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.precision.GeometryPrecisionReducer;
import org.nilas.fault.InputException;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geo.SourceGrid;

/** Reprojects the polygons of a file to the domain's map coordinates. */
public final class MapPolygons {
    /** Both sides of a cut that runs to a pole are snapped to this, which closes it, m. */
    private static final double SNAP = 1e-3;

    /** Larger coordinates count as infinite, as near the antipode of a projection's centre, m. */
    private static final double MAX_COORDINATE = 1e12;

    private MapPolygons() {}

    /** Projects each vertex. {@code map} is empty for a flat domain. */
    public static Geometry project(Geometry geometry, SourceGrid.Surface from, Optional<Projection> map) {
        if (map.isEmpty() || from instanceof SourceGrid.Flat) {
            return geometry;
        }
        if (from instanceof SourceGrid.Geographic) {
            checkDegrees(geometry);
        }
        Geometry copy = geometry.copy();
        copy.apply((CoordinateFilter) point -> {
            Projection.Point onMap = from instanceof SourceGrid.Projected own
                    ? own.projection().reproject(map.get(), point.x, point.y)
                    : map.get().toMap(new LonLat(point.x, point.y));
            if (!(Math.abs(onMap.x()) + Math.abs(onMap.y()) < MAX_COORDINATE)) {
                throw new InputException(map.get().name() + " does not reach its point " + point.x + ", " + point.y
                        + ". Choose another domain.crs.");
            }
            point.setX(onMap.x());
            point.setY(onMap.y());
        });
        copy.geometryChanged();
        Envelope given = geometry.getEnvelopeInternal();
        boolean holdsPole = from instanceof SourceGrid.Geographic
                && given.getWidth() > 359
                && Math.max(-given.getMinY(), given.getMaxY()) > 89.99;
        return holdsPole
                ? geometry.getFactory()
                        .createGeometry(GeometryPrecisionReducer.reduce(valid(copy), new PrecisionModel(1 / SNAP)))
                : copy;
    }

    /** Repairs the self-intersections that rounded coastline coordinates cause. */
    static Geometry valid(Geometry geometry) {
        return geometry.isValid() ? geometry : GeometryFixer.fix(geometry);
    }

    /** The valid area of a polygon in degrees, which may cross 180°. */
    static Geometry areaInDegrees(Polygon polygon) {
        checkDegrees(polygon);
        return Antimeridian.crosses(polygon) ? Antimeridian.unwrap(polygon) : valid(polygon);
    }

    private static void checkDegrees(Geometry geometry) {
        if (!geometry.isEmpty() && !new Envelope(-720, 720, -90, 90).covers(geometry.getEnvelopeInternal())) {
            throw new InputException(
                    "its coordinates are not longitude and latitude, in that order, and it names no projection. Export the file in WGS 84.");
        }
    }
}
