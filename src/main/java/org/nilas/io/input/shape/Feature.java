package org.nilas.io.input.shape;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;
import org.nilas.geo.Projection;
import org.nilas.geo.SourceGrid;
import org.nilas.io.input.FileFormat;
import org.nilas.units.Dimension;

/**
 * A GIS feature: polygons in their file's coordinates, with properties.
 *
 * @param properties as text, which may be a number with or without a unit
 * @param surface the coordinate system; flat means the domain's own map coordinates
 */
public record Feature(List<Polygon> polygons, Map<String, String> properties, SourceGrid.Surface surface) {
    /** Maps each feature of a GeoJSON file, shapefile or GeoPackage, in file order. Errors are prefixed with the feature's location. */
    public static <T> List<T> read(
            Path path, boolean georeferenced, Consumer<String> notes, Function<Feature, T> mapper) {
        long[] vertices = {0};
        int[] empty = {0};
        Function<Feature, T> counting = feature -> {
            vertices[0] +=
                    feature.polygons().stream().mapToLong(Polygon::getNumPoints).sum();
            Limit.VERTICES.check("it makes", (double) vertices[0]);
            empty[0] += feature.polygons().isEmpty() ? 1 : 0;
            return mapper.apply(feature);
        };
        List<T> results = GeoPackage.isOne(path)
                ? GeoPackage.read(path, georeferenced, notes, counting)
                : switch (FileFormat.of(path)) {
                    case SHAPEFILE -> Shapefile.read(path, georeferenced, notes, counting);
                    case TEXT -> GeoJson.read(path, georeferenced, notes, counting);
                    default ->
                        throw new InputException(
                                path
                                        + " is neither GeoJSON, a GeoPackage nor the .shp of a shapefile. Export its polygons as one of those.");
                };
        if (empty[0] > 0) {
            notes.accept("%s: %d of its %d features have no geometry, and are left out"
                    .formatted(path.getFileName(), empty[0], results.size()));
        }
        return results;
    }

    /** The polygons, with those joined that were cut apart at 180°. */
    public List<Polygon> wholePolygons() {
        return surface instanceof SourceGrid.Geographic ? Antimeridian.join(polygons) : polygons;
    }

    /** A property that is not blank, by case-insensitive name. */
    Optional<String> text(String name) {
        List<String> given = properties.keySet().stream()
                .filter(key -> key.strip().equalsIgnoreCase(name))
                .toList();
        if (given.size() > 1) {
            throw new InputException("it has each of the properties " + given + ". Keep one.");
        }
        return given.stream()
                .map(key -> Objects.requireNonNull(properties.get(key)))
                .map(String::strip)
                .filter(text -> !text.isEmpty())
                .findFirst();
    }

    /** A numeric property, by case-insensitive name. */
    public OptionalDouble number(String name, Dimension dimension) {
        return text(name).stream()
                .mapToDouble(text -> {
                    double number = InputException.at(name, () -> dimension.parse(text));
                    if (!(Math.abs(number) < 1e18)) {
                        throw new InputException(name + " is " + number + ". Give a finite number.");
                    }
                    return number;
                })
                .findFirst();
    }

    /** The coordinate system of a file, given its projection if it names one. On a flat domain it is always metres. */
    static SourceGrid.Surface surfaceOf(Optional<Projection> own, boolean georeferenced) {
        return !georeferenced
                ? new SourceGrid.Flat()
                : own.<SourceGrid.Surface>map(SourceGrid.Projected::new).orElse(new SourceGrid.Geographic());
    }

    /** The same for a format that should state its system: {@code stated} says whether this file does. */
    static SourceGrid.Surface surfaceOf(
            Path path, boolean stated, Optional<Projection> own, boolean georeferenced, Consumer<String> notes) {
        if (stated && own.isEmpty() && !georeferenced) {
            throw new InputException(path + " lies in degrees, but the domain is a flat plane. Set domain.crs.");
        }
        if (!stated && georeferenced) {
            notes.accept(path.getFileName() + " names no coordinate system, and is read as longitude and latitude");
        }
        return surfaceOf(own, georeferenced);
    }

    /** The outer ring, and then the holes. */
    static List<LinearRing> rings(Polygon polygon) {
        return Stream.concat(
                        Stream.of(polygon.getExteriorRing()),
                        IntStream.range(0, polygon.getNumInteriorRing()).mapToObj(polygon::getInteriorRingN))
                .toList();
    }

    /** From the outer ring, and then the holes. */
    static Polygon polygon(List<LinearRing> rings) {
        return rings.get(0)
                .getFactory()
                .createPolygon(rings.get(0), rings.stream().skip(1).toArray(LinearRing[]::new));
    }

    /** Builds a ring, closing it if the last point does not repeat the first. */
    static LinearRing ring(List<Coordinate> given) {
        List<Coordinate> points = new ArrayList<>(given);
        if (!points.isEmpty() && !points.get(0).equals2D(points.get(points.size() - 1))) {
            points.add(points.get(0).copy());
        }
        if (points.size() < 4 || !points.stream().allMatch(point -> Math.abs(point.x) + Math.abs(point.y) < 1e10)) {
            throw new InputException(
                    "a ring has fewer than three corners, or one that is not finite. Give a whole polygon.");
        }
        return new GeometryFactory().createLinearRing(points.toArray(Coordinate[]::new));
    }
}
