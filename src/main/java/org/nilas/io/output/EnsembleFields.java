package org.nilas.io.output;

import com.google.common.math.StatsAccumulator;
import hdf.hdf5lib.exceptions.HDF5Exception;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.geo.Projection;
import org.nilas.geometry.Extent;
import org.nilas.geometry.Grid;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;

/** Writes the mean and the spread of several runs' gridded fields, in the layout of fields.nc. */
public final class EnsembleFields {
    private EnsembleFields() {}

    /** What the runs must have in common. */
    private record Layout(Instant start, List<Double> times, Grid grid) {
        static Layout of(FrameReader run, Extent extent) {
            return new Layout(run.start(), Arrays.stream(run.times()).boxed().toList(), run.grid(extent));
        }
    }

    /** Leaves no file, and returns false, if the runs' cells or times differ. Only one run is open at a time. */
    public static boolean write(
            Path file, List<OutputFolder> runs, Function<OutputFolder, Extent> extent, String source) {
        List<Layout> layouts = runs.stream()
                .map(run -> read(run, frames -> Layout.of(frames, extent.apply(run))))
                .distinct()
                .toList();
        Layout layout = layouts.get(0);
        Optional<Projection> projection = read(runs.get(0), FrameReader::projection);
        Path partial = file.resolveSibling(file.getFileName() + ".partial");
        try {
            Files.deleteIfExists(partial);
            Files.deleteIfExists(file);
            if (layouts.size() > 1) {
                return false;
            }
            try (FrameFile frames =
                    new FrameFile(partial, source, layout.start(), projection, Optional.of(layout.grid()))) {
                for (int frame = 0; frame < layout.times().size(); frame++) {
                    statistics(runs, frame, layout.grid().cells())
                            .forEach((variable, cells) -> frames.add(summarize(variable, cells)));
                    frames.finish(new Snapshot(layout.times().get(frame), Map.of(), Map.of()));
                }
            }
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException | HDF5Exception exception) {
            throw new OutputFolder(file).cannotWrite(exception);
        }
        return true;
    }

    private static <T> T read(OutputFolder run, Function<FrameReader, T> part) {
        try (FrameReader frames = new FrameReader(run)) {
            return part.apply(frames);
        }
    }

    private static Map<Variable, List<StatsAccumulator>> statistics(List<OutputFolder> runs, int frame, int cells) {
        Map<Variable, List<StatsAccumulator>> statistics = new TreeMap<>();
        for (OutputFolder run : runs) {
            Snapshot fields = read(
                    run,
                    frames -> frames.snapshot(
                            frame,
                            frames.variables().stream()
                                    .filter(variable -> variable.over() == Variable.Over.CELL)
                                    .toList()));
            fields.values().forEach((variable, values) -> {
                List<StatsAccumulator> own = statistics.computeIfAbsent(
                        variable,
                        absent -> Stream.generate(StatsAccumulator::new)
                                .limit(cells)
                                .toList());
                IntStream.range(0, cells)
                        .filter(cell -> !Double.isNaN(values[cell]))
                        .forEach(cell -> own.get(cell).add(values[cell]));
            });
        }
        return statistics;
    }

    private static Map<Variable, double[]> summarize(Variable variable, List<StatsAccumulator> cells) {
        return Map.of(
                named(variable, "mean", "mean over the members"),
                cells.stream()
                        .mapToDouble(cell -> cell.count() > 0 ? cell.mean() : Double.NaN)
                        .toArray(),
                named(variable, "spread", "standard deviation over the members"),
                cells.stream()
                        .mapToDouble(cell -> cell.count() > 1 ? cell.sampleStandardDeviation() : Double.NaN)
                        .toArray());
    }

    private static Variable named(Variable variable, String suffix, String meaning) {
        return new Variable(
                Variable.Over.CELL,
                variable.fileName() + "_" + suffix,
                variable.units(),
                "",
                variable.longName() + ": " + meaning);
    }
}
