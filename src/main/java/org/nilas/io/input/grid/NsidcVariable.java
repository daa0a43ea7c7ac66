package org.nilas.io.input.grid;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.geo.Period;
import org.nilas.geo.Projection;
import org.nilas.geo.SourceGrid;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.TruncatedFile;

/**
 * Reads the flat binary concentrations of NSIDC-0051 and NSIDC-0081: a header of 300 bytes, then a byte for each cell from the top
 * left. Bytes above the header's scale, which is 250, flag the pole hole, the coast, land and missing data.
 */
final class NsidcVariable {
    private static final int HEADER_BYTES = 300;

    /** The header begins with numbers as text, each in six bytes. These are their places. */
    private static final int FIELD_BYTES = 6;

    private static final int COLUMNS = 1;
    private static final int ROWS = 2;
    private static final int FIRST_DAY = 11;
    private static final int LAST_DAY = 14;
    private static final int YEAR = 17;
    private static final int DAY = 18;
    private static final int SCALE = 20;

    /** The name of the file as it was written, in which a monthly mean has a year and a month but no day. */
    private static final int NAME_START = 126;

    private static final int NAME_BYTES = 24;
    private static final double CELL = 25_000;

    /** NSIDC's polar stereographic grids, EPSG:3411 and 3412, by their top left corners in metres. */
    private enum Hemisphere {
        NORTH(304, 448, -3_850_000, 5_850_000, "+lat_0=90 +lat_ts=70 +lon_0=-45"),
        SOUTH(316, 332, -3_950_000, 4_350_000, "+lat_0=-90 +lat_ts=-70 +lon_0=0");

        private final int columns;
        private final int rows;
        private final double left;
        private final double top;
        private final String parameters;

        Hemisphere(int columns, int rows, double left, double top, String parameters) {
            this.columns = columns;
            this.rows = rows;
            this.left = left;
            this.top = top;
            this.parameters = parameters;
        }

        SourceGrid grid() {
            return new SourceGrid(
                    IntStream.range(0, columns)
                            .mapToDouble(column -> left + CELL * (column + 0.5))
                            .toArray(),
                    IntStream.range(0, rows)
                            .mapToDouble(row -> top - CELL * (rows - row - 0.5))
                            .toArray(),
                    new SourceGrid.Projected(
                            Projection.of("+proj=stere " + parameters + " +a=6378273 +b=6356889.449")));
        }
    }

    private NsidcVariable() {}

    static RawVariable read(Path path, InputQuantity quantity) {
        if (quantity != InputQuantity.CONCENTRATION && quantity != InputQuantity.TRACER) {
            throw new InputException(path + " is one of NSIDC's maps of concentration, and has no " + quantity.label()
                    + ". Use another file.");
        }
        TruncatedFile.check(path, HEADER_BYTES);
        byte[] header = bytes(path, HEADER_BYTES);
        Hemisphere hemisphere = Stream.of(Hemisphere.values())
                .filter(known -> known.columns == field(header, COLUMNS) && known.rows == field(header, ROWS))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        path + " is not on one of NSIDC's 25 km grids. Use the product's NetCDF files."));
        SourceGrid grid = hemisphere.grid();
        int size = HEADER_BYTES + grid.nodes();
        TruncatedFile.check(path, size);
        int scale = field(header, SCALE);
        if (path.toFile().length() > size || scale < 1 || scale > 250) {
            throw new InputException(
                    path + " does not hold one byte of concentration for each cell. Use the product's NetCDF files.");
        }
        Period period = period(path, header);
        return new RawVariable(
                "concentration",
                "",
                Optional.of("1"),
                grid,
                Optional.empty(),
                List.of(period.middle()),
                Optional.empty(),
                "",
                List.of(),
                new Sampling(Sampling.Statistic.MEAN, List.of(period), List.of(), Optional.empty()),
                slice -> {
                    byte[] cells = bytes(path, size);
                    int width = hemisphere.columns;
                    return IntStream.range(0, grid.nodes())
                            .map(node -> Byte.toUnsignedInt(cells[size - (node / width + 1) * width + node % width]))
                            .mapToDouble(value -> value > scale ? Double.NaN : (double) value / scale)
                            .toArray();
                });
    }

    private static Period period(Path path, byte[] header) {
        try {
            boolean span = field(header, FIRST_DAY) > 0 && field(header, LAST_DAY) > field(header, FIRST_DAY);
            LocalDate first = LocalDate.ofYearDay(field(header, YEAR), field(header, span ? FIRST_DAY : DAY));
            LocalDate next = first.plusDays(span ? field(header, LAST_DAY) - field(header, FIRST_DAY) + 1 : 1);
            if (new String(header, NAME_START, NAME_BYTES, StandardCharsets.ISO_8859_1)
                    .matches("(?s)\\s*nt_\\d{6}_.*")) {
                first = first.withDayOfMonth(1);
                next = first.plusMonths(1);
            }
            return new Period(
                    first.atStartOfDay().toInstant(ZoneOffset.UTC),
                    next.atStartOfDay().toInstant(ZoneOffset.UTC));
        } catch (DateTimeException exception) {
            throw new InputException(path + " has no date in its header. Download it again.", exception);
        }
    }

    /** A number of the header; −1 if it is none. */
    private static int field(byte[] header, int index) {
        String text = new String(header, index * FIELD_BYTES, FIELD_BYTES - 1, StandardCharsets.ISO_8859_1).strip();
        return text.matches("\\d+") ? Integer.parseInt(text) : -1;
    }

    private static byte[] bytes(Path path, int count) {
        try (InputStream stream = Files.newInputStream(path)) {
            return stream.readNBytes(count);
        } catch (IOException exception) {
            throw new InputException(path + " could not be read: " + exception.getMessage(), exception);
        }
    }
}
