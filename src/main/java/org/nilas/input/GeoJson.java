package org.nilas.input;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.nilas.fault.InputException;
import org.nilas.units.Dimension;

/** Reads the polygons of a GeoJSON file, a feature at a time. */
public final class GeoJson {
    private static final GeometryFactory FACTORY = new GeometryFactory();
    private static final ObjectMapper MAPPER = new ObjectMapper().enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);

    /** A feature's polygons, in the file's own coordinates. */
    public record Feature(List<Polygon> polygons, JsonNode properties) {
        /** A property, as a number or as text with a unit. */
        public OptionalDouble number(String name, Dimension dimension) {
            JsonNode value = properties.path(name);
            if (value.isMissingNode() || value.isNull()) {
                properties.fieldNames().forEachRemaining(given -> {
                    if (!given.equals(name) && given.strip().equalsIgnoreCase(name)) {
                        throw new InputException(
                                "the property \"" + given + "\" would be ignored. Spell it \"" + name + "\".");
                    }
                });
                return OptionalDouble.empty();
            }
            double number = value.isNumber()
                    ? value.doubleValue()
                    : InputException.at(name, () -> dimension.parse(value.asText()));
            if (!Double.isFinite(number)) {
                throw new InputException(name + " is " + number + ". Give a finite number.");
            }
            return OptionalDouble.of(number);
        }
    }

    private GeoJson() {}

    /** Maps each feature, in file order. A complaint about one gets its line and number put in front. */
    public static <T> List<T> read(Path path, Function<Feature, T> mapper) {
        List<T> results = new ArrayList<>();
        try (JsonParser parser = MAPPER.createParser(TextFile.read(path))) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                throw new InputException(
                        path + ":1: this is not GeoJSON. It must be a FeatureCollection, a Feature or a polygon.");
            }
            ObjectNode root = MAPPER.createObjectNode();
            boolean collection = false;
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                String name = parser.currentName();
                if (parser.nextToken() == JsonToken.START_ARRAY && name.equals("features")) {
                    collection = true;
                    while (parser.nextToken() != JsonToken.END_ARRAY) {
                        String place =
                                path + ":" + parser.currentTokenLocation().getLineNr() + ": feature " + results.size();
                        JsonNode node = MAPPER.readTree(parser);
                        results.add(InputException.at(place, () -> mapper.apply(feature(node))));
                    }
                } else {
                    root.set(name, MAPPER.readTree(parser));
                }
            }
            if (parser.nextToken() != null) {
                throw new InputException(
                        "%s:%d: more follows the first object. Put all features in one FeatureCollection."
                                .formatted(path, parser.currentTokenLocation().getLineNr()));
            }
            return collection
                    ? results
                    : List.of(InputException.at(path.toString(), () -> mapper.apply(feature(root))));
        } catch (JsonProcessingException exception) {
            int line = exception.getLocation() == null
                    ? 1
                    : exception.getLocation().getLineNr();
            String cause = exception
                    .getOriginalMessage()
                    .lines()
                    .findFirst()
                    .orElse("")
                    .replaceAll("( \\((start marker|for \\w+ starting) at |: enable | \\(not recognized ).*", "");
            throw new InputException(
                    "%s:%d: this is not valid JSON: %s. Mend it, or export it again.".formatted(path, line, cause),
                    exception);
        } catch (IOException exception) {
            throw new UncheckedIOException(exception);
        }
    }

    private static Feature feature(JsonNode node) {
        return node.has("geometry")
                ? new Feature(polygons(node.path("geometry")), node.path("properties"))
                : new Feature(polygons(node), MissingNode.getInstance());
    }

    private static List<Polygon> polygons(JsonNode geometry) {
        String type = geometry.path("type").asText("missing");
        return switch (type) {
            case "Polygon" -> List.of(polygon(geometry.path("coordinates")));
            case "MultiPolygon" ->
                geometry.path("coordinates").valueStream().map(GeoJson::polygon).toList();
            case "GeometryCollection" ->
                geometry.path("geometries")
                        .valueStream()
                        .flatMap(member -> polygons(member).stream())
                        .toList();
            default -> throw new InputException("its geometry is " + type + ". Give a Polygon or a MultiPolygon.");
        };
    }

    private static Polygon polygon(JsonNode rings) {
        return FACTORY.createPolygon(
                ring(rings.path(0)),
                rings.valueStream().skip(1).map(GeoJson::ring).toArray(LinearRing[]::new));
    }

    private static LinearRing ring(JsonNode positions) {
        List<Coordinate> points = new ArrayList<>();
        for (JsonNode position : positions) {
            if (!position.path(0).isNumber() || !position.path(1).isNumber()) {
                String shown = position.toString();
                throw new InputException(shown.substring(0, Math.min(40, shown.length()))
                        + " is not a position. Give each as two numbers, [x, y].");
            }
            points.add(new Coordinate(
                    position.path(0).doubleValue(), position.path(1).doubleValue()));
        }
        if (!points.isEmpty() && !points.get(0).equals2D(points.get(points.size() - 1))) {
            points.add(points.get(0));
        }
        if (points.size() < 4 || !points.stream().allMatch(Coordinate::isValid)) {
            throw new InputException(
                    "a ring has fewer than three corners, or one that is not finite. Give a whole polygon.");
        }
        return FACTORY.createLinearRing(points.toArray(Coordinate[]::new));
    }
}
