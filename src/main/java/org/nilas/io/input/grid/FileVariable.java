package org.nilas.io.input.grid;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.nilas.fault.InputException;
import org.nilas.geo.GriddedVariable;
import org.nilas.geo.Period;
import org.nilas.geo.SourceGrid;
import org.nilas.geo.VectorAxes;
import org.nilas.io.input.AreaBasis;
import org.nilas.io.input.FileFormat;
import org.nilas.io.input.FilePattern;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.ReadOptions;
import org.nilas.io.input.SumPeriod;
import org.nilas.io.input.grid.Sampling.Statistic;
import org.nilas.io.input.grid.cf.CfVariable;

/** A variable whose time slices span one or more gridded files. A file is open only while a slice is read. */
public final class FileVariable implements GriddedVariable {
    /** No ice is thicker, m. A cell's volume over a trace of cover could give any number. */
    public static final double THICKEST_ICE = 30;

    private final String label;
    private final InputQuantity quantity;
    private final ReadOptions options;
    private final Set<String> notes = new CopyOnWriteArraySet<>();
    private final List<Consumer<String>> listeners = new ArrayList<>();
    private final RawVariable first;
    private final boolean stepwise;
    private final List<Slice> slices;
    private final List<Instant> times;
    private final List<Period> periods;

    /** The concentration by which a thickness over the whole cell is divided. */
    private final Optional<FileVariable> cover;

    private FileVariable(List<Path> paths, List<Path> allPaths, InputQuantity quantity, ReadOptions options) {
        this.quantity = quantity;
        this.options = options;
        label = FilePattern.label(paths);
        first = raw(paths.get(0));
        String place = paths.get(0) + ", variable " + first.name();
        boolean isAmount = InputException.at(place, () -> conversion(first)).isAmount();
        List<Slice> all = new ArrayList<>();
        for (int file = 0; file < paths.size(); file++) {
            int index = file;
            RawVariable raw = file == 0 ? first : raw(paths.get(file));
            all.addAll(InputException.at(
                    paths.get(file) + ", variable " + raw.name(),
                    () -> slicesOf(raw, index, paths.size() > 1, isAmount)));
        }
        stepwise = isAmount
                || Set.of(Statistic.SUM, Statistic.MEAN_BEFORE)
                        .contains(first.sampling().statistic());
        slices = SliceSeries.inOrder(InputException.at(place, () -> asMeans(all, isAmount)), this::note);
        boolean timeless = paths.size() == 1 && first.times().isEmpty();
        times = timeless ? List.of() : slices.stream().map(Slice::time).toList();
        periods = timeless
                ? List.of()
                : slices.stream().flatMap(slice -> slice.period().stream()).toList();
        cover = areaBasis().equals(Optional.of(AreaBasis.CELL)) ? ownConcentration(allPaths) : Optional.empty();
    }

    /** Skips files that lack the quantity, as when u and v are in separate files. */
    public static FileVariable open(List<Path> paths, InputQuantity quantity, ReadOptions options) {
        List<Path> matching = paths.size() == 1
                ? paths
                : paths.stream()
                        .filter(path -> contains(path, quantity, options.variable()))
                        .toList();
        return new FileVariable(matching.isEmpty() ? paths : matching, paths, quantity, options);
    }

    /** Whether a file has the quantity under a recognised name. */
    public static boolean contains(Path path, InputQuantity quantity) {
        FileFormat format = FileFormat.of(path);
        return format == FileFormat.NSIDC
                ? quantity == InputQuantity.CONCENTRATION
                : (format == FileFormat.NETCDF || format == FileFormat.GRIB)
                        && contains(path, quantity, Optional.empty());
    }

    /** A file in a format that names no variables is kept, to be read or refused. */
    private static boolean contains(Path path, InputQuantity quantity, Optional<String> name) {
        return switch (FileFormat.of(path)) {
            case NETCDF -> CfVariable.contains(path, quantity, name);
            case GRIB -> GribVariable.contains(path, quantity, name);
            default -> true;
        };
    }

    private RawVariable raw(Path path) {
        return switch (FileFormat.of(path)) {
            case NETCDF -> CfVariable.read(path, quantity, options, this::note);
            case GRIB -> GribVariable.read(path, quantity, options);
            case TIFF -> TiffVariable.read(path, quantity, options);
            case NSIDC -> NsidcVariable.read(path, quantity);
            default ->
                throw new InputException(path
                        + " is not a NetCDF file, nor GRIB, GeoTIFF or NSIDC's flat binary with its header. "
                        + "Download it again or convert it; or if it is a table, end its name in .csv.");
        };
    }

    private UnitConversion conversion(RawVariable raw) {
        return UnitConversion.of(quantity, options, raw.units(), raw.standardName());
    }

    private List<Slice> slicesOf(RawVariable raw, int file, boolean listed, boolean isAmount) {
        UnitConversion conversion = conversion(raw);
        Sampling sampling = raw.sampling();
        if (!raw.grid().matches(first.grid())) {
            throw new InputException("its grid is not that of the first file. List files of one product.");
        }
        if (conversion.isAmount() != isAmount
                || sampling.periods().isEmpty() != first.sampling().periods().isEmpty()) {
            throw new InputException(
                    "only one of it and the first file holds means or sums over stated periods. List files of one product.");
        }
        if (sampling.statistic() == Statistic.SUM && !quantity.isFlux()) {
            throw new InputException(
                    "it is a sum over time, which the " + quantity.label() + " cannot be. Use its mean.");
        }
        List<Instant> stamps = !raw.times().isEmpty()
                ? raw.times()
                : List.of(raw.date()
                        .or(() -> Optional.of(Instant.EPOCH).filter(any -> !listed))
                        .orElseThrow(() -> new InputException("it has no time, so it has no place in a list of files. "
                                + "Name it alone, or put its date in its name.")));
        DoubleUnaryOperator converter = converter(raw, conversion);
        IntFunction<double[]> source = raw.slices();
        List<Slice> own = new ArrayList<>();
        for (int slice = 0; slice < stamps.size(); slice++) {
            int index = slice;
            own.add(new Slice(
                    stamps.get(slice), at(sampling.periods(), slice), at(sampling.issued(), slice), file, () -> {
                        double[] values = source.apply(index);
                        Arrays.setAll(values, node -> converter.applyAsDouble(values[node]));
                        return values;
                    }));
        }
        if (own.stream()
                        .map(slice -> List.of(slice.stamp(), slice.period(), slice.issued()))
                        .distinct()
                        .count()
                < own.size()) {
            throw new InputException("it has a time twice. Remove the repeats, or keep one member of its ensemble.");
        }
        raw.notes().forEach(this::note);
        return own;
    }

