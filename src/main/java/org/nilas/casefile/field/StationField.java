package org.nilas.casefile.field;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.nilas.casefile.toml.InputLog;
import org.nilas.casefile.toml.Range;
import org.nilas.casefile.toml.Section;
import org.nilas.fault.InputException;
import org.nilas.forcing.Formula;
import org.nilas.forcing.interpolation.SliceTimes;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.input.ReadOptions;
import org.nilas.io.input.table.Gap;
import org.nilas.io.input.table.StationTable;
import org.nilas.units.Dimension;
import org.nilas.units.Words;

/**
 * Reads a station's time series as a spatially uniform field over a run.
 *
 * @param duration s
 */
record StationField(Instant start, double duration) {
    /** Reads the {@code file} of a section for the case's {@code key}, and tells {@code found} the name of the column. */
    Formula read(Section section, String key, InputQuantity quantity, ReadOptions options, Consumer<String> found) {
        OptionalDouble maxGap = section.number("max_gap", Dimension.TIME, Range.POSITIVE);
        List<Path> paths = section.paths("file");
        return InputException.at(section.origin("file"), () -> {
            StationTable table = new StationTable(paths);
            StationTable.Series series = table.series(quantity, options);
            series.column().ifPresent(found);
            table.notes().forEach(section.inputs()::note);
            String range = Words.range(
                    Arrays.stream(series.values()).summaryStatistics(),
                    quantity.dimension().unit());
            section.inputs()
                    .add(new InputLog.Plain(
                            key, series.description() + "; " + Words.times(series.times()) + "; " + range));
            SliceTimes times =
                    SliceTimes.covering(table.label() + ", " + quantity.label() + ",", series.times(), start, duration);
            series.longestGap(start, end()).ifPresent(gap -> checkGap(table.label(), gap, maxGap, section.inputs()));
            return Formula.series(times, series.values());
        });
    }

    private Instant end() {
        return start.plusMillis(Math.round(duration * 1e3));
    }

    private void checkGap(String file, Gap gap, OptionalDouble maxGap, InputLog inputs) {
        if (maxGap.isPresent() ? gap.seconds() > maxGap.getAsDouble() : gap.swallows(start, end())) {
            throw new InputException(("%s has a gap of %s, which %s. Fill it, move the run,"
                            + " or allow a straight line across it with max_gap = \"%s h\" beside file.")
                    .formatted(
                            file,
                            gap.describe(),
                            maxGap.isPresent() ? "is longer than max_gap" : "holds the whole run",
                            (long) Math.ceil(gap.seconds() / 3600)));
        }
        if (gap.isUnusual()) {
            inputs.note(
                    file + ": the longest gap in the run is " + gap.describe() + ", and is bridged by a straight line");
        }
    }
}
