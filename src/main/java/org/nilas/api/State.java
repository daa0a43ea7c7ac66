package org.nilas.api;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;

/** The model state, with the same names and units as an output frame. Each array returned is a new copy. */
public final class State {
    private final Snapshot snapshot;
    private final int columns;

    State(Snapshot snapshot, int columns) {
        this.snapshot = snapshot;
        this.columns = columns;
    }

    /**
     * What a variable is, as in the NetCDF files.
     *
     * @param dimension {@code "cell"} for a {@link #field}; otherwise what it has one value for, such as {@code "particle"}
     * @param units empty for an index or a count
     */
    public record Description(String name, String dimension, String units, String longName) {}

    /** Every variable that it holds. */
    public List<Description> variables() {
        return snapshot.values().keySet().stream()
                .sorted()
                .map(variable -> new Description(
                        variable.fileName(),
                        variable.over().name().toLowerCase(Locale.ROOT),
                        variable.units(),
                        variable.longName()))
                .toList();
    }

    /** Every {@link #total} that it holds, by name. */
    public Map<String, Double> totals() {
        return new TreeMap<>(snapshot.totals().entrySet().stream()
                .collect(Collectors.toMap(total -> total.getKey().columnName(), Map.Entry::getValue)));
    }

    /** Seconds since the start. */
    public double time() {
        return snapshot.time();
    }

    /**
     * A variable of particles.nc, such as {@code "x"}, by permanent id. It is NaN for a particle that does not exist.
     *
     * @throws IllegalArgumentException if the method has none of that name
     */
    public double[] particles(String name) {
        return variable(name, false).clone();
    }

    /**
     * A variable of fields.nc, such as {@code "concentration"}, indexed [row][column] from the lowest y and x.
     *
     * @throws IllegalArgumentException if the method has none of that name
     */
    public double[][] field(String name) {
        double[] cells = variable(name, true);
        return IntStream.range(0, cells.length / columns)
                .mapToObj(row -> Arrays.copyOfRange(cells, row * columns, (row + 1) * columns))
                .toArray(double[][]::new);
    }

    /**
     * A column of series.csv, such as {@code "ice_mass"}.
     *
     * @throws IllegalArgumentException if the method has none of that name
     */
    public double total(String name) {
        return snapshot.get(named(name, snapshot.totals().keySet().stream(), Total::columnName));
    }

    private double[] variable(String name, boolean ofCells) {
        return snapshot.get(named(
                name,
                snapshot.values().keySet().stream()
                        .filter(variable -> (variable.over() == Variable.Over.CELL) == ofCells),
                Variable::fileName));
    }

    static <T> T named(String name, Stream<T> candidates, Function<T, String> naming) {
        Map<String, T> byName = new TreeMap<>(candidates.collect(Collectors.toMap(naming, candidate -> candidate)));
        return Optional.ofNullable(byName.get(name))
                .orElseThrow(
                        () -> new IllegalArgumentException("there is no \"" + name + "\" among " + byName.keySet()));
    }
}
