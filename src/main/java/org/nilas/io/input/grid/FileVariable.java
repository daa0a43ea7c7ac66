package org.nilas.io.input.grid;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.geo.GriddedVariable;
import org.nilas.geo.SourceGrid;
import org.nilas.geo.VectorAxes;
import org.nilas.io.input.FileFormat;
import org.nilas.io.input.FilePattern;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.ReadOptions;
import org.nilas.units.Dimension;
import org.nilas.units.Words;

/** A variable whose time slices span one or more NetCDF, GRIB or GeoTIFF files. A file is open only while a slice is read. */
public final class FileVariable implements GriddedVariable {
    /** An interval this many times the median suggests a missing file. */
    private static final double LONG_GAP = 2.5;

    private final String label;
    private final InputQuantity quantity;
    private final ReadOptions options;
    private final RawVariable first;
    private final List<Instant> times;
    private final List<Slice> slices;
    private final Set<String> notes = new LinkedHashSet<>();

    private record Slice(IntFunction<double[]> source, int index, DoubleUnaryOperator converter) {}

    private FileVariable(List<Path> paths, InputQuantity quantity, ReadOptions options) {
        this.quantity = quantity;
        this.options = options;
        label = FilePattern.label(paths);
        first = raw(paths.get(0), quantity, options);
        TreeMap<Instant, Slice> byTime = new TreeMap<>();
        for (int file = 0; file < paths.size(); file++) {
            Path path = paths.get(file);
            RawVariable raw = file == 0 ? first : raw(path, quantity, options);
            InputException.at(path + ", variable " + raw.name(), () -> add(raw, paths.size() > 1, byTime));
        }
        times = paths.size() == 1 && first.times().isEmpty() ? List.of() : List.copyOf(byTime.keySet());
        slices = List.copyOf(byTime.values());
        noteLongGap();
    }

    /** Skips files that lack the quantity, as when u and v are in separate files. */
    public static FileVariable open(List<Path> paths, InputQuantity quantity, ReadOptions options) {
        List<Path> matching = paths.size() == 1 || options.variable().isPresent()
                ? paths
                : paths.stream().filter(path -> contains(path, quantity)).toList();
        return new FileVariable(matching.isEmpty() ? paths : matching, quantity, options);
    }

    /** Whether a file has the quantity under a recognised name. */
    public static boolean contains(Path path, InputQuantity quantity) {
        return switch (FileFormat.of(path)) {
            case NETCDF -> CfVariable.contains(path, quantity);
            case GRIB -> GribVariable.contains(path, quantity);
            default -> false;
        };
    }

    private static RawVariable raw(Path path, InputQuantity quantity, ReadOptions options) {
        return switch (FileFormat.of(path)) {
            case NETCDF -> CfVariable.read(path, quantity, options);
            case GRIB -> GribVariable.read(path, quantity, options);
            case TIFF -> TiffVariable.read(path, quantity, options);
            default ->
                throw new InputException(
                        path
                                + " is not a NetCDF file, nor GRIB or GeoTIFF. Download it again; or if it is a table, end its name in .csv.");
        };
    }

    private RawVariable add(RawVariable raw, boolean listed, Map<Instant, Slice> byTime) {
        if (!raw.grid().matches(first.grid())) {
            throw new InputException("its grid is not that of the first file. List files of one product.");
        }
        List<Instant> own = !raw.times().isEmpty()
                ? raw.times()
                : List.of(
                        !listed
                                ? Instant.EPOCH
                                : raw.date()
                                        .orElseThrow(
                                                () -> new InputException(
                                                        "it has no time, so it has no place in a list of files. Name it alone, or put its date in its name.")));
        if (Set.copyOf(own).size() < own.size()) {
            throw new InputException("it has a time twice. Remove the repeats, or keep one member of its ensemble.");
        }
        DoubleUnaryOperator converter = converter(raw);
        for (int index = 0; index < own.size(); index++) {
            if (byTime.put(own.get(index), new Slice(raw.slices(), index, converter)) != null) {
                notes.add("where two files have the same time, the later in the list is used");
            }
        }
        notes.addAll(raw.notes());
        return raw;
    }

    private DoubleUnaryOperator converter(RawVariable raw) {
        Dimension dimension = quantity.dimension();
        Optional<String> units = options.units().or(raw::units);
        if (units.isEmpty() && dimension != Dimension.NUMBER) {
            throw new InputException(
                    "it has no units. Say what they are with units = \"" + dimension.unit() + "\" beside file.");
        }
        DoubleUnaryOperator converter;
        try {
            converter = dimension.converterFrom(units.orElse("1"));
        } catch (InputException exception) {
            throw options.units().isPresent()
                    ? exception
                    : new InputException(
                            exception.getMessage() + " The key units, beside file, overrides the file's.", exception);
        }
        // Elevation is depth with the opposite sign.
        double sign = quantity == InputQuantity.DEPTH
                        && (raw.standardName().isEmpty() ? raw.name() : raw.standardName())
                                .matches("(?i)height_above.*|elevation|z")
                ? -1
                : 1;
        DoublePredicate valid = options.valid().orElse(value -> true);
        return value -> valid.test(value) ? sign * converter.applyAsDouble(value) : Double.NaN;
    }

    private void noteLongGap() {
        IntToDoubleFunction gap = index -> (double)
                Duration.between(times.get(index - 1), times.get(index)).toSeconds();
        List<Integer> byGapLength = IntStream.range(1, times.size())
                .boxed()
                .sorted(Comparator.comparingDouble(gap::applyAsDouble))
                .toList();
        int longest = byGapLength.isEmpty() ? 0 : byGapLength.get(byGapLength.size() - 1);
        if (longest > 0
                && gap.applyAsDouble(longest)
                        > LONG_GAP * gap.applyAsDouble(byGapLength.get((byGapLength.size() - 1) / 2))) {
            notes.add("there is nothing between " + Words.instant(times.get(longest - 1)) + " and "
                    + Words.instant(times.get(longest)) + ", and a straight line bridges it");
        }
    }

    public String name() {
        return first.name();
    }

    /** The axes of a vector component, if the file states them or the grid implies them. */
    public Optional<VectorAxes> axes() {
        SourceGrid.Surface surface = grid().surface();
        return surface instanceof SourceGrid.Geographic || surface instanceof SourceGrid.Flat
                ? Optional.of(VectorAxes.GRID)
                : first.axes().or(() -> quantity.axesOf(first.standardName()));
    }

    /** Describes the variable, its units and its files. */
    public String description() {
        return name()
                + options.units().or(first::units).map(units -> " in " + units).orElse(", with no units,")
                + (first.level().isEmpty() ? "" : " at " + first.level()) + " from " + label;
    }

    /** The assumptions made in reading, for display to the user. */
    public List<String> notes() {
        return notes.stream().map(note -> label + ": " + note).toList();
    }

    @Override
    public String label() {
        return label;
    }

    @Override
    public SourceGrid grid() {
        return first.grid();
    }

    @Override
    public List<Instant> times() {
        return times;
    }

    @Override
    public double[] read(int index) {
        Slice slice = slices.get(index);
        return Arrays.stream(slice.source().apply(slice.index()))
                .map(slice.converter())
                .toArray();
    }
}
