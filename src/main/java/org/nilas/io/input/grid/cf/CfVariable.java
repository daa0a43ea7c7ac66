package org.nilas.io.input.grid.cf;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.fault.InputException;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.ReadOptions;
import org.nilas.io.input.grid.NetcdfReader;
import org.nilas.io.input.grid.RawVariable;
import org.nilas.io.input.grid.Sampling;
import org.nilas.io.input.grid.UnitConversion;
import org.nilas.io.input.grid.netcdf.Packing;
import org.nilas.units.Dimension;
import org.nilas.units.Words;

/** Reads a variable of a NetCDF file, following the CF conventions as far as the file does. */
public final class CfVariable {

    private CfVariable() {}

    /** {@code notes} is told what is dropped as slices are read. */
    public static RawVariable read(Path path, InputQuantity quantity, ReadOptions options, Consumer<String> notes) {
        try (NetcdfReader file = new NetcdfReader(path)) {
            NetcdfReader.Entry variable = options.variable().map(file::get).orElseGet(() -> find(file, quantity));
            return InputException.at(
                    path + ", variable " + variable.name(), () -> raw(file, variable, quantity, options, notes));
        }
    }

    public static boolean contains(Path path, InputQuantity quantity, Optional<String> name) {
        try (NetcdfReader file = new NetcdfReader(path)) {
            return name.isPresent()
                    ? file.find(name.get()).isPresent()
                    : !quantity.bestMatches(fields(file), NetcdfReader.Entry::name, CfVariable::standardName)
                            .isEmpty();
        }
    }

    private static String standardName(NetcdfReader.Entry entry) {
        return entry.text("standard_name")
                .filter(name -> !name.equals("unknown"))
                .orElse("");
    }

    private static List<NetcdfReader.Entry> fields(NetcdfReader file) {
        Set<String> auxiliary = file.variables().stream()
                .flatMap(entry ->
                        Stream.of("bounds", "climatology", "cell_measures").flatMap(name -> entry.text(name).stream()))
                .flatMap(names -> Stream.of(names.split("\\s+", -1)))
                .collect(Collectors.toSet());
        return file.variables().stream()
                .filter(entry -> entry.shape().length >= 2
                        && entry.isNumeric()
                        && !entry.name().matches("(?i).*_(bnds|bounds)")
                        && !auxiliary.contains(entry.name())
                        && !EnumSet.of(CfAxis.Role.LONGITUDE, CfAxis.Role.LATITUDE, CfAxis.Role.TIME)
                                .contains(CfAxis.Role.of(entry)))
                .toList();
    }

    private static NetcdfReader.Entry find(NetcdfReader file, InputQuantity quantity) {
        List<NetcdfReader.Entry> fields = fields(file);
        List<NetcdfReader.Entry> found =
                quantity.bestMatches(fields, NetcdfReader.Entry::name, CfVariable::standardName);
        if (found.size() == 1) {
            return found.get(0);
        }
        if (fields.size() == 1
                && quantity.dimension() != Dimension.SPEED
                && standardName(fields.get(0)).isEmpty()) {
            return fields.get(0);
        }
        throw quantity.ambiguousIn(
                file.path(),
                (found.isEmpty() ? fields : found)
                        .stream().map(NetcdfReader.Entry::fullName).toList());
    }

    private static RawVariable raw(
            NetcdfReader file,
            NetcdfReader.Entry variable,
            InputQuantity quantity,
            ReadOptions options,
            Consumer<String> laterNotes) {
        checkMeaning(variable, quantity);
        int[] shape = variable.shape();
        for (int position = 0; position < shape.length; position++) {
            if (shape[position] == 0) {
                throw new InputException(
                        "it has no values along " + variable.dimensions().get(position) + ". Download it again.");
            }
        }
        CfGrid grid = new CfGrid(file, variable, options);
        CfTime time = new CfTime(file, variable, grid);
        List<String> notes = new ArrayList<>(grid.notes());
        List<String> chosenLevels = new ArrayList<>();
        for (int position = 0; position < shape.length; position++) {
            String dimension = variable.dimensions().get(position);
            if (!grid.spans(position)
                    && !time.spans(position)
                    && shape[position] > 1
                    && !dimension.equals(CfSlices.VERSIONS)) {
                Optional<NetcdfReader.Entry> coordinate = CfGrid.coordinate(file, dimension);
                double[] levels = coordinate
                        .map(NetcdfReader.Entry::read)
                        .orElse(IntStream.range(0, shape[position])
                                .asDoubleStream()
                                .toArray());
                int level = level(dimension, coordinate, levels, quantity, options.level());
                for (int[] origin : time.slices()) {
                    origin[position] = level;
                }
                chosenLevels.add(dimension + " " + Words.number(levels[level], 6));
            }
        }
        if (options.level().isPresent()
                && chosenLevels.isEmpty()
                && !time.issued().isEmpty()) {
            notes.add("level has no effect, as each step of a forecast acts at the time for which it is valid");
        }
        Sampling sampling =
                CellMethods.of(file, variable, time, options.variable().isPresent(), notes::add);
        Packing packing = packing(variable, quantity, options, notes::add);
        notes.addAll(time.notes());
        return new RawVariable(
                variable.fullName(),
                signedStandardName(variable, quantity),
                variable.text("units"),
                grid.grid(),
                Optional.empty(),
                time.times(),
                time.date(),
                String.join(" and ", chosenLevels),
                notes,
                sampling,
                new CfSlices(file.path(), variable.fullName(), grid, time.slices(), packing, laterNotes));
    }

