package org.nilas.io.input.grid;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;
import org.nilas.geo.LonLat;
import org.nilas.geo.SourceGrid;
import org.nilas.geo.VectorAxes;
import ucar.nc2.grib.GdsHorizCoordSys;
import ucar.nc2.grib.grib1.Grib1Record;
import ucar.nc2.grib.grib1.Grib1RecordScanner;
import ucar.nc2.grib.grib1.Grib1SectionProductDefinition;
import ucar.nc2.grib.grib2.Grib2Pds;
import ucar.nc2.grib.grib2.Grib2Record;
import ucar.nc2.grib.grib2.Grib2RecordScanner;
import ucar.unidata.geoloc.LatLonPoint;
import ucar.unidata.io.RandomAccessFile;

/** Lists and decodes the messages of a GRIB1 or GRIB2 file. Only this class uses the GRIB library. */
final class GribReader {
    /** Supported packing templates: simple, complex, complex with spatial differencing, and JPEG 2000. */
    private static final Set<Integer> PACKINGS = Set.of(0, 2, 3, 40);

    /** Seconds per time unit, for the codes that GRIB2 table 4.4 and GRIB1 table 4 share. */
    private static final Map<Integer, Long> SECONDS =
            Map.of(0, 60L, 1, 3600L, 2, 86_400L, 10, 10_800L, 11, 21_600L, 12, 43_200L);

    /** The GRIB1 time range indicators of instantaneous fields. */
    private static final Set<Integer> INSTANTANEOUS = Set.of(0, 1, 10);

    private static final int ALONG_GRID = 8;
    private static final int WESTWARD = 128;
    private static final int COLUMNS_FIRST = 32;

    /** The type of a vertical level. */
    enum LevelType {
        /** The sea surface or the entire atmosphere, which have no level value. */
        SINGLE,
        HEIGHT,
        DEPTH,
        OTHER
    }

    /** One field at one time. The code is discipline.category.number in GRIB2, and table.number in GRIB1. */
    record Message(
            String code,
            LevelType levelType,
            double level,
            Supplier<Instant> time,
            Supplier<Layout> layout,
            Supplier<float[]> values) {}

    /** A message's grid, and the index in the message of each grid node. */
    record Layout(SourceGrid grid, VectorAxes axes, IntUnaryOperator messageIndex) {}

    private interface Work<T> {
        T with(RandomAccessFile file) throws IOException;
    }

    private GribReader() {}

    /** The instantaneous messages. Time means and accumulations are skipped. */
    static List<Message> messages(Path path) {
        return open(path, file -> {
            List<Message> messages = new ArrayList<>();
            if (Grib2RecordScanner.isValidFile(file)) {
                for (Grib2RecordScanner scanner = new Grib2RecordScanner(file); scanner.hasNext(); ) {
                    Grib2Record record = scanner.next();
                    if (!record.getPDS().isTimeInterval()) {
                        messages.add(fromGrib2(path, record));
                    }
                }
            } else {
                for (Grib1RecordScanner scanner = new Grib1RecordScanner(file); scanner.hasNext(); ) {
                    Grib1Record record = scanner.next();
                    if (INSTANTANEOUS.contains(record.getPDSsection().getTimeRangeIndicator())) {
                        messages.add(fromGrib1(path, record));
                    }
                }
            }
            if (messages.isEmpty()) {
                throw new InputException(
                        path
                                + " has no whole GRIB message that holds at an instant. Download it again, or convert it to NetCDF.");
            }
            return messages;
        });
    }

    private static <T> T open(Path path, Work<T> work) {
        try {
            RandomAccessFile file = new RandomAccessFile(path.toAbsolutePath().toString(), "r");
            try {
                file.order(RandomAccessFile.BIG_ENDIAN);
                return work.with(file);
            } finally {
                file.close();
            }
        } catch (InputException exception) {
            throw exception;
        } catch (IOException | RuntimeException | OutOfMemoryError | AssertionError exception) {
            // The library trusts the counts in a damaged message.
            throw new InputException(
                    path
                            + " is damaged or cut short, or has a kind of GRIB message that is not understood. Download it again, or convert it to NetCDF.",
                    exception);
        }
    }

