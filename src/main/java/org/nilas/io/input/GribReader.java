package org.nilas.io.input;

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
import java.util.stream.IntStream;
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

/** Lists and decodes the messages of a GRIB file, of either edition. Nothing else touches the GRIB library. */
final class GribReader {
    /** Simple, complex, complex with differences, and JPEG 2000. */
    private static final Set<Integer> PACKINGS = Set.of(0, 2, 3, 40);

    /** Code table 4.4, and the first edition's table 4 as far as they agree. */
    private static final Map<Integer, Long> SECONDS =
            Map.of(0, 60L, 1, 3600L, 2, 86_400L, 10, 10_800L, 11, 21_600L, 12, 43_200L);

    /** The first edition's kinds of time range that are no range. */
    private static final Set<Integer> INSTANTS = Set.of(0, 1, 10);

    private static final int ALONG_GRID = 8;
    private static final int WESTWARD = 128;
    private static final int COLUMNS_FIRST = 32;

    /** What a level is measured from. */
    enum Surface {
        /** The sea's surface or the whole air, which has no levels. */
        SINGLE,
        HEIGHT,
        DEPTH,
        OTHER
    }

    /** One field at one time. The code is discipline.category.number, or table.number in the first edition. */
    record Message(
            String code,
            Surface surface,
            double level,
            Supplier<Instant> time,
            Supplier<Layout> layout,
            Supplier<float[]> values) {}

    /** A message's grid, and where in the message each node lies. */
    record Layout(SourceGrid grid, VectorAxes axes, IntUnaryOperator stored) {}

    private interface Work<T> {
        T with(RandomAccessFile file) throws IOException;
    }

    private GribReader() {}

    /** Those that hold at an instant. Means and sums over a time are left out. */
    static List<Message> messages(Path path) {
        return open(path, file -> {
            List<Message> messages = new ArrayList<>();
            if (Grib2RecordScanner.isValidFile(file)) {
                for (Grib2RecordScanner scanner = new Grib2RecordScanner(file); scanner.hasNext(); ) {
                    Grib2Record record = scanner.next();
                    if (!record.getPDS().isTimeInterval()) {
                        messages.add(second(path, record));
                    }
                }
            } else {
                for (Grib1RecordScanner scanner = new Grib1RecordScanner(file); scanner.hasNext(); ) {
                    Grib1Record record = scanner.next();
                    if (INSTANTS.contains(record.getPDSsection().getTimeRangeIndicator())) {
                        messages.add(first(path, record));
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
            // The library believes the counts in a damaged message.
            throw new InputException(
                    path
                            + " is damaged or cut short, or has a kind of GRIB message that is not understood. Download it again, or convert it to NetCDF.",
                    exception);
        }
    }

    private static Message second(Path path, Grib2Record record) {
        Grib2Pds product = record.getPDS();
        Surface surface =
                switch (product.getLevelType1()) {
                    case 1, 10, 101, 200 -> Surface.SINGLE;
                    case 103 -> Surface.HEIGHT;
                    case 160 -> Surface.DEPTH;
                    default -> Surface.OTHER;
                };
        byte[] definition = record.getGDSsection().getRawBytes();
        int template = record.getGDSsection().getGDSTemplateNumber();
        int packing = record.getDataRepresentationSection().getDataTemplate();
        return new Message(
                record.getDiscipline() + "." + product.getParameterCategory() + "." + product.getParameterNumber(),
                surface,
                product.getLevelValue1(),
                () -> open(
                        path,
                        file -> after(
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

    private static Message first(Path path, Grib1Record record) {
        Grib1SectionProductDefinition product = record.getPDSsection();
        Surface surface =
                switch (product.getLevelType()) {
                    case 1, 102, 200 -> Surface.SINGLE;
                    case 105 -> Surface.HEIGHT;
                    case 160 -> Surface.DEPTH;
                    default -> Surface.OTHER;
                };
        int step = product.getTimeRangeIndicator() == 10
                ? 256 * product.getTimeValue1() + product.getTimeValue2()
                : product.getTimeValue1();
        return new Message(
                // The tables up to 3 are editions of the WMO's own.
                Math.max(3, product.getTableVersion()) + "." + product.getParameterNumber(),
                surface,
                256 * product.getLevelValue1() + product.getLevelValue2(),
                () -> open(path, file -> after(record.getReferenceDate().getMillis(), product.getTimeUnit(), step)),
                () -> open(
                        path,
                        file -> layout(
                                record.getGDSsection().getGDS().makeHorizCoordSys(),
                                record.getGDSsection().getGDS().getResolution())),
                () -> open(path, record::readData));
    }

    private static Instant after(long referenceMillis, int unit, int count) {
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
        CfAxis columns = CfAxis.of(
                "its x",
                0,
                IntStream.range(0, width)
                        .mapToDouble(column -> system.startx + column * system.dx)
                        .toArray());
        CfAxis rows = CfAxis.of(
                "its y",
                1,
                IntStream.range(0, system.ny)
                        .mapToDouble(row -> system.gaussLats != null
                                ? system.gaussLats.getDouble(row)
                                : system.starty + row * system.dy)
                        .toArray());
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
