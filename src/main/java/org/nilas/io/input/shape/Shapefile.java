package org.nilas.io.input.shape;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.algorithm.PointLocation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;
import org.nilas.geo.Projection;
import org.nilas.geo.WellKnownText;
import org.nilas.io.input.TextFile;

/** Reads the polygons of an ESRI shapefile, with the projection of its .prj and the attributes of its .dbf. */
final class Shapefile {
    private static final int HEADER_BYTES = 100;
    private static final int BOX_BYTES = 32;
    private static final int NULL_SHAPE = 0;

    /** The shape types Polygon, PolygonZ and PolygonM, whose records begin alike. */
    private static final Set<Integer> POLYGONS = Set.of(5, 15, 25);

    private Shapefile() {}

    static <T> List<T> read(Path path, boolean georeferenced, Consumer<String> notes, Function<Feature, T> mapper) {
        Optional<Projection> projection = sidecar(path, "prj")
                .flatMap(file ->
                        InputException.at(file.toString(), () -> WellKnownText.projection(TextFile.read(file))));
        if (!georeferenced && projection.isEmpty() && sidecar(path, "prj").isPresent()) {
            throw new InputException(path + " lies in degrees, but the domain is a flat plane. Set domain.crs.");
        }
        ByteBuffer bytes =
                ByteBuffer.wrap(TextFile.bytes(path, Limit.FILE_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
        List<T> results = new ArrayList<>();
        try {
            // Latitude cannot exceed 90, so such a bounding box has its coordinates swapped.
            IntToDoubleFunction maxMagnitude = axis ->
                    Math.max(Math.abs(bytes.getDouble(36 + 8 * axis)), Math.abs(bytes.getDouble(52 + 8 * axis)));
            boolean swapped = georeferenced
                    && projection.isEmpty()
                    && maxMagnitude.applyAsDouble(0) <= 90
                    && maxMagnitude.applyAsDouble(1) > 90
                    && maxMagnitude.applyAsDouble(1) <= 360;
            if (swapped) {
                notes.accept(path.getFileName() + ": its y goes past 90, so it is read with the latitude first");
            }
            IntFunction<Map<String, String>> attributes =
                    sidecar(path, "dbf").map(Shapefile::attributes).orElse(record -> Map.of());
            bytes.position(HEADER_BYTES);
            for (int record = 0; bytes.hasRemaining(); record++) {
                int length = 2 * Integer.reverseBytes(bytes.getInt(bytes.position() + 4));
                ByteBuffer shape = bytes.slice(bytes.position() + 8, length).order(ByteOrder.LITTLE_ENDIAN);
                bytes.position(bytes.position() + 8 + length);
                Map<String, String> properties = attributes.apply(record);
                results.add(InputException.at(
                        path + ": feature " + record,
                        () -> mapper.apply(new Feature(
                                nest(rings(shape, swapped)),
                                properties,
                                Feature.surfaceOf(projection, georeferenced)))));
            }
        } catch (IndexOutOfBoundsException | BufferUnderflowException | IllegalArgumentException exception) {
            throw new InputException(
                    path + " or its .dbf is damaged or cut short, at feature " + results.size() + ". Export it again.",
                    exception);
        }
        return results;
    }

    private static Optional<Path> sidecar(Path path, String extension) {
        String stem = String.valueOf(path.getFileName()).replaceFirst("\\.[^.]*$", "");
        return Stream.of(extension, extension.toUpperCase(Locale.ROOT))
                .map(each -> path.resolveSibling(stem + "." + each))
                .filter(Files::exists)
                .findFirst();
    }

    private static List<LinearRing> rings(ByteBuffer shape, boolean swapped) {
        int type = shape.getInt();
        if (type == NULL_SHAPE) {
            return List.of();
        }
        if (!POLYGONS.contains(type)) {
            throw new InputException(
                    "it is made of points or lines, which enclose nothing. Use the polygons of the same data.");
        }
        int counts = 4 + BOX_BYTES;
        int parts = shape.getInt(counts);
        int firstPoint = counts + 8 + 4 * parts;
        int points = shape.getInt(counts + 4);
        Objects.checkFromIndexSize(counts + 8L, 4L * parts + 16L * points, shape.limit());
        IntUnaryOperator start =
                part -> part == parts ? points : Objects.checkIndex(shape.getInt(counts + 8 + 4 * part), points);
        return IntStream.range(0, parts)
                .mapToObj(part -> Feature.ring(IntStream.range(start.applyAsInt(part), start.applyAsInt(part + 1))
                        .mapToObj(point -> new Coordinate(
                                shape.getDouble(firstPoint + 16 * point + (swapped ? 8 : 0)),
                                shape.getDouble(firstPoint + 16 * point + (swapped ? 0 : 8))))
                        .toList()))
                .toList();
    }

    /** A ring is a hole in the smallest ring around it, unless that is itself a hole. Ring orientation is unreliable in practice. */
    private static List<Polygon> nest(List<LinearRing> rings) {
        List<LinearRing> largestFirst = rings.stream()
                .sorted(Comparator.comparingDouble(ring -> -Area.ofRing(ring.getCoordinates())))
                .toList();
        List<List<LinearRing>> members = new ArrayList<>();
        for (int index = 0; index < largestFirst.size(); index++) {
            LinearRing ring = largestFirst.get(index);
            OptionalInt around = IntStream.iterate(index - 1, other -> other >= 0, other -> other - 1)
                    .filter(other -> encloses(largestFirst.get(other), ring))
                    .findFirst();
            boolean hole = around.isPresent() && !members.get(around.getAsInt()).isEmpty();
            members.add(new ArrayList<>());
            members.get(hole ? around.getAsInt() : index).add(ring);
        }
        return members.stream()
                .filter(polygon -> !polygon.isEmpty())
                .map(polygon -> polygon.get(0)
                        .getFactory()
                        .createPolygon(polygon.get(0), polygon.stream().skip(1).toArray(LinearRing[]::new)))
                .toList();
    }

    /** A hole may touch its shell at one point, so two are tried. */
    private static boolean encloses(LinearRing outer, LinearRing inner) {
        return outer.getEnvelopeInternal().covers(inner.getEnvelopeInternal())
                && IntStream.of(0, inner.getNumPoints() / 2)
                        .allMatch(point -> PointLocation.isInRing(inner.getCoordinateN(point), outer.getCoordinates()));
    }

    /** Reads a dBASE table: a 32-byte header, 32 bytes per field, then fixed-width records that begin with a flag byte. */
    private static IntFunction<Map<String, String>> attributes(Path path) {
        String table = new String(TextFile.bytes(path, Limit.FILE_BYTES), StandardCharsets.ISO_8859_1);
        int start = table.charAt(8) + 256 * table.charAt(9);
        int width = table.charAt(10) + 256 * table.charAt(11);
        return record -> {
            Map<String, String> values = new HashMap<>();
            int position = start + record * width + 1;
            for (int field = 32; table.charAt(field) != '\r'; field += 32) {
                int length = table.charAt(field + 16);
                values.put(
                        table.substring(field, field + 11).replaceFirst("(?s)\0.*", ""),
                        table.substring(position, position + length)
                                .replace("*", "")
                                .strip());
                position += length;
            }
            return values;
        };
    }
}
