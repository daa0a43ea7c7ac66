package org.nilas.io.input;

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
import org.nilas.units.Dimension;
import org.nilas.units.Words;

/** A variable that runs through one or more NetCDF, GRIB or GeoTIFF files. A file is open only while a slice is read. */
public final class FileVariable implements GriddedVariable {
    /** An interval this many times the usual one may be a file that was not downloaded. */
    private static final double LONG_GAP = 2.5;

    private final String label;
    private final InputQuantity sought;
    private final Hints hints;
    private final Layer first;
    private final List<Instant> times;
    private final List<Slice> slices;
    private final Set<String> notes = new LinkedHashSet<>();

    private record Slice(IntFunction<double[]> source, int index, DoubleUnaryOperator converter) {}

    private FileVariable(List<Path> paths, InputQuantity sought, Hints hints) {
        this.sought = sought;
        this.hints = hints;
        label = label(paths);
        first = layer(paths.get(0), sought, hints);
        TreeMap<Instant, Slice> byTime = new TreeMap<>();
        for (int file = 0; file < paths.size(); file++) {
            Path path = paths.get(file);
            Layer layer = file == 0 ? first : layer(path, sought, hints);
            InputException.at(path + ", variable " + layer.name(), () -> add(layer, paths.size() > 1, byTime));
        }
        times = paths.size() == 1 && first.times().isEmpty() ? List.of() : List.copyOf(byTime.keySet());
        slices = List.copyOf(byTime.values());
        noteLongGap();
    }

    /** Files of other variables may lie among those of this one, as where u and v each have their own. */
    public static FileVariable open(List<Path> paths, InputQuantity sought, Hints hints) {
        List<Path> holding = paths.size() == 1 || hints.variable().isPresent()
                ? paths
                : paths.stream().filter(path -> offers(path, sought)).toList();
        return new FileVariable(holding.isEmpty() ? paths : holding, sought, hints);
    }

    /** Whether a file has a variable that goes by one of the names of what is sought. */
    public static boolean offers(Path path, InputQuantity sought) {
        return switch (FileKind.of(path)) {
            case NETCDF -> CfVariable.offers(path, sought);
            case GRIB -> GribVariable.offers(path, sought);
            default -> false;
        };
    }

    private static Layer layer(Path path, InputQuantity sought, Hints hints) {
        return switch (FileKind.of(path)) {
            case NETCDF -> CfVariable.read(path, sought, hints);
            case GRIB -> GribVariable.read(path, sought, hints);
            case TIFF -> TiffVariable.read(path, sought, hints);
            default ->
                throw new InputException(
                        path
                                + " is not a NetCDF file, nor GRIB or GeoTIFF. Download it again; or if it is a table, end its name in .csv.");
        };
    }

    /** Some files, for messages. */
    public static String label(List<Path> paths) {
        return paths.get(0).getFileName()
                + (paths.size() == 1 ? "" : " to " + paths.get(paths.size() - 1).getFileName());
    }

    private Layer add(Layer layer, boolean listed, Map<Instant, Slice> byTime) {
        if (!layer.grid().matches(first.grid())) {
            throw new InputException("its grid is not that of the first file. List files of one product.");
        }
        List<Instant> own = !layer.times().isEmpty()
                ? layer.times()
                : List.of(
                        !listed
                                ? Instant.EPOCH
                                : layer.date()
                                        .orElseThrow(
                                                () -> new InputException(
                                                        "it has no time, so it has no place in a list of files. Name it alone, or put its date in its name.")));
        if (Set.copyOf(own).size() < own.size()) {
            throw new InputException("it has a time twice. Remove the repeats, or keep one member of its ensemble.");
        }
        DoubleUnaryOperator converter = converter(layer);
        for (int index = 0; index < own.size(); index++) {
            if (byTime.put(own.get(index), new Slice(layer.slices(), index, converter)) != null) {
                notes.add("where two files have the same time, the later in the list is used");
            }
        }
        notes.addAll(layer.notes());
        return layer;
    }

    private DoubleUnaryOperator converter(Layer layer) {
        Dimension dimension = sought.dimension();
        Optional<String> units = hints.units().or(layer::units);
        if (units.isEmpty() && dimension != Dimension.NUMBER) {
            throw new InputException(
                    "it has no units. Say what they are with units = \"" + dimension.unit() + "\" beside file.");
        }
        DoubleUnaryOperator converter;
        try {
            converter = dimension.converterFrom(units.orElse("1"));
        } catch (InputException exception) {
            throw hints.units().isPresent()
                    ? exception
                    : new InputException(
                            exception.getMessage() + " The key units, beside file, overrides the file's.", exception);
        }
        // A height above the sea's level is a depth with its sign changed.
        double sign = sought == InputQuantity.DEPTH
                        && (layer.standardName().isEmpty() ? layer.name() : layer.standardName())
                                .matches("(?i)height_above.*|elevation|z")
                ? -1
                : 1;
        DoublePredicate valid = hints.valid().orElse(value -> true);
        return value -> valid.test(value) ? sign * converter.applyAsDouble(value) : Double.NaN;
    }

    private void noteLongGap() {
        IntToDoubleFunction gap = index -> (double)
                Duration.between(times.get(index - 1), times.get(index)).toSeconds();
        List<Integer> rising = IntStream.range(1, times.size())
                .boxed()
                .sorted(Comparator.comparingDouble(gap::applyAsDouble))
                .toList();
        int longest = rising.isEmpty() ? 0 : rising.get(rising.size() - 1);
        if (longest > 0
                && gap.applyAsDouble(longest) > LONG_GAP * gap.applyAsDouble(rising.get((rising.size() - 1) / 2))) {
            notes.add("there is nothing between " + Words.instant(times.get(longest - 1)) + " and "
                    + Words.instant(times.get(longest)) + ", and a straight line bridges it");
        }
    }

    public String name() {
        return first.name();
    }

    /** For a vector's component, what it runs along, if the file says or the grid leaves no doubt. */
    public Optional<VectorAxes> axes() {
        SourceGrid.Surface surface = grid().surface();
        return surface instanceof SourceGrid.Geographic || surface instanceof SourceGrid.Flat
                ? Optional.of(VectorAxes.GRID)
                : first.axes().or(() -> sought.axesOf(first.standardName()));
    }

    /** The variable, its units and its files, in words. */
    public String description() {
        return name()
                + hints.units().or(first::units).map(units -> " in " + units).orElse(", with no units,")
                + (first.level().isEmpty() ? "" : " at " + first.level()) + " from " + label;
    }

    /** What was decided that the user should know of. */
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
