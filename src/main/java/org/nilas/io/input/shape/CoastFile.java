package org.nilas.io.input.shape;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.nilas.fault.InputException;
import org.nilas.geo.LonLat;
import org.nilas.geo.Projection;
import org.nilas.geo.SourceGrid;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Land;

/** Reads the land, or the sea, of a file of polygons onto a domain's map. */
public final class CoastFile {
    /** An edge is straight in its file's coordinates, so it is divided before projection: into these many degrees, or metres. */
    private static final double MAX_EDGE_DEGREES = 0.5;

    private static final double MAX_EDGE_METRES = 20_000;

    /** There is no sea south of this latitude, not even under an ice shelf. */
    private static final double SOUTHERNMOST_SEA = -85;

    /** What the polygons are said to outline. */
    public enum Subject {
        LAND,
        SEA
    }

    /**
     * The union of the polygons. Those far outside the domain may be left out.
     *
     * @param surelyLand whether the file itself shows that they are land: it is an ice chart, or holds Antarctica
     */
    public record Area(Geometry geometry, boolean surelyLand) {}

    private final Path path;
    private final Subject subject;
    private final Optional<Projection> map;
    private final Optional<LonLatWindow> window;
    private final Set<String> notes = new LinkedHashSet<>();
    private boolean surelyLand;

    private CoastFile(Path path, Subject subject, Optional<Projection> map, Extent extent) {
        this.path = path;
        this.subject = subject;
        this.map = map;
        window = map.map(projection -> LonLatWindow.around(projection, extent));
    }

    /** {@code map} is empty for a flat domain. */
    public static Area read(
            Path path, Subject subject, Optional<Projection> map, Extent extent, Consumer<String> notes) {
        CoastFile file = new CoastFile(path, subject, map, extent);
        List<Geometry> pieces = Feature.read(path, map.isPresent(), notes, file::onMap).stream()
                .flatMap(List::stream)
                .<Geometry>flatMap(geometry -> Land.polygons(MapPolygons.valid(geometry)).stream())
                .toList();
        file.notes.forEach(notes);
        return new Area(
                pieces.isEmpty() ? new GeometryFactory().createMultiPolygon() : OverlayNGRobust.union(pieces),
                file.surelyLand);
    }

    private List<Geometry> onMap(Feature feature) {
        Optional<IceChart.Kind> kind = IceChart.Kind.of(feature);
        if (kind.isPresent()) {
            surelyLand = true;
            note("it is an ice chart, so its land is the polygons whose POLY_TYPE is L or S");
            if (kind.get().isLand() != (subject == Subject.LAND)) {
                return List.of();
            }
        }
        return feature.polygons().stream()
                .flatMap(polygon -> onMap(polygon, feature.surface()))
                .toList();
    }

    private void note(String text) {
        notes.add(path.getFileName() + ": " + text);
    }

    private Stream<Geometry> onMap(Polygon polygon, SourceGrid.Surface surface) {
        if (surface instanceof SourceGrid.Geographic) {

            if (Antimeridian.crosses(polygon)) {
                note("where its longitudes jump, as from 179 to -179, the edge is taken to go the short way");
            } else if (Antimeridian.hasLongEdge(polygon)) {
                note(
                        "an edge spans over 180 degrees of longitude, and is taken as written; add a corner if it should go the other way");
            }
            return fromDegrees(MapPolygons.areaInDegrees(polygon));
        }
        if (surface instanceof SourceGrid.Projected own) {
            Projection projection = own.projection();
            if (!projection.name().equals(map.orElseThrow().name())) {
                return fromDegrees(Antimeridian.unwrap(toDegrees(polygon, projection)));
            }
            Projection.Point pole = projection.toMap(new LonLat(0, -90));
            surelyLand |= polygon.getEnvelopeInternal().contains(pole.x(), pole.y());
        }
        return Stream.of(MapPolygons.valid(polygon));
    }

    private Stream<Geometry> fromDegrees(Geometry area) {
        surelyLand |= !area.isEmpty() && area.getEnvelopeInternal().getMinY() <= SOUTHERNMOST_SEA;
        return window.orElseThrow()
                .clip(area)
                .map(part -> MapPolygons.project(
                        Densifier.densify(part, MAX_EDGE_DEGREES), new SourceGrid.Geographic(), map));
    }

    private static Polygon toDegrees(Polygon polygon, Projection projection) {
        Densifier densifier = new Densifier(polygon);
        densifier.setDistanceTolerance(Math.max(MAX_EDGE_METRES, polygon.getLength() / 1e5));
        densifier.setValidate(false);
        Geometry copy = densifier.getResultGeometry().copy();
        copy.apply((CoordinateFilter) point -> {
            LonLat place = projection.toEarth(point.x, point.y);
            if (!Double.isFinite(place.longitude() + place.latitude())) {
                throw new InputException(
                        "its point " + point.x + ", " + point.y + " is not on the Earth. Check the file's projection.");
            }
            point.setX(place.longitude());
            point.setY(place.latitude());
        });
        copy.geometryChanged();
        return (Polygon) copy;
    }
}
