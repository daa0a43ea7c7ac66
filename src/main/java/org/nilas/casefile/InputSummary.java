package org.nilas.casefile;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.nilas.casefile.toml.InputLog;
import org.nilas.forcing.interpolation.Sites;
import org.nilas.forcing.interpolation.Timeline;
import org.nilas.geo.GriddedVariable;
import org.nilas.geo.Period;
import org.nilas.geometry.Grid;
import org.nilas.units.Words;

/** Summarises a gridded input over a case's sea area and time span, for {@code nilas check}. */
public final class InputSummary {
    private static final int CELLS = 100 * 100;

    private final Case source;
    private final Sites sea;

    public InputSummary(Case source) {
        this.source = source;
        Grid grid = Grid.of(source.domain().extent(), 0, CELLS);
        sea = new Sites(
                source.domain(),
                IntStream.range(0, grid.cells())
                        .mapToObj(grid::cellCentre)
                        .filter(point -> !source.domain().land().covers(point))
                        .toList());
    }

    /** Describes the grid, the times, the range of values during the run, and the fraction of the sea that has data. */
    public List<String> describe(InputLog.Gridded input) {
        GriddedVariable variable = input.variable();
        int[] slices = Timeline.of(variable, source.start()).slicesUntil(source.duration());
        DoubleSummaryStatistics range = IntStream.of(slices)
                .boxed()
                .flatMapToDouble(slice -> Arrays.stream(sea.sample(variable, slice)))
                .filter(Double::isFinite)
                .summaryStatistics();
        long samples = (long) sea.size() * slices.length;
        String rest =
                range.getCount() == samples || input.missing().isEmpty() ? "" : "; what is missing " + input.missing();
        return List.of(
                variable.grid().describe() + "; " + times(variable),
                (range.getCount() == 0
                                ? "no value over the domain's sea"
                                : Words.range(range, input.unit()) + " over "
                                        + Words.number(100.0 * range.getCount() / samples, 3) + "% of the domain's sea")
                        + rest);
    }

    private static String times(GriddedVariable variable) {
        List<Period> periods = variable.periods();
        if (periods.isEmpty()) {
            return Words.times(variable.times());
        }
        DoubleSummaryStatistics lengths =
                periods.stream().mapToDouble(Period::seconds).summaryStatistics();
        return "%s %s%s over %s%s, from %s to %s"
                .formatted(
                        Words.count(periods.size()),
                        variable.isStepwise() ? "steady rate" : "mean",
                        periods.size() == 1 ? "" : "s",
                        lengths.getMin() == lengths.getMax() ? "" : Words.duration(lengths.getMin()) + " to ",
                        Words.duration(lengths.getMax()),
                        Words.instant(periods.get(0).start()),
                        Words.instant(periods.get(periods.size() - 1).end()));
    }
}
