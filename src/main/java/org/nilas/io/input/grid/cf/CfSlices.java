package org.nilas.io.input.grid.cf;

import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.nilas.fault.InputException;
import org.nilas.io.input.grid.NetcdfReader;
import org.nilas.io.input.grid.netcdf.Packing;

/**
 * Reads the slices of a NetCDF variable. The file is open only while it is read. Slices that are compressed in one chunk are read
 * together, and kept until another chunk is needed.
 */
final class CfSlices implements IntFunction<double[]> {
    /** In an ERA5 download that includes recent months, each time has data under only one value of this dimension. */
    static final String VERSIONS = "expver";

    /** The slices that are kept take at most one part in this many of the heap. */
    private static final int HEAP_SHARE = 48;

    private final Path path;
    private final String name;
    private final CfGrid grid;
    private final List<int[]> origins;
    private final Packing packing;
    private final Consumer<String> notes;

    /** Packed slices, by their origins. Each is dropped once the one after it has been read, so a finished file holds none but its last. */
    private final Map<List<Integer>, double[]> kept = new HashMap<>();

    private Optional<double[]> sea = Optional.empty();

    /** {@code origins} says where each slice begins along every dimension. */
    CfSlices(Path path, String name, CfGrid grid, List<int[]> origins, Packing packing, Consumer<String> notes) {
        this.path = path;
        this.name = name;
        this.grid = grid;
        this.origins = origins;
        this.packing = packing;
        this.notes = notes;
    }

    @Override
    public synchronized double[] apply(int slice) {
        double[] packed = kept.get(Ints.asList(origins.get(slice)));
        double[] values = packed == null ? read(origins.get(slice)) : unpacked(packed.clone());
        if (slice > 0) {
            kept.remove(Ints.asList(origins.get(slice - 1)));
        }
        sea.ifPresent(mask -> Arrays.setAll(values, node -> mask[node] < 0.5 ? Double.NaN : values[node]));
        return values;
    }

    private double[] read(int[] first) {
        try (NetcdfReader file = new NetcdfReader(path)) {
            NetcdfReader.Entry variable = file.get(name).asStored();
            sea = landMask(file, variable).map(mask -> {
                double[] flags = grid.slice(mask.asStored(), new int[2]);
                mask.packing().keepingFlags().unpack(flags);
                return flags;
            });
            int[] origin = first.clone();
            int versions = variable.dimensions().indexOf(VERSIONS);
            double[] values = unpacked(versions < 0 ? readChunk(variable, origin) : grid.slice(variable, origin));
            while (versions >= 0
                    && Arrays.stream(values).allMatch(Double::isNaN)
                    && ++origin[versions] < variable.shape()[versions]) {
                values = unpacked(grid.slice(variable, origin));
            }
            return values;
        }
    }

    /** Returns one slice, and keeps it and those that follow it in its chunk. */
    private double[] readChunk(NetcdfReader.Entry variable, int[] origin) {
        int along = origins.size() < 2 ? -1 : Arrays.mismatch(origins.get(0), origins.get(1));
        if (along < 0 || !grid.precedes(along) || variable.chunkLength(along) == 1) {
            return grid.slice(variable, origin);
        }
        int chunk = variable.chunkLength(along);
        long room = Math.min(Runtime.getRuntime().maxMemory() / HEAP_SHARE, Integer.MAX_VALUE)
                / Double.BYTES
                / grid.grid().nodes();
        int count = (int)
                Longs.min(chunk - origin[along] % chunk, variable.shape()[along] - origin[along], Math.max(1, room));
        kept.clear();
        List<double[]> slices = grid.slices(variable, origin, along, count);
        for (int index = 0; index < count; index++) {
            int[] own = origin.clone();
            own[along] += index;
            kept.put(Ints.asList(own), slices.get(index));
        }
        return slices.get(0).clone();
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

    private double[] unpacked(double[] values) {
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
