package org.nilas.io.input.shape;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;
import org.nilas.geo.Projection;
import org.nilas.geo.SourceGrid;
import org.nilas.geo.WellKnownText;
import org.nilas.geometry.Land;
import org.nilas.io.input.TextFile;
import org.sqlite.SQLiteConfig;

/** Reads the polygons of an OGC GeoPackage, which is an SQLite database with a table for each layer. */
final class GeoPackage {
    private static final String MAGIC = "SQLite format 3\0";
    private static final int HEADER_BYTES = 100;

    /** The bytes of a geometry's bounding box, by the code in its flags. */
    private static final int[] ENVELOPE_BYTES = {0, 32, 48, 48, 64};

    private static final String LAYERS = """
            SELECT table_name, column_name, geometry_type_name, definition
            FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) ORDER BY table_name""";

    /** {@code system} is the coordinate system as well-known text, if it is defined. */
    private record Layer(String table, String column, Optional<String> system) {}

    private GeoPackage() {}

    static boolean isOne(Path path) {
        return new String(header(path), StandardCharsets.ISO_8859_1).startsWith(MAGIC);
    }

    private static byte[] header(Path path) {
        try (InputStream stream = Files.newInputStream(TextFile.existing(path))) {
            return Arrays.copyOf(stream.readNBytes(HEADER_BYTES), HEADER_BYTES);
        } catch (IOException exception) {
            throw new InputException(path + " could not be read: " + exception.getMessage(), exception);
        }
    }

    /** Maps each feature of the file's one layer of polygons, in the order of its table. */
    static <T> List<T> read(Path path, boolean georeferenced, Consumer<String> notes, Function<Feature, T> mapper) {
        checkWhole(path);
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        // An immutable database needs no locks, and no journal beside it.
        try (Connection database = config.createConnection("jdbc:sqlite:" + path.toUri() + "?immutable=1");
                Statement statement = database.createStatement()) {
            Layer layer = layer(path, statement, notes);
            Optional<Projection> projection = layer.system()
                    .flatMap(text -> InputException.at(path.toString(), () -> WellKnownText.projection(text)));
            SourceGrid.Surface surface =
                    Feature.surfaceOf(path, layer.system().isPresent(), projection, georeferenced, notes);
            List<T> results = new ArrayList<>();
            try (ResultSet rows =
                    statement.executeQuery("SELECT * FROM \"" + layer.table().replace("\"", "\"\"") + "\"")) {
                while (rows.next()) {
                    byte[] geometry = rows.getBytes(layer.column());
                    Map<String, String> properties = properties(rows, layer);
                    results.add(InputException.at(
                            path + ": feature " + results.size(),
                            () -> mapper.apply(new Feature(polygons(geometry), properties, surface))));
                }
            }
            return results;
        } catch (SQLException exception) {
            throw new InputException(
                    path + " cannot be read as a GeoPackage: " + exception.getMessage() + ". Export it again.",
                    exception);
        }
    }

    /** The header gives the size of a page, where 1 means 65,536, and the number of pages. */
    private static void checkWhole(Path path) {
        ByteBuffer header = ByteBuffer.wrap(header(path));
        long page = header.getChar(16) == 1 ? 65_536 : header.getChar(16);
        long length = path.toFile().length();
        Limit.FILE_BYTES.check(path + " has", (double) length);
        if (length < Math.max(HEADER_BYTES, page * Math.max(1, header.getInt(28)))) {
            throw new InputException(path + " is cut short. Download or export it again.");
        }
        if (path.resolveSibling(path.getFileName() + "-wal").toFile().length() > 0) {
            throw new InputException(
                    path + " has changes that are still in its -wal file. Close the program that has it open.");
        }
    }

    private static Layer layer(Path path, Statement statement, Consumer<String> notes) throws SQLException {
        List<Layer> layers = new ArrayList<>();
        try (ResultSet rows = statement.executeQuery(LAYERS)) {
            while (rows.next()) {
                String type = String.valueOf(rows.getString(3)).toUpperCase(Locale.ROOT);
                if (type.matches(".*(POINT|LINESTRING|CURVE)")) {
                    notes.accept(path.getFileName() + ": the layer " + rows.getString(1)
                            + " has no polygons, and is passed over");
                } else {
                    layers.add(new Layer(
                            String.valueOf(rows.getString(1)),
                            String.valueOf(rows.getString(2)),
                            Optional.ofNullable(rows.getString(4))
                                    .filter(text -> !text.matches("(?is)undefined|(LOCAL_CS|ENGCRS).*"))));
                }
            }
        }
        if (layers.size() != 1) {
            throw new InputException("%s has %d layers of polygons: %s. Export one, as with ogr2ogr one.gpkg %s LAYER."
                    .formatted(
                            path,
                            layers.size(),
                            layers.stream().map(Layer::table).toList(),
                            path.getFileName()));
        }
        return layers.get(0);
    }

    private static Map<String, String> properties(ResultSet row, Layer layer) throws SQLException {
        Map<String, String> properties = new HashMap<>();
        ResultSetMetaData columns = row.getMetaData();
        for (int column = 1; column <= columns.getColumnCount(); column++) {
            if (!columns.getColumnName(column).equalsIgnoreCase(layer.column())) {
                properties.put(columns.getColumnName(column), Objects.requireNonNullElse(row.getString(column), ""));
            }
        }
        return properties;
    }

    /** A geometry is "GP", a version, flags, the id of its system and perhaps a bounding box, and then well-known binary. */
    private static List<Polygon> polygons(byte @Nullable [] blob) {
        if (blob == null) {
            return List.of();
        }
        Geometry geometry;
        try {
            int start = 8 + ENVELOPE_BYTES[(blob[3] >> 1) & 7];
            geometry = new WKBReader().read(Arrays.copyOfRange(blob, start, blob.length));
        } catch (ParseException | IndexOutOfBoundsException | IllegalArgumentException exception) {
            throw new InputException(
                    "its geometry is damaged, or has curved edges. Export it again, as polygons.", exception);
        }
        List<Polygon> polygons = Land.polygons(geometry);
        if (polygons.isEmpty() && !geometry.isEmpty()) {
            throw new InputException(
                    "its geometry is " + geometry.getGeometryType() + ". Give a Polygon or a MultiPolygon.");
        }
        // Rebuilding the rings checks their corners.
        return polygons.stream()
                .map(polygon -> Feature.polygon(Feature.rings(polygon).stream()
                        .map(ring -> Feature.ring(List.of(ring.getCoordinates())))
                        .toList()))
                .toList();
    }
}