    /** The attribute positive says whether the sea floor is given as a depth or as a height. */
    private static String signedStandardName(NetcdfReader.Entry variable, InputQuantity quantity) {
        return variable.text("positive")
                .filter(direction -> quantity == InputQuantity.DEPTH
                        && standardName(variable).isEmpty())
                .map(direction -> direction.equalsIgnoreCase("up")
                        ? "height_above_mean_sea_level"
                        : "sea_floor_depth_below_mean_sea_level")
                .orElse(standardName(variable));
    }

    /** Refuses the attributes of CF that make the values something other than the quantity on a grid. */
    private static void checkMeaning(NetcdfReader.Entry variable, InputQuantity quantity) {
        if (variable.text("units_metadata").orElse("").contains("difference")) {
            throw new InputException(
                    "its units_metadata say that it is a difference of temperatures. Name another with variable.");
        }
        if (quantity != InputQuantity.TRACER && variable.text("flag_masks").isPresent()) {
            throw new InputException("it has flag_masks, so its bits are flags and not a " + quantity.label()
                    + ". Name another with variable.");
        }
        if (quantity != InputQuantity.TRACER
                && standardName(variable)
                        .matches("\\S+ +(standard_error|detection_minimum|number_of_observations|status_flag)")) {
            throw new InputException("its standard_name is \"" + standardName(variable)
                    + "\", which is not the quantity itself. Name another with variable.");
        }
        Stream.of("mesh", "geometry", "coordinate_interpolation")
                .filter(name -> variable.text(name).isPresent())
                .findFirst()
                .ifPresent(name -> {
                    throw new InputException("its attribute " + name
                            + " places it in a way that is not read. Regrid it to longitude and latitude.");
                });
    }

    private static Packing packing(
            NetcdfReader.Entry variable, InputQuantity quantity, ReadOptions options, Consumer<String> notes) {
        // Flags among measurements mark land and gaps; in a variable with no scale and no unit they are its classes.
        boolean classes = quantity == InputQuantity.TRACER
                && variable.text("scale_factor").isEmpty()
                && variable.text("units").orElse("1").equals("1");
        Packing packing = classes ? variable.packing().keepingFlags() : variable.packing();
        if (options.valid().isPresent()) {
            return packing.withRangeIn(Packing.RangeUnits.IGNORED);
        }
        if (Double.isFinite(packing.packedRangeWidth()) && quantity.narrowestRange() > 0) {
            UnitConversion units = UnitConversion.of(quantity, options, variable.text("units"), standardName(variable));
            if (units.toSi().applyAsDouble(packing.packedRangeWidth())
                            - units.toSi().applyAsDouble(0)
                    < quantity.narrowestRange()) {
                notes.accept("the valid range of %s, %s, is too narrow to be in packed units, and is taken as unpacked"
                        .formatted(variable.name(), packing.describeRange()));
                return packing.withRangeIn(Packing.RangeUnits.UNPACKED);
            }
        }
        return packing;
    }

    /** The index of the level that the case gives, or else of the one nearest the sea surface. */
    private static int level(
            String dimension,
            Optional<NetcdfReader.Entry> coordinate,
            double[] levels,
            InputQuantity quantity,
            OptionalDouble given) {
        String units = coordinate.flatMap(entry -> entry.text("units")).orElse("");
        boolean fromSurface = units.matches("(?i)[ck]?m|(centi)?met(er|re)s?|dbar")
                || coordinate.map(CfVariable::standardName).orElse("").startsWith("ocean_s");
        boolean pressure = units.matches("(?i)[hk]?Pa|m(illi)?b(ars?)?");
        ToDoubleFunction<Integer> distance = index -> given.isPresent()
                ? Math.abs(levels[index] - given.getAsDouble())
                : pressure && !quantity.isOceanic() ? -levels[index] : Math.abs(levels[index]);
        int nearest = IntStream.range(0, levels.length)
                .boxed()
                .min(Comparator.comparingDouble(distance))
                .orElseThrow();
        if (given.isPresent()
                ? !(distance.applyAsDouble(nearest) <= 1e-3 * Math.abs(levels[nearest]))
                : !fromSurface && !pressure) {
            throw new InputException(
                    "it has %d values along %s, from %s to %s. Choose one of them with level beside file."
                            .formatted(
                                    levels.length,
                                    dimension,
                                    Words.number(levels[0], 6),
                                    Words.number(levels[levels.length - 1], 6)));
        }
        return nearest;
    }
}
