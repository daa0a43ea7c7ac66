package org.nilas.io.input.grid;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.io.input.FileFormat;
import org.nilas.io.input.TextFile;
import ucar.ma2.Array;
import ucar.ma2.InvalidRangeException;
import ucar.nc2.Attribute;
import ucar.nc2.NetcdfFile;
import ucar.nc2.Variable;
import ucar.unidata.io.RandomAccessFile;

/** A local NetCDF 3 or 4 file, open for reading. Only this class uses the NetCDF library. */
public final class NetcdfReader implements AutoCloseable {
    private static final long MAX_VALUES = Integer.MAX_VALUE - 16;
    private static final double MAX_DEFLATE_RATIO = 1032;
    private static final long SMALL_FILE = 1 << 14;

    /** NetCDF fills unwritten floats with 9.97e36. */
    private static final double FILL_THRESHOLD = 9e36;

    private final Path path;
    private final NetcdfFile file;

    public NetcdfReader(Path path) {
        this.path = TextFile.existing(path);
        try {
            // Given a file name, the library would unpack .gz and .zip files, and look for an index file.
            file = NetcdfFile.open(raw(path), "local", null, null);
        } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError | AssertionError exception) {
            // The library trusts the counts in a damaged header.
            throw new InputException(
                    path + " is not a NetCDF file, or is cut short. Download or convert it again.", exception);
        }
    }

    private static RandomAccessFile raw(Path path) throws IOException {
        if (FileFormat.of(path) != FileFormat.NETCDF) {
            throw new IOException("it does not begin as one");
        }
        return new RandomAccessFile(path.toAbsolutePath().toString(), "r");
    }

    public Path path() {
        return path;
    }

    /** The global attributes as text, with spaces between the values of a list. */
    Map<String, String> attributeTexts() {
        return texts(file.getGlobalAttributes());
    }

    private static Map<String, String> texts(List<Attribute> attributes) {
        Map<String, String> texts = new LinkedHashMap<>();
        attributes.forEach(attribute -> texts.put(
                attribute.getShortName(),
                IntStream.range(0, attribute.getLength())
                        .mapToObj(index -> String.valueOf(attribute.getValue(index)))
                        .collect(Collectors.joining(" "))
                        .strip()));
        texts.values().removeIf(String::isEmpty);
        return texts;
    }

    public List<Entry> variables() {
        return file.getVariables().stream().map(Entry::new).toList();
    }

    public Optional<Entry> find(String name) {
        return Stream.<Function<Entry, String>>of(Entry::fullName, Entry::name)
                .flatMap(naming ->
                        variables().stream().filter(entry -> naming.apply(entry).equals(name.replaceFirst("^/", ""))))
                .findFirst();
    }

    public Entry get(String name) {
        return find(name)
                .orElseThrow(() -> new InputException("%s has no variable \"%s\". It has %s."
                        .formatted(
                                path,
                                name,
                                variables().stream().map(Entry::name).collect(Collectors.joining(", ")))));
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException exception) {
            throw new UncheckedIOException(exception);
        }
    }

    /** A variable of the file. */
    public final class Entry {
        private final Variable variable;

        private Entry(Variable variable) {
            this.variable = variable;
        }

        public String name() {
            return variable.getShortName();
        }

        /** The name with its group path, as in "data/cice". */
        String fullName() {
            return variable.getFullName();
        }

        boolean inSameGroup(Entry other) {
            return variable.getParentGroup().equals(other.variable.getParentGroup());
        }

        boolean isNumeric() {
            return variable.getDataType().isNumeric();
        }

        public List<String> dimensions() {
            return variable.getDimensions().stream()
                    .map(dimension -> String.valueOf(dimension.getShortName()))
                    .toList();
        }

        public int[] shape() {
            return variable.getShape();
        }

        /** An attribute as text; the first value if it has several. */
        public Optional<String> text(String name) {
            return Optional.ofNullable(variable.findAttribute(name))
                    .filter(attribute -> attribute.getLength() > 0)
                    .map(attribute -> String.valueOf(attribute.getValue(0)).strip())
                    .filter(text -> !text.isEmpty());
        }

        /** The attributes as text, with spaces between the values of a list. */
        Map<String, String> attributeTexts() {
            return texts(variable.getAttributes());
        }

        public double[] read() {
            return read(new int[variable.getRank()], shape());
        }

        /** Reads and unpacks a hyperslab, with NaN for missing, invalid and flag values. */
        public double[] read(int[] origin, int[] shape) {
            double count = Arrays.stream(shape).asDoubleStream().reduce(1, (product, length) -> product * length);
            if (count > MAX_VALUES || !variable.getDataType().isNumeric()) {
                throw new InputException(
                        path + ": " + name()
                                + " is not numeric, or has too many values to read at once. Use another variable, or cut it down.");
            }
            // NetCDF 3 is uncompressed and deflate has a maximum ratio, so a header that claims more values is damaged.
            if (count
                    > (file.getFileTypeId().equals("NetCDF")
                            ? (double) path.toFile().length()
                            : MAX_DEFLATE_RATIO * Math.max(path.toFile().length(), SMALL_FILE))) {
                throw new InputException(
                        path + ": " + name() + " has more values than the file could hold. Download it again.");
            }
            double[] values = new double[(int) count];
            try {
                if (count > 0) {
                    Array array = variable.read(origin, shape);
                    Arrays.setAll(values, array::getDouble);
                }
            } catch (IOException | InvalidRangeException | RuntimeException | AssertionError exception) {
                throw new InputException(
                        path + ": " + name()
                                + " cannot be read; the file is damaged, or compressed with something other than deflate. "
                                + "Download it again, or rewrite it with nccopy -d1.",
                        exception);
            }
            unpack(values);
            return values;
        }

        private void unpack(double[] values) {
            double[] missingValues = Stream.of("_FillValue", "missing_value", "flag_values")
                    .flatMapToDouble(name -> Arrays.stream(numbers(name)))
                    .toArray();
            double[] range = numbers("valid_range");
            double min = range.length == 2 ? range[0] : first("valid_min", -FILL_THRESHOLD);
            double max = range.length == 2 ? range[1] : first("valid_max", FILL_THRESHOLD);
            double scale = first("scale_factor", 1);
            double offset = first("add_offset", 0);
            // CF gives the valid range in packed units, but a floating-point range on integer data must be unpacked.
            boolean unpackedRange = variable.getDataType().isIntegral()
                    && Stream.of("valid_range", "valid_min", "valid_max")
                            .map(variable::findAttribute)
                            .anyMatch(attribute ->
                                    attribute != null && attribute.getDataType().isFloatingPoint());
            for (int index = 0; index < values.length; index++) {
                double packed = unsigned(values[index]);
                double value = packed * scale + offset;
                double checked = unpackedRange ? value : packed;
                boolean valid = checked >= min && checked <= max;
                for (double missing : missingValues) {
                    valid &= packed != missing && (float) missing != packed;
                }
                values[index] = valid ? value : Double.NaN;
            }
        }

        private double unsigned(double value) {
            boolean wrapped = value < 0 && variable.getDataType().isIntegral() && variable.isUnsigned();
            return wrapped ? value + Math.pow(256, variable.getElementSize()) : value;
        }

        private double first(String name, double fallback) {
            return Arrays.stream(numbers(name)).findFirst().orElse(fallback);
        }

        private double[] numbers(String name) {
            Attribute attribute = variable.findAttribute(name);
            if (attribute == null || attribute.isString()) {
                return new double[0];
            }
            return IntStream.range(0, attribute.getLength())
                    .mapToDouble(index -> attribute.getNumericValue(index).doubleValue())
                    .map(value -> attribute.getDataType().isIntegral() ? unsigned(value) : value)
                    .toArray();
        }

        /** Converts values in this variable's time units and calendar to instants. */
        public List<Instant> toInstants(double[] values) {
            return InputException.at(
                    path + ", variable " + name(),
                    () -> CfCalendar.instants(
                            text("calendar").orElse("standard"), text("units").orElse(""), values));
        }
    }
}
