package org.nilas.io.input.grid.cf;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.nilas.fault.InputException;
import org.nilas.io.input.grid.NetcdfReader;
import org.nilas.io.input.grid.netcdf.Packing;

/**
 * Reads the slices of a NetCDF variable. The file is open only while one is read.
 *
 * @param origins where each slice begins along every dimension
 */
record CfSlices(Path path, String name, CfGrid grid, List<int[]> origins, Packing packing, Consumer<String> notes)
        implements IntFunction<double[]> {
    /** In an ERA5 download that includes recent months, each time has data under only one value of this dimension. */
    static final String VERSIONS = "expver";

    @Override
    public double[] apply(int slice) {
        try (NetcdfReader file = new NetcdfReader(path)) {
            NetcdfReader.Entry variable = file.get(name);
            int[] origin = origins.get(slice).clone();
            double[] values = unpacked(variable, origin);
            int versions = variable.dimensions().indexOf(VERSIONS);
            while (versions >= 0
                    && Arrays.stream(values).allMatch(Double::isNaN)
                    && ++origin[versions] < variable.shape()[versions]) {
                values = unpacked(variable, origin);
            }
            Optional<NetcdfReader.Entry> mask = landMask(file, variable);
            if (mask.isPresent()) {
                double[] sea = grid.slice(mask.get().asStored(), new int[2]);
                mask.get().packing().keepingFlags().unpack(sea);
                for (int node = 0; node < sea.length; node++) {
                    values[node] = sea[node] < 0.5 ? Double.NaN : values[node];
                }
            }
            return values;
        }
    }

    /** ROMS marks land in a mask for each kind of point, and may leave any value there. */
    private static Optional<NetcdfReader.Entry> landMask(NetcdfReader file, NetcdfReader.Entry variable) {
        return file.variables().stream()
                .filter(entry -> entry.name().matches("mask_(rho|u|v)")
                        && entry.dimensions()
                                .equals(List.of(
                                        entry.name().replace("mask", "eta"),
                                        entry.name().replace("mask", "xi")))
                        && variable.dimensions().containsAll(entry.dimensions()))
                .findFirst();
    }

    private double[] unpacked(NetcdfReader.Entry variable, int[] origin) {
        double[] values = grid.slice(variable.asStored(), origin);
        if (packing.unpack(values) > 0) {
            if (Arrays.stream(values).allMatch(Double::isNaN)) {
                throw new InputException(("%s: every value of %s lies outside its valid range, %s. "
                                + "Give the right one with valid = [least, most] beside file.")
                        .formatted(path, name, packing.describeRange()));
            }
            notes.accept(
                    "values of %s outside its valid range, %s, are taken as missing; valid beside file overrides it"
                            .formatted(name, packing.describeRange()));
        }
        return values;
    }
}
