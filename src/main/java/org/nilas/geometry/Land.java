package org.nilas.geometry;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.LinearComponentExtracter;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.index.strtree.STRtree;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** Land polygons, indexed for point-in-polygon and coastline queries. Thread-safe. */
public final class Land {
    public static final Land NONE = new Land(new GeometryFactory().createMultiPolygon());

    private final List<Polygon> masses;
    private final ShoreRaster raster;
    private final STRtree shores = new STRtree();

    /** The geometry must be a valid polygon or multi-polygon. */
    public Land(Geometry geometry) {
        masses = polygons(geometry);
        List<Envelope> boxes = new ArrayList<>();
        for (Object ring : LinearComponentExtracter.getLines(geometry)) {
            Coordinate[] points = ((Geometry) ring).getCoordinates();
            for (int index = 1; index < points.length; index++) {
                Envelope box = new Envelope(points[index - 1], points[index]);
                boxes.add(box);
                shores.insert(box, new LineSegment(points[index - 1], points[index]));
            }
        }
        shores.build();
        IndexedPointInAreaLocator locator = new IndexedPointInAreaLocator(geometry);
        Envelope bounds = geometry.getEnvelopeInternal();
        raster = new ShoreRaster(
                new Extent(bounds.getMinX(), bounds.getMinY(), bounds.getMaxX(), bounds.getMaxY()).grown(1),
                boxes,
                point -> locator.locate(new Coordinate(point.x(), point.y())) != Location.EXTERIOR);
    }

    /** The land that is left when the sea is subtracted from an extent. */
    public static Land around(Geometry sea, Extent extent) {
        return new Land(OverlayNGRobust.overlay(extent.polygon().toGeometry(), sea, OverlayNG.DIFFERENCE));
    }

    /** The polygons of any geometry, without the lines and points that an overlay may leave. */
    public static List<Polygon> polygons(Geometry geometry) {
        List<?> found = PolygonExtracter.getPolygons(geometry);
        return found.stream()
                .map(Polygon.class::cast)
                .filter(polygon -> !polygon.isEmpty())
                .toList();
    }

    /** The part of a geometry that lies in a rectangle. */
    public static Geometry within(Geometry geometry, Extent extent) {
        return OverlayNGRobust.overlay(geometry, extent.polygon().toGeometry(), OverlayNG.INTERSECTION);
    }

    /** Each island and continent. */
    public List<Polygon> masses() {
        return masses;
    }

    public boolean covers(Vector point) {
        return !masses.isEmpty() && raster.covers(point);
    }

    /** Whether a box is certainly all land or all sea. It may say no for one that is merely near the coast. */
    public boolean isFarFromShore(Extent box) {
        return !raster.mayHaveShore(box);
    }

    /** The coastline segments whose bounding boxes intersect an extent. */
    public List<LineSegment> shoresNear(Extent extent) {
        List<LineSegment> found = new ArrayList<>();
        if (raster.mayHaveShore(extent)) {
            shores.query(extent.envelope(), shore -> found.add((LineSegment) shore));
        }
        return found;
    }
}
