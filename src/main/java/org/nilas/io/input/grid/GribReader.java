package org.nilas.io.input.grid;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.nilas.fault.InputException;
import org.nilas.fault.Limit;
import org.nilas.geo.LonLat;
import org.nilas.geo.Period;
import org.nilas.geo.SourceGrid;
import org.nilas.geo.VectorAxes;
import org.nilas.io.input.grid.Sampling.Statistic;
import org.nilas.io.input.grid.cf.CfAxis;
import org.nilas.io.input.grid.grib.CompressedField;
import org.nilas.io.input.grid.grib.GribFraming;
import org.nilas.io.input.grid.grib.ReducedRows;
import ucar.nc2.grib.GdsHorizCoordSys;
import ucar.nc2.grib.GribData;
import ucar.nc2.grib.grib1.Grib1Gds;
import ucar.nc2.grib.grib1.Grib1Record;
import ucar.nc2.grib.grib1.Grib1RecordScanner;
import ucar.nc2.grib.grib1.Grib1SectionProductDefinition;
import ucar.nc2.grib.grib2.Grib2Gds;
import ucar.nc2.grib.grib2.Grib2JpegDecoder;
import ucar.nc2.grib.grib2.Grib2Pds;
import ucar.nc2.grib.grib2.Grib2Record;
import ucar.nc2.grib.grib2.Grib2RecordScanner;
import ucar.nc2.grib.grib2.Grib2SectionDataRepresentation;
import ucar.unidata.geoloc.LatLonPoint;
import ucar.unidata.io.RandomAccessFile;

/** Lists and decodes the messages of a GRIB1 or GRIB2 file. Only this class uses the GRIB library. */
final class GribReader {
    /** The packing templates that the library reads: simple, complex, complex with spatial differencing, and JPEG 2000. */
    private static final Set<Integer> PACKINGS = Set.of(0, 2, 3, 40);

    /** Seconds per time unit, for the codes that GRIB2 table 4.4 and GRIB1 table 4 share. */
    private static final Map<Integer, Long> SECONDS =
            Map.of(0, 60L, 1, 3600L, 2, 86_400L, 10, 10_800L, 11, 21_600L, 12, 43_200L);

    /** By GRIB1's time range indicator, table 5. */
    private static final Map<Integer, Statistic> GRIB1_STATISTICS = Map.of(
            0, Statistic.POINT, 1, Statistic.POINT, 10, Statistic.POINT, 3, Statistic.MEAN_BEFORE, 4, Statistic.SUM);

    /** By GRIB2's type of statistical processing, table 4.10. */
    private static final Map<Integer, Statistic> GRIB2_STATISTICS = Map.of(0, Statistic.MEAN_BEFORE, 1, Statistic.SUM);

    /** More than the JPEG 2000 data of any field take, headers included. */
    private static final int JPEG_BITS_PER_POINT = 256;

    private static final int MONTHS = 3;
    private static final int ALONG_GRID = 8;
    private static final int WESTWARD = 128;
    private static final int COLUMNS_FIRST = 32;
    private static final int ALTERNATING = 16;

    /** The type of a vertical level. */
    enum LevelType {
        /** The sea surface or the entire atmosphere, which have no level value. */
        SINGLE,
        HEIGHT,
        DEPTH,
        OTHER
    }

    /**
     * One field at one time.
     *
     * @param code discipline.category.number in GRIB2, and table.number in GRIB1
     * @param centre its producer, on whom the meaning of a local code depends
     * @param statistic empty for an extreme, or a mean over several forecasts
     * @param period of no length if it holds at an instant
     */
    record Message(
            String code,
            int centre,
            LevelType levelType,
            double level,
            Optional<Statistic> statistic,
            Supplier<Instant> issued,
            Supplier<Period> period,
            Supplier<Layout> layout,
            Supplier<float[]> values) {}

    /** A message's grid, and the index in the message of each grid node. */
    record Layout(SourceGrid grid, VectorAxes axes, IntUnaryOperator messageIndex) {}

    private interface Work<T> {
        T with(RandomAccessFile file) throws IOException;
    }

    private GribReader() {}

