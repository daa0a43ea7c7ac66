package org.nilas.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.units.Dimension;
import ucar.ma2.Array;
import ucar.ma2.InvalidRangeException;
import ucar.nc2.Attribute;
import ucar.nc2.NetcdfFile;
import ucar.nc2.Variable;
import ucar.nc2.time.CalendarDate;
import ucar.nc2.time.CalendarDateUnit;

/** A local NetCDF 3 or 4 file, open for reading. Nothing else in the program touches the NetCDF library. */
public final class NetcdfReader implements AutoCloseable {
    private static final Set<String> REAL_CALENDARS = Set.of("standard", "gregorian", "proleptic_gregorian");
    private static final long MOST_VALUES = 1L << 28;

    /** NetCDF fills unwritten floats with 9.97e36. */
    private static final double UNWRITTEN = 9e36;

    private final Path path;
    private final NetcdfFile file;

    public NetcdfReader(Path path) {
        this.path = TextFile.existing(path);
        try {
            file = NetcdfFile.open(path.toAbsolutePath().toString());
        } catch (IOException | RuntimeException exception) {
            throw new InputException(
                    path + " is not a NetCDF file, or is cut short. Download or convert it again.", exception);
        }
    }

    public Path path() {
        return path;
    }

    public List<Entry> variables() {
        return file.getVariables().stream().map(Entry::new).toList();
    }

    public Optional<Entry> find(String name) {
        return variables().stream().filter(entry -> entry.name().equals(name)).findFirst();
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

        public List<String> dimensions() {
            return variable.getDimensions().stream()
                    .map(dimension -> String.valueOf(dimension.getShortName()))
                    .toList();
        }

        public int[] shape() {
            return variable.getShape();
        }

        /** An attribute as text; of several numbers, the first. */
        public Optional<String> text(String name) {
            return Optional.ofNullable(variable.findAttribute(name))
                    .filter(attribute -> attribute.getLength() > 0)
                    .map(attribute -> String.valueOf(attribute.getValue(0)).strip())
                    .filter(text -> !text.isEmpty());
        }

        public double[] read() {
            return read(new int[variable.getRank()], shape());
        }

        /** A block, unpacked, with NaN for every value that is marked as missing, invalid or a flag. */
        public double[] read(int[] origin, int[] shape) {
            double count = Arrays.stream(shape).asDoubleStream().reduce(1, (product, length) -> product * length);
            if (count > MOST_VALUES || !variable.getDataType().isNumeric()) {
                throw new InputException(
                        path + ": " + name()
                                + " is not numeric, or has too many values to read at once. Use another variable, or cut it down.");
            }
            double[] values = new double[(int) count];
            try {
                if (count > 0) {
                    Array array = variable.read(origin, shape);
                    Arrays.setAll(values, array::getDouble);
                }
            } catch (IOException | InvalidRangeException | RuntimeException exception) {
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
            double[] marks = Stream.of("_FillValue", "missing_value", "flag_values")
                    .flatMapToDouble(name -> Arrays.stream(numbers(name)))
                    .toArray();
            double[] range = numbers("valid_range");
            double least = range.length == 2 ? range[0] : first("valid_min", -UNWRITTEN);
            double most = range.length == 2 ? range[1] : first("valid_max", UNWRITTEN);
            double scale = first("scale_factor", 1);
            double offset = first("add_offset", 0);
            // CF wants the valid range packed like the data, but a range of floats over packed integers cannot be.
            boolean unpackedRange = variable.getDataType().isIntegral()
                    && Stream.of("valid_range", "valid_min", "valid_max")
                            .map(variable::findAttribute)
                            .anyMatch(attribute ->
                                    attribute != null && attribute.getDataType().isFloatingPoint());
            for (int index = 0; index < values.length; index++) {
                double packed = unsigned(values[index]);
                double value = packed * scale + offset;
                double judged = unpackedRange ? value : packed;
                boolean valid = judged >= least && judged <= most;
                for (double mark : marks) {
                    valid &= packed != mark && (float) mark != packed;
                }
                values[index] = valid ? value : Double.NaN;
            }
        }

        private double unsigned(double value) {
            boolean wrapped = value < 0 && variable.getDataType().isIntegral() && variable.isUnsigned();
            return wrapped ? value + Math.pow(256, variable.getElementSize()) : value;
        }

        private double first(String name, double otherwise) {
            return Arrays.stream(numbers(name)).findFirst().orElse(otherwise);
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

        /** Values in this variable's units and calendar, as times. */
        public List<Instant> toInstants(double[] values) {
            String calendar = text("calendar").orElse("standard").toLowerCase(Locale.ROOT);
            String units = text("units").orElse("");
            if (!REAL_CALENDARS.contains(calendar)) {
                throw new InputException(
                        "%s: %s is in the %s calendar, whose dates are not real ones. Convert it to the standard calendar."
                                .formatted(path, name(), calendar));
            }
            if (!Arrays.stream(values).allMatch(Double::isFinite)) {
                throw new InputException(path + ": " + name() + " has missing times. Remove those slices.");
            }
            try {
                CalendarDate base = CalendarDateUnit.of(calendar, units).getBaseCalendarDate();
                double seconds = Dimension.TIME.factorFrom(
                        units.substring(0, units.toLowerCase(Locale.ROOT).indexOf(" since")));
                return Arrays.stream(values)
                        .mapToObj(value -> Instant.ofEpochMilli(base.getMillis() + Math.round(value * seconds * 1e3)))
                        .toList();
            } catch (RuntimeException exception) {
                throw new InputException(
                        "%s: %s has the units \"%s\". Give it units such as \"hours since 2018-01-01\"."
                                .formatted(path, name(), units),
                        exception);
            }
        }
    }
}