    private static Message fromGrib2(Path path, Grib2Record record) {
        Grib2Pds product = record.getPDS();
        LevelType levelType =
                switch (product.getLevelType1()) {
                    case 1, 10, 101, 200 -> LevelType.SINGLE;
                    case 103 -> LevelType.HEIGHT;
                    case 160 -> LevelType.DEPTH;
                    default -> LevelType.OTHER;
                };
        byte[] definition = record.getGDSsection().getRawBytes();
        int template = record.getGDSsection().getGDSTemplateNumber();
        int packing = record.getDataRepresentationSection().getDataTemplate();
        return new Message(
                record.getDiscipline() + "." + product.getParameterCategory() + "." + product.getParameterNumber(),
                levelType,
                product.getLevelValue1(),
                () -> open(
                        path,
                        file -> validTime(
                                record.getReferenceDate().getMillis(),
                                product.getTimeUnit(),
                                product.getForecastTime())),
                () -> open(
                        path,
                        file -> layout(
                                record.getGDSsection().getGDS().makeHorizCoordSys(),
                                definition[template <= 1 || template == 40 ? 54 : 46])),
                () -> {
                    if (!PACKINGS.contains(packing)) {
                        throw new InputException(path + " is packed by GRIB template 5." + packing
                                + ", which is not read. Repack it with grib_set -r -s packingType=grid_simple.");
                    }
                    return open(path, record::readData);
                });
    }

    private static Message fromGrib1(Path path, Grib1Record record) {
        Grib1SectionProductDefinition product = record.getPDSsection();
        LevelType levelType =
                switch (product.getLevelType()) {
                    case 1, 102, 200 -> LevelType.SINGLE;
                    case 105 -> LevelType.HEIGHT;
                    case 160 -> LevelType.DEPTH;
                    default -> LevelType.OTHER;
                };
        int step = product.getTimeRangeIndicator() == 10
                ? 256 * product.getTimeValue1() + product.getTimeValue2()
                : product.getTimeValue1();
        return new Message(
                // Table versions 1 to 3 are all the WMO standard table.
                Math.max(3, product.getTableVersion()) + "." + product.getParameterNumber(),
                levelType,
                256 * product.getLevelValue1() + product.getLevelValue2(),
                () -> open(path, file -> validTime(record.getReferenceDate().getMillis(), product.getTimeUnit(), step)),
                () -> open(
                        path,
                        file -> layout(
                                record.getGDSsection().getGDS().makeHorizCoordSys(),
                                record.getGDSsection().getGDS().getResolution())),
                () -> open(path, record::readData));
    }

    private static Instant validTime(long referenceMillis, int unit, int count) {
        return Instant.ofEpochMilli(referenceMillis)
                .plusSeconds(count == 0 ? 0 : count * Objects.requireNonNull(SECONDS.get(unit)));
    }

    private static Layout layout(GdsHorizCoordSys system, int flags) {
        int width = system.nx;
        Limit.GRID_POINTS.check("a message has", (double) width * system.ny);
        if (system.nptsInLine != null || (system.scanMode & (WESTWARD | COLUMNS_FIRST)) != 0) {
            throw new InputException(
                    "its rows differ in length, or do not run from west to east. Regrid it to longitude and latitude, with cdo remapbil.");
        }
        CfAxis columns = CfAxis.of("its x", 0, width, column -> system.startx + column * system.dx);
        CfAxis rows = CfAxis.of(
                "its y",
                1,
                system.ny,
                row -> system.gaussLats != null ? system.gaussLats.getDouble(row) : system.starty + row * system.dy);
        SourceGrid grid = system.isLatLon()
                ? new SourceGrid(columns.values(), rows.values(), new SourceGrid.Geographic())
                : SourceGrid.curvilinear(width, system.ny, node -> {
                    LatLonPoint place =
                            system.proj.projToLatLon(columns.values()[node % width], rows.values()[node / width]);
                    return new LonLat(place.getLongitude(), place.getLatitude());
                });
        return new Layout(
                grid,
                (flags & ALONG_GRID) != 0 ? VectorAxes.GRID : VectorAxes.EAST_NORTH,
                node -> rows.order()[node / width] * width + columns.order()[node % width]);
    }
}
