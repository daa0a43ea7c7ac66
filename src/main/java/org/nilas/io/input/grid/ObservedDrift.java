package org.nilas.io.input.grid;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.geo.CurvilinearGrid;
import org.nilas.geo.SourceGrid;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.ReadOptions;
import org.nilas.io.input.grid.cf.CfAxis;
import org.nilas.io.input.grid.cf.CfVariable;
import org.nilas.units.Dimension;

/**
 * Ice displacements observed over one time window, as in OSI SAF's drift product.
 *
 * @param alongX the x displacement from each grid node, in map metres; NaN where nothing was observed
 */
public record ObservedDrift(SourceGrid grid, Instant start, Instant end, double[] alongX, double[] alongY) {
    /** Reads every time window of a file. */
    public static List<ObservedDrift> read(Path path) {
        RawVariable alongX = CfVariable.read(path, InputQuantity.DRIFT_X, ReadOptions.NONE, note -> {});
        RawVariable alongY = CfVariable.read(path, InputQuantity.DRIFT_Y, ReadOptions.NONE, note -> {});
        SourceGrid.Surface surface = alongX.grid().surface();
        if (surface instanceof SourceGrid.Geographic
                || surface instanceof CurvilinearGrid
                || alongX.name().equals(alongY.name())
                || !alongX.grid().matches(alongY.grid())
                || !alongX.times().equals(alongY.times())) {
            throw new InputException(
                    path
                            + " does not hold displacements along the x and y of a map. Use a file laid out like OSI SAF's OSI-405.");
        }
        List<Instant> bounds = bounds(path);
        if (bounds.size() != 2 * Math.max(1, alongX.times().size())
                || IntStream.range(0, bounds.size() / 2)
                        .anyMatch(window -> !bounds.get(2 * window).isBefore(bounds.get(2 * window + 1)))) {
            throw new InputException(path
                    + " does not say when each window starts and ends. Give its time variable a bounds attribute.");
        }
        return IntStream.range(0, bounds.size() / 2)
                .mapToObj(window -> new ObservedDrift(
                        alongX.grid(),
                        bounds.get(2 * window),
                        bounds.get(2 * window + 1),
                        metres(path, alongX, window),
                        metres(path, alongY, window)))
                .toList();
    }

    private static double[] metres(Path path, RawVariable raw, int window) {
        double factor = InputException.at(
                path + ", variable " + raw.name(),
                () -> Dimension.LENGTH.factorFrom(raw.units().orElse("none")));
        return Arrays.stream(raw.slices().apply(window))
                .map(value -> value * factor)
                .toArray();
    }

    private static List<Instant> bounds(Path path) {
        try (NetcdfReader file = new NetcdfReader(path)) {
            return file.variables().stream()
                    .filter(entry -> entry.shape().length == 1 && CfAxis.Role.of(entry) == CfAxis.Role.TIME)
                    .flatMap(time -> file
                            .find(time.text("bounds").orElse("time_bnds"))
                            .map(bounds -> time.toInstants(bounds.read()))
                            .stream())
                    .findFirst()
                    .orElse(List.of());
        }
    }
}
