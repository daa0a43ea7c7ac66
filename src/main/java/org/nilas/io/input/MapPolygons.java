package org.nilas.io.input;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.nilas.fault.InputException;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geo.SourceGrid;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Land;

/** Brings the polygons of a file onto the domain's map. */
public final class MapPolygons {
    /** A GeoJSON edge is straight in longitude and latitude, so a long one is drawn in steps of this many degrees. */
    private static final double LONGEST_EDGE = 0.5;

    /** A map runs to infinity at the point opposite its centre, m. */
    private static final double FARTHEST = 1e12;

    private static final int SURVEY_CELLS = 64 * 64;

    private MapPolygons() {}

    /** A copy with each vertex on the map, which is absent for a plane. */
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
                    ? own.projection().onOther(map.get(), point.x, point.y)
                    : map.get().toMap(new LonLat(point.x, point.y));
            if (!(Math.abs(onMap.x()) + Math.abs(onMap.y()) < FARTHEST)) {
                throw new InputException(map.get().name() + " does not reach its point " + point.x + ", " + point.y
                        + ". Choose another domain.crs.");
            }
            point.setX(onMap.x());
            point.setY(onMap.y());
        });
        copy.geometryChanged();
        return copy;
    }

    /** The polygons of a file, joined into whole masses. Those far outside the extent may be left out. */
    public static Geometry readArea(Path path, Optional<Projection> map, Extent extent, Consumer<String> notes) {
        Optional<UnaryOperator<Geometry>> fromDegrees = map.map(projection -> nearExtent(projection, extent));
        List<Geometry> pieces = Feature.read(
                        path,
                        map.isPresent(),
                        notes,
                        feature -> feature.polygons().stream()
                                .map(MapPolygons::valid)
                                .map(polygon -> feature.surface() instanceof SourceGrid.Geographic
                                        ? fromDegrees.orElseThrow().apply(polygon)
                                        : project(polygon, feature.surface(), map))
                                .toList())
                .stream()
                .flatMap(List::stream)
                .<Geometry>flatMap(geometry -> Land.polygons(valid(geometry)).stream())
                .toList();
        return pieces.isEmpty() ? new GeometryFactory().createMultiPolygon() : OverlayNGRobust.union(pieces);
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
                    .map(polygon -> project(
                            Densifier.densify(polygon, LONGEST_EDGE),
                            new SourceGrid.Geographic(),
                            Optional.of(projection)))
                    .toList();
            return geometry.getFactory().createGeometryCollection(parts.toArray(Geometry[]::new));
        };
    }

    private static void checkDegrees(Geometry geometry) {
        if (!geometry.isEmpty() && !new Envelope(-360, 360, -90, 90).covers(geometry.getEnvelopeInternal())) {
            throw new InputException(
                    "its coordinates are not longitude and latitude, in that order, and it names no projection. Export the file in WGS 84.");
        }
    }
}
