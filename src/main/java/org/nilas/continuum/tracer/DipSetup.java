package org.nilas.continuum.tracer;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.nilas.compute.Workspace;
import org.nilas.forcing.Flow;
import org.nilas.forcing.Tides;
import org.nilas.forcing.VectorField;
import org.nilas.forcing.interpolation.Sites;
import org.nilas.geometry.Grid;
import org.nilas.model.Model;
import org.nilas.model.Schedule;
import org.nilas.model.Setup;
import org.nilas.units.Words;

/** The set-up of a tracer that is advected by the ocean's current. */
public final class DipSetup implements Setup {
    /** The current alone moves the tracer, so formulas are interpolated in time more accurately than for a drag. */
    private static final double TOLERANCE = 1e-4;

    /** How far the fastest point moves in a step, in cells. */
    private static final double COURANT_NUMBER = 0.5;

    private static final int BYTES_PER_CELL = 152;

    final TracerParameters parameters;
    final Sites centres;

    private final Flow current;
    private final Optional<Tides> tides;

    public DipSetup(TracerParameters parameters, VectorField velocity, Optional<Tides> tides) {
        this.parameters = parameters;
        this.tides = tides;
        centres = Sites.centres(
                parameters.seaGrid().domain(), parameters.seaGrid().grid());
        current = Flow.of(velocity, centres, parameters.start(), parameters.duration(), Flow.Gaps.STILL, TOLERANCE);
    }

    /** Opens the current at the cells' centres, from the start of the run. */
    Flow open() {
        return tides.map(given ->
                        given.start(centres, current, parameters.duration()).current())
                .orElse(current);
    }

    @Override
    public double stableStep() {
        Grid grid = parameters.seaGrid().grid();
        double cell = grid.rows() == 1
                ? grid.cellWidth()
                : grid.columns() == 1 ? grid.cellHeight() : Math.min(grid.cellWidth(), grid.cellHeight());
        return Math.min(
                COURANT_NUMBER * cell / open().peakSpeed(parameters.duration()), Math.max(parameters.duration(), 1));
    }

    @Override
    public int count() {
        return parameters.seaGrid().grid().cells();
    }

    @Override
    public String noun() {
        return "point";
    }

    @Override
    public Map<String, String> description() {
        Grid grid = parameters.seaGrid().grid();
        DoubleSummaryStatistics values = Arrays.stream(parameters.initial()).summaryStatistics();
        return Map.of(
                "Tracer",
                "%s, from %s to %s, on %d by %d cells"
                        .formatted(
                                parameters.kind().name().toLowerCase(Locale.ROOT),
                                Words.number(values.getMin(), 4),
                                Words.number(values.getMax(), 4),
                                grid.columns(),
                                grid.rows()));
    }

    @Override
    public long stateBytes() {
        return (long) BYTES_PER_CELL * count();
    }

    @Override
    public Model start(Schedule schedule, Workspace workspace) {
        return new DipModel(this, schedule, workspace);
    }
}
