package org.nilas.io.input.grid;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.ReadOptions;
import org.nilas.units.Dimension;
import org.nilas.units.Times;
import org.nilas.units.Words;

/** Reads a variable of a NetCDF file, following the CF conventions as far as the file does. */
final class CfVariable {
    /** In an ERA5 download that includes recent months, each time has data under only one value of this dimension. */
    private static final String VERSIONS = "expver";

    private CfVariable() {}

    static RawVariable read(Path path, InputQuantity quantity, ReadOptions options) {
        try (NetcdfReader file = new NetcdfReader(path)) {
            NetcdfReader.Entry variable = options.variable().map(file::get).orElseGet(() -> find(file, quantity));
            return InputException.at(
                    path + ", variable " + variable.name(), () -> raw(file, variable, quantity, options));
        }
    }

    static boolean contains(Path path, InputQuantity quantity) {
        try (NetcdfReader file = new NetcdfReader(path)) {
            return !quantity.bestMatches(fields(file), NetcdfReader.Entry::name, CfVariable::standardName)
                    .isEmpty();
        }
    }

    private static String standardName(NetcdfReader.Entry entry) {
        return entry.text("standard_name")
                .filter(name -> !name.equals("unknown"))
                .orElse("");
    }

    private static List<NetcdfReader.Entry> fields(NetcdfReader file) {
        return file.variables().stream()
                .filter(entry -> entry.shape().length >= 2
                        && entry.isNumeric()
                        && !entry.name().matches(".*_(bnds|bounds)")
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
            NetcdfReader file, NetcdfReader.Entry variable, InputQuantity quantity, ReadOptions options) {
        CfGrid grid = new CfGrid(file, variable, options);
        int[] shape = variable.shape();
        int[] origin = new int[shape.length];
        List<Instant> times = List.of();
        int timePosition = -1;
        String level = "";
        for (int position = 0; position < shape.length; position++) {
            String dimension = variable.dimensions().get(position);
            Optional<NetcdfReader.Entry> coordinate = CfGrid.coordinate(file, dimension);
            if (shape[position] == 0) {
                throw new InputException("it has no values along " + dimension + ". Download it again.");
            }
            if (coordinate.map(CfAxis.Role::of).equals(Optional.of(CfAxis.Role.TIME)) && times.size() <= 1) {
                times = coordinate.get().toInstants(coordinate.get().read());
                timePosition = position;
            } else if (!grid.spans(position) && shape[position] > 1 && !dimension.equals(VERSIONS)) {
                double[] levels = coordinate
                        .map(NetcdfReader.Entry::read)
                        .orElse(IntStream.range(0, shape[position])
                                .asDoubleStream()
                                .toArray());
                origin[position] = level(dimension, coordinate, levels, quantity, options.level());
                level += (level.isEmpty() ? "" : " and ") + dimension + " " + Words.number(levels[origin[position]], 6);
            }
        }
        if (times.size() > 1 && times.size() != shape[timePosition]) {
            throw new InputException("its times are not as many as its slices. Mend the file's coordinates.");
        }
        return new RawVariable(
                variable.fullName(),
                standardName(variable),
                variable.text("units"),
                grid.grid(),
                Optional.empty(),
                times,
                date(file),
                level,
                grid.notes(),
                slices(file.path(), variable.fullName(), grid, origin, timePosition));
    }

    private static IntFunction<double[]> slices(Path path, String name, CfGrid grid, int[] start, int timePosition) {
        return slice -> {
            try (NetcdfReader file = new NetcdfReader(path)) {
                NetcdfReader.Entry variable = file.get(name);
                int[] origin = IntStream.range(0, start.length)
                        .map(position -> position == timePosition ? slice : start[position])
                        .toArray();
                double[] values = grid.slice(variable, origin);
                int versions = variable.dimensions().indexOf(VERSIONS);
                while (versions >= 0
                        && Arrays.stream(values).allMatch(Double::isNaN)
                        && ++origin[versions] < variable.shape()[versions]) {
                    values = grid.slice(variable, origin);
                }
                return values;
            }
        };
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

    /** A file of one slice may have its time as a scalar, or only in its name. */
    private static Optional<Instant> date(NetcdfReader file) {
        return file.variables().stream()
                .filter(entry -> Arrays.stream(entry.shape()).allMatch(length -> length == 1)
                        && entry.isNumeric()
                        && entry.text("units").orElse("").contains(" since "))
                .min(Comparator.comparing(CfGrid::isReferenceTime))
                .map(entry -> entry.toInstants(entry.read()).get(0))
                .or(() -> Times.inFileName(String.valueOf(file.path().getFileName())));
    }
}
