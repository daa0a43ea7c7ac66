package org.nilas.io.input.shape;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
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
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.algorithm.PointLocation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;
import org.nilas.geo.Projection;
import org.nilas.geo.SourceGrid;
import org.nilas.geo.WellKnownText;
import org.nilas.io.input.TextFile;

/** Reads the polygons of an ESRI shapefile, with the projection of its .prj and the attributes of its .dbf. */
final class Shapefile {
    private static final int HEADER_BYTES = 100;
    private static final int FILE_LENGTH_AT = 24;
    private static final int BOX_BYTES = 32;
    private static final int NULL_SHAPE = 0;

    /** The shape types Polygon, PolygonZ and PolygonM, whose records begin alike. */
    private static final Set<Integer> POLYGONS = Set.of(5, 15, 25);

    private Shapefile() {}

    static <T> List<T> read(Path path, boolean georeferenced, Consumer<String> notes, Function<Feature, T> mapper) {
        Optional<Projection> projection = sidecar(path, "prj")
                .flatMap(file ->
                        InputException.at(file.toString(), () -> WellKnownText.projection(TextFile.read(file))));
        SourceGrid.Surface surface =
                Feature.surfaceOf(path, sidecar(path, "prj").isPresent(), projection, georeferenced, notes);
        ByteBuffer bytes =
                ByteBuffer.wrap(TextFile.bytes(path, Limit.FILE_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
        List<ByteBuffer> shapes = shapes(path, bytes);
        Optional<Dbase> table = sidecar(path, "dbf").map(Dbase::new);
        if (table.isEmpty()) {
            notes.accept(path.getFileName() + " has no .dbf beside it, so its features have no properties");
        } else if (table.get().records() != shapes.size()) {
            throw new InputException("%s has %d shapes, but its .dbf has %d rows. Export both again."
                    .formatted(path, shapes.size(), table.get().records()));
        }
        boolean geographic = surface instanceof SourceGrid.Geographic;
        boolean swapped = geographic && hasLatitudeFirst(bytes);
        if (swapped) {
            notes.accept(path.getFileName() + ": its y goes past 90, so it is read with the latitude first");
        }
        List<T> results = new ArrayList<>();
        try {
            for (int index = 0; index < shapes.size(); index++) {
                int record = index;
                if (table.filter(rows -> rows.isDeleted(record)).isEmpty()) {
                    Map<String, String> properties =
                            table.map(rows -> rows.values(record)).orElse(Map.of());
                    results.add(InputException.at(
                            path + ": feature " + record,
                            () -> mapper.apply(new Feature(
                                    nest(rings(shapes.get(record), swapped), geographic), properties, surface))));
                }
            }
        } catch (IndexOutOfBoundsException | BufferUnderflowException | IllegalArgumentException exception) {
            throw new InputException(
                    path + " or its .dbf is damaged, at feature " + results.size() + ". Export it again.", exception);
        }
        if (results.size() < shapes.size()) {
            notes.accept("%s: %d of its %d rows are marked as deleted, and are left out"
                    .formatted(path.getFileName(), shapes.size() - results.size(), shapes.size()));
        }
        return results;
    }

    /** Latitude cannot exceed 90, so a bounding box whose y does has its coordinates swapped. */
    private static boolean hasLatitudeFirst(ByteBuffer bytes) {
        IntToDoubleFunction maxMagnitude =
                axis -> Math.max(Math.abs(bytes.getDouble(36 + 8 * axis)), Math.abs(bytes.getDouble(52 + 8 * axis)));
        return maxMagnitude.applyAsDouble(0) <= 90
                && maxMagnitude.applyAsDouble(1) > 90
                && maxMagnitude.applyAsDouble(1) <= 360;
    }

    /** The content of each record. A file that was edited in place has dead bytes between them, which its .shx steps over. */
    private static List<ByteBuffer> shapes(Path path, ByteBuffer bytes) {
        checkWhole(path, bytes);
        Optional<ByteBuffer> index = sidecar(path, "shx")
                .map(file -> checkWhole(
                        file,
                        ByteBuffer.wrap(TextFile.bytes(file, Limit.FILE_BYTES)).order(ByteOrder.LITTLE_ENDIAN)));
        List<ByteBuffer> shapes = new ArrayList<>();
        try {
            int next = HEADER_BYTES;
            while (index.isPresent()
                    ? HEADER_BYTES + 8 * shapes.size() < index.get().limit()
                    : next < bytes.limit()) {
                int start = index.isPresent() ? length(index.get(), HEADER_BYTES + 8 * shapes.size()) : next;
                shapes.add(bytes.slice(start + 8, length(bytes, start + 4)).order(ByteOrder.LITTLE_ENDIAN));
                next = start + 8 + length(bytes, start + 4);
            }
        } catch (IndexOutOfBoundsException exception) {
            throw new InputException(
                    path + " or its .shx is damaged or cut short, at feature " + shapes.size() + ". Export it again.",
                    exception);
        }
        return shapes;
    }

    /** A length or offset in bytes. The format gives them big-endian, in words of 16 bits. */
    private static int length(ByteBuffer bytes, int position) {
        return 2 * Integer.reverseBytes(bytes.getInt(position));
    }

    private static ByteBuffer checkWhole(Path path, ByteBuffer bytes) {
        if (bytes.limit() < HEADER_BYTES || bytes.limit() < length(bytes, FILE_LENGTH_AT)) {
            throw new InputException(path + " is cut short. Download or export it again.");
        }
        return bytes;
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
    private static List<Polygon> nest(List<LinearRing> rings, boolean geographic) {
        boolean wrapped = geographic && rings.stream().anyMatch(Antimeridian::crosses);
        Map<LinearRing, Geometry> unwrapped = new HashMap<>();
        Function<LinearRing, Geometry> area = ring -> unwrapped.computeIfAbsent(ring, Antimeridian::unwrap);
        BiPredicate<LinearRing, LinearRing> encloses = wrapped
                ? (outer, inner) ->
                        Antimeridian.turns(area.apply(inner).getInteriorPoint()).anyMatch(area.apply(outer)::intersects)
                : Shapefile::encloses;
        List<LinearRing> largestFirst = rings.stream()
                .sorted(Comparator.comparingDouble(
                        ring -> wrapped ? -area.apply(ring).getArea() : -Area.ofRing(ring.getCoordinates())))
                .toList();
        List<List<LinearRing>> members = new ArrayList<>();
        for (int index = 0; index < largestFirst.size(); index++) {
            LinearRing ring = largestFirst.get(index);
            OptionalInt around = IntStream.iterate(index - 1, other -> other >= 0, other -> other - 1)
                    .filter(other -> encloses.test(largestFirst.get(other), ring))
                    .findFirst();
            boolean hole = around.isPresent() && !members.get(around.getAsInt()).isEmpty();
            members.add(new ArrayList<>());
            members.get(hole ? around.getAsInt() : index).add(ring);
        }
        return members.stream()
                .filter(polygon -> !polygon.isEmpty())
                .map(Feature::polygon)
                .toList();
    }

    /** A hole may touch its shell at one point, so two are tried. */
    private static boolean encloses(LinearRing outer, LinearRing inner) {
        return outer.getEnvelopeInternal().covers(inner.getEnvelopeInternal())
                && IntStream.of(0, inner.getNumPoints() / 2)
                        .allMatch(point -> PointLocation.isInRing(inner.getCoordinateN(point), outer.getCoordinates()));
    }
}
