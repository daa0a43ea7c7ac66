package org.nilas.io.input.shape;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;
import org.nilas.io.input.TextFile;

/** A shapefile's .dbf: a 32-byte header, 32 bytes for each field, then records of one width that begin with a flag byte. */
final class Dbase {
    private static final int HEADER_BYTES = 32;
    private static final int FIELD_BYTES = 32;

    /** One character for each byte. */
    private final String table;

    private final long records;
    private final int start;
    private final int width;

    Dbase(Path path) {
        table = new String(TextFile.bytes(path, Limit.FILE_BYTES), StandardCharsets.ISO_8859_1);
        records = unsigned16(4) + 65_536L * unsigned16(6);
        start = unsigned16(8);
        width = unsigned16(10);
        if (table.length() < Math.max(HEADER_BYTES + 1, start + records * width)) {
            throw new InputException(path + " is cut short. Download or export it again.");
        }
    }

    private int unsigned16(int position) {
        return position + 1 < table.length() ? table.charAt(position) + 256 * table.charAt(position + 1) : 0;
    }

    long records() {
        return records;
    }

    boolean isDeleted(int record) {
        return table.charAt(start + record * width) == '*';
    }

    /** A record's values by the names of their fields. A number that is null is written as asterisks. */
    Map<String, String> values(int record) {
        Map<String, String> values = new HashMap<>();
        int position = start + record * width + 1;
        for (int field = HEADER_BYTES; table.charAt(field) != '\r'; field += FIELD_BYTES) {
            int length = table.charAt(field + 16);
            values.put(
                    table.substring(field, field + 11).replaceFirst("(?s)\0.*", ""),
                    table.substring(position, position + length)
                            .replaceAll("[*\0]", "")
                            .strip());
            position += length;
        }
        return values;
    }
}
