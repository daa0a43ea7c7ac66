package org.nilas.forcing;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.geo.GriddedVariable;
import org.nilas.geo.SourceGrid;
import org.nilas.geometry.Grid;
import org.nilas.units.Words;

/** Fields that a program sets on the cells of fields.nc, in place of the case's. Each is then read as a file of one time would be. */
public final class GivenFields {
    private final Domain domain;
    private final Grid grid;
    private final Consumer<String> notes;
    private final SourceGrid centres;
    private final Map<Key, double[]> values = new EnumMap<>(Key.class);
    private final ListMultimap<Key, Runnable> users = ArrayListMultimap.create();
    private int version;

    /** What may be set, with the least and the most that is plausible. */
    public enum Key {
        OCEAN_U("ocean.u", "m/s", -20, 20),
        OCEAN_V("ocean.v", "m/s", -20, 20),
        WIND_U("wind.u", "m/s", -150, 150),
        WIND_V("wind.v", "m/s", -150, 150),
        WATER_TEMPERATURE("thermodynamics.water_temperature", "K", 250, 320);

        private final String caseKey;
        private final String unit;
        private final double least;
        private final double most;

        Key(String caseKey, String unit, double least, double most) {
            this.caseKey = caseKey;
            this.unit = unit;
            this.least = least;
            this.most = most;
        }

        public static Key named(String name) {
            return Stream.of(values())
                    .filter(key -> key.caseKey.equals(name))
                    .findFirst()
                    .orElseThrow(() -> new InputException("\"%s\" is not a field that can be set. Choose from %s."
                            .formatted(
                                    name,
                                    Stream.of(values()).map(key -> key.caseKey).collect(Collectors.joining(", ")))));
        }
    }

    public GivenFields(Domain domain, Grid grid, Consumer<String> notes) {
        this.domain = domain;
        this.grid = grid;
        this.notes = notes;
        // Interpolation needs two points along an axis, so a single cell stands at both its sides.
        centres = new SourceGrid(
                axis(grid.columns()).map(column -> grid.point(column, 0).x()).toArray(),
                axis(grid.rows()).map(row -> grid.point(0, row).y()).toArray(),
                domain.projection()
                        .<SourceGrid.Surface>map(SourceGrid.Projected::new)
                        .orElseGet(SourceGrid.Flat::new));
    }

    private static DoubleStream axis(int cells) {
        return cells == 1 ? DoubleStream.of(0, 1) : IntStream.range(0, cells).mapToDouble(cell -> cell + 0.5);
    }

    /** Says that a model reads a field. {@code onChange} is called each time that it is set. */
    public void use(Key key, Runnable onChange) {
        users.put(key, onChange);
    }

    public void note(String note) {
        notes.accept(note);
    }

    /** Copies values that are indexed by row and column. Bad ones change nothing. */
    public void set(Key key, double[][] cells) {
        if (!users.containsKey(key)) {
            throw new InputException(key.caseKey + " cannot be set, as this case has no "
                    + (key == Key.WATER_TEMPERATURE
                            ? "mixed layer. Give it [thermodynamics]."
                            : "drifting ice. Use the method dem, sph, pic or fd."));
        }
        if (cells.length != grid.rows() || Stream.of(cells).anyMatch(row -> row.length != grid.columns())) {
            throw new InputException("%s is given %d rows of %d values. Give %d of %d, as the state's fields have."
                    .formatted(
                            key.caseKey,
                            cells.length,
                            cells.length == 0 ? 0 : cells[0].length,
                            grid.rows(),
                            grid.columns()));
        }
        IntStream.range(0, grid.cells())
                .forEach(cell -> check(key, cell, cells[cell / grid.columns()][cell % grid.columns()]));
        if (Stream.of(cells).flatMapToDouble(Arrays::stream).allMatch(Double::isNaN)) {
            throw new InputException(key.caseKey + " is given only NaN. Give it values over the sea.");
        }
        int columns = centres.x().length;
        values.put(
                key,
                IntStream.range(0, centres.nodes())
                        .mapToDouble(node -> cells[node / columns % grid.rows()][node % columns % grid.columns()])
                        .toArray());
        version++;
        users.get(key).forEach(Runnable::run);
    }

    /** As in a file, only the wind must have a value all over the sea. */
    private void check(Key key, int cell, double value) {
        boolean isWind = key == Key.WIND_U || key == Key.WIND_V;
        if (Double.isNaN(value)
                ? isWind && !domain.land().covers(grid.cellCentre(cell))
                : value < key.least || value > key.most) {
            throw new InputException("%s is given %s in row %d, column %d. It must be from %s to %s %s."
                    .formatted(
                            key.caseKey,
                            Words.number(value, 4),
                            cell / grid.columns(),
                            cell % grid.columns(),
                            Words.number(key.least, 3),
                            Words.number(key.most, 3),
                            key.unit));
        }
    }

    public boolean has(Key key) {
        return values.containsKey(key);
    }

    /** How many times a field has been set. */
    int version() {
        return version;
    }

    /** Reads the latest values, or zeros before there are any. */
    public ScalarField.Gridded field(Key key) {
        return new ScalarField.Gridded(
                key.caseKey,
                new GriddedVariable() {
                    @Override
                    public String label() {
                        return "the field given for " + key.caseKey;
                    }

                    @Override
                    public SourceGrid grid() {
                        return centres;
                    }

                    @Override
                    public List<Instant> times() {
                        return List.of();
                    }

                    @Override
                    public double[] read(int slice) {
                        return Optional.ofNullable(values.get(key))
                                .map(double[]::clone)
                                .orElseGet(() -> new double[centres.nodes()]);
                    }
                },
                notes);
    }
}