    private static <T> Optional<T> at(List<T> list, int index) {
        return list.isEmpty() ? Optional.empty() : Optional.of(list.get(index));
    }

    private DoubleUnaryOperator converter(RawVariable raw, UnitConversion conversion) {
        // Elevation is depth with the opposite sign.
        double sign = quantity == InputQuantity.DEPTH
                        && (raw.standardName().isEmpty() ? raw.name() : raw.standardName())
                                .matches("(?i)height_above.*|elevation|z")
                ? -1
                : 1;
        DoublePredicate valid = options.valid().orElse(value -> true);
        return value -> valid.test(value) ? sign * conversion.toSi().applyAsDouble(value) : Double.NaN;
    }

    /** Gives sums their periods and divides by them. Slices that hold at instants are left as they are. */
    private List<Slice> asMeans(List<Slice> all, boolean isAmount) {
        boolean stated = !first.sampling().periods().isEmpty();
        List<Slice> bounded = all;
        if (options.sumPeriod().isPresent() && (stated || !stepwise)) {
            note("sum_period has no effect on " + name() + ", which " + (stated ? "states its periods" : "is no sum"));
        }
        if (!stated && stepwise && (isAmount || options.sumPeriod().isPresent() || SliceSeries.isHourly(all))) {

            bounded = SliceSeries.withSumPeriods(
                    all,
                    isAmount
                            ? options.sumPeriod()
                            : options.sumPeriod().or(() -> Optional.of(new SumPeriod.Fixed(3600))),
                    this::note);
        } else if (!stated) {
            return all;
        }
        List<Slice> means = bounded.stream()
                .filter(slice -> !stepwise || slice.period().orElseThrow().seconds() > 0)
                .map(slice -> isAmount ? slice.perSecond() : slice)
                .toList();
        if (means.isEmpty()) {
            throw new InputException("its sums are over no time at all. Add the forecast's later steps.");
        }
        return SliceSeries.withoutOverlap(means);
    }

    private Optional<FileVariable> ownConcentration(List<Path> paths) {
        Optional<FileVariable> own = Optional.of(paths.stream()
                        .filter(path -> contains(path, InputQuantity.CONCENTRATION))
                        .toList())
                .filter(found -> !found.isEmpty())
                .map(found -> InputException.at(
                        "its thickness is a mean over the cell, and needs its concentration",
                        () -> new FileVariable(found, found, InputQuantity.CONCENTRATION, options.ofSameGrid())))
                .filter(found -> found.grid().matches(grid()) && found.times().equals(times));
        note(first.name() + " is a mean over the whole cell, and "
                + own.map(found -> "is divided by " + found.name() + " to give that over the ice")
                        .orElse("the file has no concentration to go with it")
                + "; over beside file overrides that");
        return own;
    }

    private Optional<AreaBasis> areaBasis() {
        return quantity.liesOnIce() ? options.over().or(first.sampling()::over) : Optional.empty();
    }

    /** Whether the slices are still a thickness over the whole cell, for lack of a concentration in the same files. */
    public boolean needsConcentration() {
        return areaBasis().equals(Optional.of(AreaBasis.CELL)) && cover.isEmpty();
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
                + (first.level().isEmpty() ? "" : " at " + first.level()) + " from " + label
                + (quantity.liesOnIce() && areaBasis().isEmpty()
                        ? ", assumed to be over the ice and not the cell"
                        : "");
    }

    /** What was assumed, dropped or clipped so far, for display to the user. */
    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** Passes on the notes so far, and those that arise as slices are read. */
    public void reportTo(Consumer<String> listener) {
        notes.forEach(listener);
        listeners.add(listener);
    }

    private void note(String note) {
        if (notes.add(label + ": " + note)) {
            listeners.forEach(listener -> listener.accept(label + ": " + note));
        }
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
    public List<Period> periods() {
        return periods;
    }

    @Override
    public boolean isStepwise() {
        return stepwise && !periods.isEmpty();
    }

    @Override
    public double[] read(int index) {
        double[] values = slices.get(index).values().get();
        if (options.units().isEmpty() && first.units().orElse("").matches("(?i)%|per ?cent")) {
            ValueCheck.checkPercent(quantity, label, values, this::note);
        }
        ValueCheck.clip(quantity, values, this::note);
        cover.map(own -> own.read(index))
                .ifPresent(shares -> Arrays.setAll(values, node -> overIce(values[node], shares[node])));
        return values;
    }

    /** Where there is no ice, a thickness is missing. */
    private double overIce(double overCell, double concentration) {
        if (concentration > 1.5) {
            throw new InputException(label
                    + " has concentrations far above 1, by which its thickness cannot be divided. Mend their units.");
        }
        return concentration > 0 ? Math.min(overCell / concentration, Math.max(overCell, THICKEST_ICE)) : Double.NaN;
    }
}
