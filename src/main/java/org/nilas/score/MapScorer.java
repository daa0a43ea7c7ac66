package org.nilas.score;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.nilas.fault.InputException;
import org.nilas.forcing.Domain;
import org.nilas.forcing.interpolation.Sites;
import org.nilas.forcing.interpolation.SliceTimes;
import org.nilas.geo.GriddedVariable;
import org.nilas.geo.SourceGrid;
import org.nilas.geometry.Grid;
import org.nilas.io.input.InputQuantity;
import org.nilas.io.output.FrameReader;
import org.nilas.io.output.OutputFolder;
import org.nilas.model.CellMeans;
import org.nilas.model.Variable;
import org.nilas.units.Times;
import org.nilas.units.Words;

/**
 * Scores a run's concentration or thickness against observed maps, on the run's output grid. The baseline is persistence: the observed
 * map at the start, or the run's first frame if there is none.
 */
public final class MapScorer {
    /** A map up to this far outside the run counts as inside it, s. */
    private static final double TIME_TOLERANCE = 1;

    /**
     * Errors over the cells where the observation or either forecast has ice, so that open ocean does not dilute them.
     *
     * @param bias the mean of forecast minus observation
     * @param absolute the mean absolute error
     * @param edge the area where only one of the two has at least 15% ice, m²; NaN for thickness
     * @param amount the forecast's extent, m², which is the area with at least 15% ice; or the integral of its thickness, m³
     */
    public record Errors(double bias, double absolute, double edge, double amount) {}

    /** The score against one observed map, some seconds after the start, with the map's own extent or volume. */
    public record Score(
            Instant time, double seconds, int cells, Errors model, Errors persistence, double observedAmount) {}

    private final FrameReader reader;
    private final Domain domain;
    private final Grid grid;
    private final Sites centres;
    private final boolean thickness;

    private MapScorer(FrameReader reader, Domain domain, boolean thickness) {
        this.reader = reader;
        this.domain = domain;
        this.thickness = thickness;
        grid = reader.grid(domain.extent());
        centres = Sites.centres(domain, grid);
    }

    /** The quantity is concentration or thickness. A map with no time is compared with the last frame. */
    public static List<Score> score(
            OutputFolder folder, Domain domain, GriddedVariable observed, InputQuantity quantity) {
        try (FrameReader reader = new FrameReader(folder)) {
            if (!reader.has(Variable.CELL_CONCENTRATION)) {
                throw new InputException(folder.path() + " is a run with no ice. Name one of dem, sph, pic or fd.");
            }

            String file = observed.label();
            if (observed.grid().surface() instanceof SourceGrid.Flat
                    == domain.projection().isPresent()) {
                throw new InputException(file
                        + " and the run cannot be laid over each other, as only one has a projection. Give both one.");
            }
            MapScorer scorer = new MapScorer(reader, domain, quantity == InputQuantity.THICKNESS);
            double end = reader.times()[reader.times().length - 1];
            List<Instant> times = observed.times().isEmpty()
                    ? List.of(reader.start().plusMillis(Math.round(end * 1e3)))
                    : observed.times();
            double[] persistence = scorer.modelled(0);
            IntStream.range(0, observed.times().size())
                    .filter(slice -> Math.abs(scorer.secondsTo(times.get(slice))) <= TIME_TOLERANCE)
                    .mapToObj(slice -> scorer.centres.sample(observed, slice))
                    .forEach(map -> Arrays.setAll(
                            persistence, cell -> Double.isNaN(map[cell]) ? persistence[cell] : map[cell]));
            List<Score> scores = IntStream.range(0, times.size())
                    .filter(slice -> Math.abs(scorer.secondsTo(times.get(slice)) - end / 2) <= end / 2 + TIME_TOLERANCE)
                    .mapToObj(slice -> scorer.score(observed, slice, times.get(slice), persistence))
                    .toList();
            if (scores.isEmpty()) {
                throw new InputException(
                        "%s has maps from %s to %s, and the run covers none of them. Change time.start or time.duration."
                                .formatted(
                                        file, Words.instant(times.get(0)), Words.instant(times.get(times.size() - 1))));
            }
            return scores;
        }
    }

    private double secondsTo(Instant time) {
        return Times.secondsBetween(reader.start(), time);
    }

    /** Interpolates linearly between frames. Open water has zero thickness. */
    private double[] modelled(double time) {
        SliceTimes frames = new SliceTimes(reader.times());
        IntFunction<double[]> frame = index -> {
            double[] cover = reader.read(Variable.CELL_CONCENTRATION, index);
            double[] values = thickness ? reader.read(Variable.CELL_THICKNESS, index) : cover;
            return IntStream.range(0, cover.length)
                    .mapToDouble(cell -> thickness && cover[cell] < CellMeans.ICE_EDGE ? 0 : values[cell])
                    .toArray();
        };
        double[] before = frame.apply(frames.before(time));
        double[] after = frame.apply(frames.after(frames.before(time)));
        return IntStream.range(0, before.length)
                .mapToDouble(cell -> before[cell] + (after[cell] - before[cell]) * frames.fraction(time))
                .toArray();
    }

    private Score score(GriddedVariable variable, int slice, Instant time, double[] persistence) {
        double[] observed = centres.sample(variable, slice);
        if (!thickness && Arrays.stream(observed).anyMatch(share -> share > 1.5)) {
            throw new InputException(variable.label()
                    + " has concentrations far above 1. Add --units %, and --valid 0 100 if it has flags.");
        }
        double[] model = modelled(secondsTo(time));
        double threshold = thickness ? Double.MIN_VALUE : CellMeans.ICE_EDGE;
        int[] cells = IntStream.range(0, grid.cells())
                .filter(cell ->
                        Double.isFinite(observed[cell]) && !domain.land().covers(grid.cellCentre(cell)))
                .filter(cell -> Math.max(observed[cell], Math.max(model[cell], persistence[cell])) >= threshold)
                .toArray();
        if (cells.length == 0) {
            throw new InputException(variable.label() + " has no value near any ice on " + Words.instant(time)
                    + ". Check that it covers the run's region.");
        }
        return new Score(
                time,
                secondsTo(time),
                cells.length,
                errors(cells, observed, model),
                errors(cells, observed, persistence),
                errors(cells, observed, observed).amount());
    }

    private Errors errors(int[] cells, double[] observed, double[] forecast) {
        ToDoubleFunction<IntToDoubleFunction> integral = value -> Arrays.stream(cells)
                        .mapToDouble(cell -> value.applyAsDouble(cell) / Math.pow(centres.scale(cell), 2))
                        .sum()
                * grid.cellWidth()
                * grid.cellHeight();
        double area = integral.applyAsDouble(cell -> 1);
        return new Errors(
                integral.applyAsDouble(cell -> forecast[cell] - observed[cell]) / area,
                integral.applyAsDouble(cell -> Math.abs(forecast[cell] - observed[cell])) / area,
                thickness
                        ? Double.NaN
                        : integral.applyAsDouble(
                                cell -> (forecast[cell] >= CellMeans.ICE_EDGE) == (observed[cell] >= CellMeans.ICE_EDGE)
                                        ? 0
                                        : 1),
                integral.applyAsDouble(
                        cell -> thickness ? forecast[cell] : forecast[cell] >= CellMeans.ICE_EDGE ? 1 : 0));
    }
}
