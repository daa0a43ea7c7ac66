package org.nilas.io.input.shape;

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

/** Reprojects the polygons of a file to the domain's map coordinates. */
public final class MapPolygons {
    /** A GeoJSON edge is straight in longitude and latitude, so it is densified to this many degrees before projection. */
    private static final double MAX_EDGE_DEGREES = 0.5;

    /** Larger coordinates count as infinite, as near the antipode of a projection's centre, m. */
    private static final double MAX_COORDINATE = 1e12;

    private static final int SAMPLE_CELLS = 64 * 64;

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
        return copy;
    }

    /** The union of a file's polygons. Those far outside the extent may be left out. */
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

    /** Repairs the self-intersections that rounded coastline coordinates cause. */
    private static Geometry valid(Geometry geometry) {
        return geometry.isValid() ? geometry : GeometryFixer.fix(geometry);
    }

    /** Clips in degrees before projecting, since a regional projection may be distorted or undefined elsewhere. */
    private static UnaryOperator<Geometry> nearExtent(Projection projection, Extent extent) {
        Extent wider = extent.grown(0.05 * extent.longerSide());
        Grid sampleGrid = Grid.of(wider, 0, SAMPLE_CELLS);
        Envelope degrees = new Envelope();
        IntStream.range(0, sampleGrid.nodes())
                .mapToObj(node -> projection.toEarth(
                        sampleGrid.node(node).x(), sampleGrid.node(node).y()))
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
                            Densifier.densify(polygon, MAX_EDGE_DEGREES),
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