    /** All the messages. ERA5 mixes both editions in one file. */
    static List<Message> messages(Path path) {
        return open(path, file -> {
            Set<Integer> editions = GribFraming.editions(path);
            List<Message> messages = new ArrayList<>();
            if (editions.contains(2)) {
                for (Grib2RecordScanner scanner = new Grib2RecordScanner(file); scanner.hasNext(); ) {
                    messages.add(fromGrib2(path, scanner.next()));
                }
            }
            if (editions.contains(1)) {
                for (Grib1RecordScanner scanner = new Grib1RecordScanner(file); scanner.hasNext(); ) {
                    messages.add(fromGrib1(path, scanner.next()));
                }
            }
            if (messages.isEmpty()) {
                throw new InputException(
                        path + " has no whole GRIB message. Download it again, or convert it to NetCDF.");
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
        Supplier<Instant> issued = () -> open(
                path, file -> Instant.ofEpochMilli(record.getReferenceDate().getMillis()));
        return new Message(
                record.getDiscipline() + "." + product.getParameterCategory() + "." + product.getParameterNumber(),
                record.getId().getCenter_id(),
                levelType,
                product.getLevelValue1(),
                product instanceof Grib2Pds.PdsInterval interval
                        ? Optional.ofNullable(GRIB2_STATISTICS.get(interval.getStatisticalProcessType()))
                                .filter(any -> interval.getNumberTimeRanges() == 1)
                        : Optional.of(Statistic.POINT),
                issued,
                () -> open(path, file -> {
                    Instant start = after(issued.get(), product.getTimeUnit(), product.getForecastTime());
                    if (product instanceof Grib2Pds.PdsInterval interval) {
                        Grib2Pds.TimeInterval range = interval.getTimeIntervals()[0];
                        return new Period(start, after(start, range.timeRangeUnit, range.timeRangeLength));
                    }
                    return new Period(start, start);
                }),
                () -> open(
                        path,
                        file -> layout(
                                record.getGDSsection().getGDS().makeHorizCoordSys(),
                                definition[template <= 1 || template == 40 ? 54 : 46])),
                () -> open(path, file -> values(path, record, file)));
    }

    private static float[] values(Path path, Grib2Record record, RandomAccessFile file) throws IOException {
        Grib2SectionDataRepresentation representation = record.getDataRepresentationSection();
        Grib2Gds grid = record.getGDSsection().getGDS();
        int packing = representation.getDataTemplate();
        int points = record.getGDSsection().getNumberPoints();
        Limit.GRID_POINTS.check(path + " has", points);
        float[] values;
        if ((packing == CompressedField.CCSDS || packing == CompressedField.JPEG_2000)
                && (grid.getScanMode() & ALTERNATING) == 0) {
            file.seek(representation.getStartingPosition());
            byte[] section = file.readBytes(CompressedField.SECTION_BYTES);
            file.seek(record.getDataSection().getStartingPosition() + 5);
            byte[] data = file.readBytes(record.getDataSection().getMsgLength() - 5);
            CompressedField field =
                    new CompressedField(section, data, record.getBitmapSection().getBitmap(file), points);
            values = packing == CompressedField.CCSDS ? field.unpackCcsds() : field.unpack(count -> jpegSamples(data));
        } else if (!PACKINGS.contains(packing)) {
            throw new InputException(path + " is packed by GRIB template 5." + packing
                    + ", which is not read. Repack it with grib_set -r -s packingType=grid_simple.");
        } else if (grid.isThin()) {
            values = Grib2Record.readData(
                    file,
                    representation.getStartingPosition(),
                    record.isBmsReplaced() ? record.getBitmapSection().getStartingPosition() : 0,
                    points,
                    0,
                    points,
                    1,
                    null);
        } else {
            values = record.readData(file);
        }
        return grid.isThin() ? ReducedRows.expand(values, grid.getNptsInLine()) : values;
    }

    /** Left to itself the library stops at as many bits as the samples have unpacked, which corrupts a small or noisy field. */
    private static long[] jpegSamples(byte[] data) throws IOException {
        Grib2JpegDecoder decoder = new Grib2JpegDecoder(JPEG_BITS_PER_POINT, false);
        decoder.decode(data);
        if (decoder.getExitCode() != 0) {
            throw new IOException("the JPEG 2000 data are damaged");
        }
        return Arrays.stream(decoder.getGdata()).asLongStream().toArray();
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
        Optional<Statistic> statistic = Optional.ofNullable(GRIB1_STATISTICS.get(product.getTimeRangeIndicator()));
        int first = product.getTimeRangeIndicator() == 10
                ? 256 * product.getTimeValue1() + product.getTimeValue2()
                : product.getTimeValue1();
        int last = statistic.equals(Optional.of(Statistic.POINT)) ? first : product.getTimeValue2();
        Supplier<Instant> issued = () -> open(
                path, file -> Instant.ofEpochMilli(record.getReferenceDate().getMillis()));
        return new Message(
                // Table versions 1 to 3 are all the WMO standard table.
                Math.max(3, product.getTableVersion()) + "." + product.getParameterNumber(),
                product.getCenter(),
                levelType,
                256 * product.getLevelValue1() + product.getLevelValue2(),
                statistic,
                issued,
                () -> open(
                        path,
                        file -> new Period(
                                after(issued.get(), product.getTimeUnit(), first),
                                after(issued.get(), product.getTimeUnit(), last))),
                () -> open(
                        path,
                        file -> layout(
                                record.getGDSsection().getGDS().makeHorizCoordSys(),
                                record.getGDSsection().getGDS().getResolution())),
                () -> open(
                        path,
                        file -> record.getGDSsection().isThin() ? reducedValues(record, file) : record.readData(file)));
    }

    private static float[] reducedValues(Grib1Record record, RandomAccessFile file) throws IOException {
        Grib1Gds grid = record.getGDSsection().getGDS();
        // The library pads the values to the size of the full grid.
        float[] padded = record.readDataRaw(file, GribData.InterpolationMethod.none);
        return ReducedRows.expand(Arrays.copyOf(padded, grid.getNpts()), grid.getNptsInLine());
    }

    private static Instant after(Instant start, int unit, int count) {
        return unit == MONTHS
                ? start.atZone(ZoneOffset.UTC).plusMonths(count).toInstant()
                : start.plusSeconds(count == 0 ? 0 : count * Objects.requireNonNull(SECONDS.get(unit)));
    }

    private static Layout layout(GdsHorizCoordSys system, int flags) {
        int width = system.nx;
        Limit.GRID_POINTS.check("a message has", (double) width * system.ny);
        if ((system.scanMode & (WESTWARD | COLUMNS_FIRST)) != 0) {
            throw new InputException(
                    "its rows do not run from west to east. Regrid it to longitude and latitude, with cdo remapbil.");
        }
        boolean reduced = system.nptsInLine != null;
        if (reduced
                && (!system.isLatLon()
                        || system.nptsInLine.length != system.ny
                        || Math.abs(system.dx * width - 360) > 2 * system.dx)) {
            throw ReducedRows.notGlobal();
        }
        CfAxis columns =
                CfAxis.of("its x", 0, width, column -> system.startx + column * (reduced ? 360.0 / width : system.dx));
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
