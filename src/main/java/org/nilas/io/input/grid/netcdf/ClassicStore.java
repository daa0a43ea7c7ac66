package org.nilas.io.input.grid.netcdf;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.nilas.io.input.TruncatedFile;

/**
 * A file in the classic, 64-bit offset or CDF-5 format, after Unidata's File Format Specifications. The three differ only in the
 * widths of counts and offsets. netCDF-Java reads no CDF-5, and makes up the values that a truncated file lacks.
 */
final class ClassicStore implements NetcdfStore {
    /** By nc_type, which counts from 1. Those after DOUBLE are CDF-5's. */
    private static final List<StoredVariable.Type> TYPES = List.of(
            StoredVariable.Type.BYTE,
            StoredVariable.Type.OTHER,
            StoredVariable.Type.SHORT,
            StoredVariable.Type.INT,
            StoredVariable.Type.FLOAT,
            StoredVariable.Type.DOUBLE,
            StoredVariable.Type.BYTE,
            StoredVariable.Type.SHORT,
            StoredVariable.Type.INT,
            StoredVariable.Type.LONG,
            StoredVariable.Type.LONG);

    private static final List<Integer> UNSIGNED_TYPES = List.of(7, 8, 9, 11);

    /** The count of records in a file that was written as a stream. */
    private static final long STREAMING = -1;

    private final long fileBytes;
    private final int version;
    private final Attributes globalAttributes;
    private final List<StoredVariable> variables = new ArrayList<>();
    private final Map<String, Placement> placements = new HashMap<>();
    private final long recordBytes;
    private final RandomAccessFile file;

    /** A dimension of length 0 is that of the records. */
    private record Axis(String name, int length) {}

    /** Where a variable begins, and the size of all of it, or of one record if it has records. */
    private record Placement(long begin, long bytes, boolean hasRecords) {}

    static boolean isClassic(Path path) throws IOException {
        try (InputStream stream = Files.newInputStream(path)) {
            return new String(stream.readNBytes(3), StandardCharsets.ISO_8859_1).equals("CDF");
        }
    }

    ClassicStore(Path path) throws IOException {
        fileBytes = Files.size(path);
        long records;
        try (DataInputStream header = new DataInputStream(new BufferedInputStream(Files.newInputStream(path)))) {
            version = header.readInt() & 0xff;
            records = count(header);
            List<Axis> axes = new ArrayList<>();
            for (long left = listLength(header); left > 0; left--) {
                axes.add(new Axis(name(header), Math.toIntExact(count(header))));
            }
            globalAttributes = attributes(header);
            for (long left = listLength(header); left > 0; left--) {
                addVariable(header, axes);
            }
        }
        List<Placement> inRecords =
                placements.values().stream().filter(Placement::hasRecords).toList();
        // Records are not padded if they hold only one variable.
        recordBytes = inRecords.stream()
                .mapToLong(placement -> inRecords.size() == 1 ? placement.bytes() : padded(placement.bytes()))
                .sum();
        long firstRecord = inRecords.stream().mapToLong(Placement::begin).min().orElse(fileBytes);
        int recordCount = Math.toIntExact(
                records == STREAMING
                        ? (fileBytes - firstRecord + recordBytes - 1) / Math.max(1, recordBytes)
                        : records);
        if (recordCount < 0) {
            throw new IOException("the count of records is negative");
        }
        variables.stream()
                .filter(variable -> placement(variable).hasRecords())
                .forEach(variable -> variable.shape()[0] = recordCount);
        TruncatedFile.check(path, declaredBytes(recordCount));
        file = new RandomAccessFile(path.toFile(), "r");
    }

    private long declaredBytes(int records) {
        return placements.values().stream()
                .filter(placement -> records > 0 || !placement.hasRecords())
                .mapToLong(placement -> Math.addExact(
                        Math.addExact(placement.begin(), placement.bytes()),
                        placement.hasRecords() ? Math.multiplyExact(recordBytes, records - 1) : 0))
                .max()
                .orElse(0);
    }

