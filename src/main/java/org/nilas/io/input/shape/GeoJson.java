package org.nilas.io.input.shape;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;
import org.nilas.geo.Projection;
import org.nilas.geo.SourceGrid;
import org.nilas.io.input.TextFile;

/** Reads the polygons of a GeoJSON file, a feature at a time. */
final class GeoJson {
    private static final GeometryFactory FACTORY = new GeometryFactory();
    private static final ObjectMapper MAPPER = new ObjectMapper().enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);

    /** An EPSG code, alone or at the end of a URN or URL. */
    private static final Pattern EPSG_CODE = Pattern.compile("(?i)(?:.*EPSG[:/](?:[\\d.]*[:/])?)?(\\d+)");

    /** EPSG codes of geographic systems whose datums differ negligibly. */
    private static final String GEOGRAPHIC_CODES = "4326|4490|4269|4258|4979";

    private GeoJson() {}

    /** Maps each feature, in file order. Errors are prefixed with the feature's line and number. */
    static <T> List<T> read(Path path, boolean georeferenced, Consumer<String> notes, Function<Feature, T> mapper) {
        TextFile.Decoded decoded = TextFile.decode(path, Limit.FILE_BYTES);
        decoded.note().ifPresent(notes);
        List<T> results = new ArrayList<>();
        try (JsonParser parser = MAPPER.createParser(decoded.text())) {
            JsonNode crs = crsOfFile(decoded.text());
            SourceGrid.Surface surface = InputException.at(
                    path.toString(), () -> surface(crs, Feature.surfaceOf(Optional.empty(), georeferenced)));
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
                        results.add(InputException.at(place, () -> mapper.apply(feature(node, surface))));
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
                    : List.of(InputException.at(path.toString(), () -> mapper.apply(feature(root, surface))));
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

    /** The outermost object's "crs", which may follow the features. */
    private static JsonNode crsOfFile(String text) throws IOException {
        try (JsonParser parser = MAPPER.createParser(text)) {
            if (text.contains("\"crs\"") && parser.nextToken() == JsonToken.START_OBJECT) {
                while (parser.nextToken() == JsonToken.FIELD_NAME) {
                    parser.nextToken();
                    if ("crs".equals(parser.currentName())) {
                        return MAPPER.readTree(parser);
                    }
                    parser.skipChildren();
                }
            }
            return MAPPER.missingNode();
        }
    }

    /** Reads the "crs" member of the first GeoJSON specification, which GDAL and QGIS still write for projected files. */
    private static SourceGrid.Surface surface(JsonNode crs, SourceGrid.Surface inherited) {
        if (crs.isMissingNode() || crs.isNull() || inherited instanceof SourceGrid.Flat) {
            return inherited;
        }
        JsonNode properties = crs.path("properties");
        String name = Stream.of(crs, properties.path("name"), properties.path("code"), properties.path("href"))
                .filter(JsonNode::isValueNode)
                .map(JsonNode::asText)
                .findFirst()
                .orElseThrow(() -> new InputException("its crs has no name. Export the file in WGS 84."));
        Matcher code = EPSG_CODE.matcher(name);
        if (name.matches("(?i).*CRS:?(84h?|83)|WGS ?84")
                || (code.matches() && code.group(1).matches(GEOGRAPHIC_CODES))) {
            return new SourceGrid.Geographic();
        }
        return new SourceGrid.Projected(Projection.of(code.matches() ? "EPSG:" + code.group(1) : name));
    }

    private static Feature feature(JsonNode node, SourceGrid.Surface inherited) {
        SourceGrid.Surface surface = surface(node.path("geometry").path("crs"), surface(node.path("crs"), inherited));
        Map<String, String> properties = new HashMap<>();
        node.path("properties")
                .forEachEntry((name, value) ->
                        properties.put(name, value.isContainerNode() ? value.toString() : value.asText("")));
        return new Feature(polygons(node.has("geometry") ? node.path("geometry") : node), properties, surface);
    }

    private static List<Polygon> polygons(JsonNode geometry) {
        if (geometry.isNull()) {
            return List.of();
        }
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
        return Feature.ring(points);
    }
}
