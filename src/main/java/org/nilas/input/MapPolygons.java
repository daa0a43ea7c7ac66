package org.nilas.input;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.nilas.fault.InputException;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Land;

/** Brings GeoJSON polygons onto the domain's map: from degrees where it has a projection, and as they are on a plane. */
public final class MapPolygons {
    /** A GeoJSON edge is straight in longitude and latitude, so a long one is drawn in steps of this many degrees. */
    private static final double LONGEST_EDGE = 0.5;

    private static final int SURVEY_CELLS = 64 * 64;

    private MapPolygons() {}

    /** A copy with each vertex projected. */
    public static Geometry project(Geometry geometry, Projection projection) {
        checkDegrees(geometry);
        Geometry copy = geometry.copy();
        copy.apply((CoordinateFilter) point -> {
            LonLat place = new LonLat(point.x, point.y);
            Projection.Point onMap = projection.toMap(place);
            if (!Double.isFinite(onMap.x() + onMap.y())) {
                throw new InputException(
                        projection.name() + " does not reach " + place + ". Choose another domain.crs.");
            }
            point.setX(onMap.x());
            point.setY(onMap.y());
        });
        copy.geometryChanged();
        return copy;
    }

    /** The land of a file, joined into whole masses. Land far outside the extent may be left out. */
    public static Land readLand(Path path, Optional<Projection> projection, Extent extent) {
        UnaryOperator<Geometry> toMap =
                projection.map(map -> nearExtent(map, extent)).orElse(UnaryOperator.identity());
        List<Geometry> pieces = GeoJson.read(
                        path,
                        feature -> feature.polygons().stream()
                                .map(polygon -> toMap.apply(valid(polygon)))
                                .toList())
                .stream()
                .flatMap(List::stream)
                .<Geometry>flatMap(geometry -> Land.polygons(valid(geometry)).stream())
                .toList();
        return pieces.isEmpty() ? Land.NONE : new Land(OverlayNGRobust.union(pieces));
    }

    /** Coastlines cross themselves here and there once their coordinates are rounded. */
    private static Geometry valid(Geometry geometry) {
        return geometry.isValid() ? geometry : GeometryFixer.fix(geometry);
    }

    /** Clips in degrees before it projects, since a map of one region may be wild or undefined in another. */
    private static UnaryOperator<Geometry> nearExtent(Projection projection, Extent extent) {
        Extent wider = extent.grown(0.05 * extent.longerSide());
        Grid survey = Grid.of(wider, 0, SURVEY_CELLS);
        Envelope degrees = new Envelope();
        IntStream.range(0, survey.nodes())
                .mapToObj(node -> projection.toEarth(
                        survey.node(node).x(), survey.node(node).y()))
                .filter(place -> Double.isFinite(place.latitude()))
                .forEach(place -> degrees.expandToInclude(place.longitude(), place.latitude()));
        boolean allLongitudes = degrees.getWidth() > 180;
        List<Extent> windows = allLongitudes
                ? List.of(new Extent(
                        -360, Math.max(-90, degrees.getMinY() - 2), 360, Math.min(90, degrees.getMaxY() + 2)))
                : Stream.of(0, 360)
                        .map(turn -> new Extent(
                                degrees.getMinX() + turn,
                                degrees.getMinY(),
                                degrees.getMaxX() + turn,
                                degrees.getMaxY()))
                        .toList();
        return geometry -> {
            checkDegrees(geometry);
            List<Geometry> parts = windows.stream()
                    .flatMap(window -> Land.polygons(
                            window.envelope().covers(geometry.getEnvelopeInternal())
                                    ? geometry
                                    : Land.within(geometry, window))
                            .stream())
                    .map(polygon -> project(Densifier.densify(polygon, LONGEST_EDGE), projection))
                    .toList();
            return geometry.getFactory().createGeometryCollection(parts.toArray(Geometry[]::new));
        };
    }

    private static void checkDegrees(Geometry geometry) {
        if (!geometry.isEmpty() && !new Envelope(-360, 360, -90, 90).covers(geometry.getEnvelopeInternal())) {
            throw new InputException(
                    "its coordinates are not longitude and latitude, as they must be with domain.crs. Export the file in WGS 84.");
        }
    }
}