    private void addVariable(DataInputStream header, List<Axis> axes) throws IOException {
        String name = name(header);
        List<Axis> own = new ArrayList<>();
        for (long left = count(header); left > 0; left--) {
            own.add(axes.get(Math.toIntExact(count(header))));
        }
        Attributes attributes = attributes(header);
        int code = header.readInt();
        StoredVariable.Type type = TYPES.get(code - 1);
        // The recorded size is skipped, because it overflows for large variables.
        count(header);
        long begin = version == 1 ? header.readInt() : header.readLong();
        boolean hasRecords = !own.isEmpty() && own.get(0).length() == 0;
        long bytes =
                own.stream().skip(hasRecords ? 1 : 0).mapToLong(Axis::length).reduce(type.bytes(), Math::multiplyExact);
        if (begin < 0 || bytes <= 0 || placements.put(name, new Placement(begin, bytes, hasRecords)) != null) {
            throw new IOException("the header of " + name + " is impossible");
        }
        variables.add(new StoredVariable(
                "",
                name,
                type,
                UNSIGNED_TYPES.contains(code),
                own.stream().map(Axis::name).toList(),
                own.stream().mapToInt(Axis::length).toArray(),
                own.stream().mapToInt(axis -> 1).toArray(),
                attributes));
    }

    private Attributes attributes(DataInputStream header) throws IOException {
        Map<String, List<Object>> byName = new LinkedHashMap<>();
        for (long left = listLength(header); left > 0; left--) {
            String name = name(header);
            int code = header.readInt();
            StoredVariable.Type type = TYPES.get(code - 1);
            ByteBuffer bytes = ByteBuffer.wrap(bytes(header, Math.multiplyExact(count(header), type.bytes())));
            byName.put(
                    name,
                    type == StoredVariable.Type.OTHER
                            ? List.of(new String(bytes.array(), StandardCharsets.UTF_8).replaceFirst("(?s)\0.*", ""))
                            : Stream.generate(() -> type.boxed(next(bytes, type, UNSIGNED_TYPES.contains(code))))
                                    .limit(bytes.capacity() / type.bytes())
                                    .toList());
        }
        return new Attributes(byName);
    }

    private static double next(ByteBuffer bytes, StoredVariable.Type type, boolean unsigned) {
        double value =
                switch (type) {
                    case BYTE, OTHER -> bytes.get();
                    case SHORT -> bytes.getShort();
                    case INT -> bytes.getInt();
                    case LONG -> (double) bytes.getLong();
                    case FLOAT -> bytes.getFloat();
                    case DOUBLE -> bytes.getDouble();
                };
        return unsigned && value < 0 ? value + Math.pow(256, type.bytes()) : value;
    }

    private long count(DataInputStream header) throws IOException {
        return version == 5 ? header.readLong() : header.readInt();
    }

    /** A list begins with a tag that says what it holds, which its place in the header also does. */
    private long listLength(DataInputStream header) throws IOException {
        header.readInt();
        return count(header);
    }

    private String name(DataInputStream header) throws IOException {
        return new String(bytes(header, count(header)), StandardCharsets.UTF_8);
    }

    private byte[] bytes(DataInputStream header, long length) throws IOException {
        if (length < 0 || length > fileBytes) {
            throw new EOFException("the header is longer than the file");
        }
        byte[] bytes = new byte[Math.toIntExact(length)];
        header.readFully(bytes);
        header.skipNBytes(padded(length) - length);
        return bytes;
    }

    private static long padded(long bytes) {
        return (bytes + 3) / 4 * 4;
    }

    private Placement placement(StoredVariable variable) {
        return Objects.requireNonNull(placements.get(variable.name()));
    }

    @Override
    public List<StoredVariable> variables() {
        return variables;
    }

    @Override
    public Attributes globalAttributes() {
        return globalAttributes;
    }

    @Override
    public void read(StoredVariable variable, int[] origin, int[] shape, double[] values) throws IOException {
        Placement placement = placement(variable);
        int rank = shape.length;
        long[] strides = new long[rank];
        for (int axis = rank - 1; axis >= 0; axis--) {
            Objects.checkFromIndexSize(origin[axis], shape[axis], variable.shape()[axis]);
            strides[axis] = axis == 0 && placement.hasRecords()
                    ? recordBytes
                    : axis == rank - 1 ? variable.type().bytes() : strides[axis + 1] * variable.shape()[axis + 1];
        }
        int run = rank > 0 && strides[rank - 1] == variable.type().bytes() ? shape[rank - 1] : 1;
        ByteBuffer bytes =
                ByteBuffer.allocate(Math.multiplyExact(run, variable.type().bytes()));
        for (int first = 0; first < values.length; first += run) {
            long position = placement.begin();
            int rest = first;
            for (int axis = rank - 1; axis >= 0; axis--) {
                position += (origin[axis] + rest % shape[axis]) * strides[axis];
                rest /= shape[axis];
            }
            file.seek(position);
            file.readFully(bytes.clear().array());
            for (int index = first; index < first + run; index++) {
                values[index] = next(bytes, variable.type(), variable.unsigned());
            }
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
