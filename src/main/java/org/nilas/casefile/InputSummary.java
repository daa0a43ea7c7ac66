package org.nilas.casefile;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.nilas.casefile.toml.InputLog;
import org.nilas.forcing.Sites;
import org.nilas.forcing.SliceTimes;
import org.nilas.geo.GriddedVariable;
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
        SliceTimes times = variable.times().isEmpty()
                ? new SliceTimes(new double[1])
                : SliceTimes.of(variable.times(), source.start());
        int first = times.before(0);
        int last = times.after(times.before(Math.nextDown(source.duration())));
        DoubleSummaryStatistics range = IntStream.rangeClosed(first, Math.max(first, last))
                .boxed()
                .flatMapToDouble(slice -> Arrays.stream(sea.sample(variable, slice)))
                .filter(Double::isFinite)
                .summaryStatistics();
        double cover = 100.0 * range.getCount() / sea.size() / (Math.max(first, last) - first + 1);
        return List.of(
                variable.grid().describe() + "; " + Words.times(variable.times()),
                range.getCount() == 0
                        ? "no value over the domain's sea"
                        : Words.range(range, input.unit()) + " over " + Words.number(cover, 3)
                                + "% of the domain's sea");
    }
}
