package org.nilas.io.input.grid;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.io.input.FileFormat;
import org.nilas.io.input.TextFile;
import org.nilas.io.input.grid.cf.CfCalendar;
import org.nilas.io.input.grid.netcdf.NetcdfStore;
import org.nilas.io.input.grid.netcdf.Packing;
import org.nilas.io.input.grid.netcdf.StoredVariable;

/** A local NetCDF file in any of its formats, open for reading. */
public final class NetcdfReader implements AutoCloseable {
    private static final long MAX_VALUES = Integer.MAX_VALUE - 16;
    private static final double MAX_DEFLATE_RATIO = 1032;
    private static final long SMALL_FILE = 1 << 14;

    private final Path path;
    private final NetcdfStore file;
    private final List<Entry> variables;

    public NetcdfReader(Path path) {
        this.path = TextFile.existing(path);
        try {
            if (FileFormat.of(path) != FileFormat.NETCDF) {
                throw new IOException("it does not begin as one");
            }
            file = NetcdfStore.open(path);
        } catch (InputException exception) {
            throw exception;
        } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError | AssertionError exception) {
            // The library trusts the counts in a damaged header.
            throw new InputException(
                    path + " is not a NetCDF file, or is cut short. Download or convert it again.", exception);
        }
        variables = file.variables().stream()
                .map(variable -> new Entry(variable, true))
                .toList();
    }

    /** The global attributes as text, with spaces between the values of a list. */
    public Map<String, String> attributeTexts() {
        return file.globalAttributes().texts();
    }

    public Path path() {
        return path;
    }

    public List<Entry> variables() {
        return variables;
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
        private final StoredVariable variable;

        private final boolean unpacks;

        private Entry(StoredVariable variable, boolean unpacks) {
            this.unpacks = unpacks;
            this.variable = variable;
        }

        public String name() {
            return variable.name();
        }

        /** The name with its group path, as in "data/cice". */
        public String fullName() {
            return variable.fullName();
        }

        public boolean inSameGroup(Entry other) {
            return variable.group().equals(other.variable.group());
        }

        public boolean isNumeric() {
            return variable.type() != StoredVariable.Type.OTHER;
        }

        public List<String> dimensions() {
            return variable.dimensions();
        }

        public int[] shape() {
            return variable.shape().clone();
        }

        /** How many values it has. */
        /** How many values along a dimension are compressed together, and so cost no more to read than one. */
        public int chunkLength(int axis) {
            return Math.max(1, variable.chunk()[axis]);
        }

        public long size() {
            return (long) count(variable.shape());
        }

        /** An attribute as text; the first value if it has several. */
        public Optional<String> text(String name) {
            return variable.attributes().text(name);
        }

        /** The attributes as text, with spaces between the values of a list. */
        public Map<String, String> attributeTexts() {
            return variable.attributes().texts();
        }

        /** The same variable, whose numbers are read as they are stored. */
        public Entry asStored() {
            return new Entry(variable, false);
        }

        public Packing packing() {
            return Packing.of(variable);
        }

        public double[] read() {
            return read(new int[variable.shape().length], shape());
        }

        /** Reads and unpacks a hyperslab, with NaN for missing, invalid and flag values. */
        public double[] read(int[] origin, int[] shape) {
            double[] values = readPacked(origin, shape);
            if (unpacks) {
                InputException.at(path + ", variable " + name(), this::packing).unpack(values);
            }
            return values;
        }

        private double[] readPacked(int[] origin, int[] shape) {
            double count = count(shape);
            if (count > MAX_VALUES || !isNumeric()) {
                throw new InputException(
                        path + ": " + name()
                                + " is not numeric, or has too many values to read at once. Use another variable, or cut it down.");
            }
            // Deflate has a maximum ratio, so a header that claims more values is damaged.
            if (count > MAX_DEFLATE_RATIO * Math.max(path.toFile().length(), SMALL_FILE)) {
                throw new InputException(
                        path + ": " + name() + " has more values than the file could hold. Download it again.");
            }
            double[] values = new double[(int) count];
            try {
                if (count > 0) {
                    file.read(variable, origin, shape, values);
                }
            } catch (IOException | RuntimeException | AssertionError exception) {
                throw new InputException(
                        path + ": " + name()
                                + " cannot be read; the file is damaged, or compressed with something other than deflate. "
                                + "Download it again, or rewrite it with nccopy -d1.",
                        exception);
            }
            return values;
        }

        private static double count(int[] shape) {
            return Arrays.stream(shape).asDoubleStream().reduce(1, (product, length) -> product * length);
        }

        /** Converts values in this variable's time units and calendar to instants. */
        public List<Instant> toInstants(double[] values) {
            return toInstants(values, text("units").orElse(""));
        }

        public List<Instant> toInstants(double[] values, String units) {
            return InputException.at(path + ", variable " + name(), () -> {
                if (text("month_lengths").isPresent()) {
                    throw new InputException(
                            "it defines a calendar of its own with month_lengths. Convert it to the standard calendar.");
                }
                return CfCalendar.instants(text("calendar").orElse("standard"), units, values);
            });
        }
    }
}
