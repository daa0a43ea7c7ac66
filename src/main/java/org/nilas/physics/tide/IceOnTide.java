package org.nilas.physics.tide;

import java.util.Set;
import org.nilas.compute.Archive;
import org.nilas.forcing.Domain;
import org.nilas.forcing.ForcingArrays;
import org.nilas.geometry.Grid;
import org.nilas.geometry.Vector;
import org.nilas.model.FrameSink;
import org.nilas.model.Model;
import org.nilas.model.OceanStress;
import org.nilas.model.Schedule;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;
import org.nilas.parallel.Communicator;

/** Gives a tide that feels the ice its stress, once for each slice. Where the tide does not, this does nothing. */
public final class IceOnTide {
    private static final Set<Variable> NEEDED = Set.of(Variable.CELL_CONCENTRATION, Variable.CELL_U, Variable.CELL_V);
    private static final double MOST_CELLS = 2048 * 2048;

    private final ForcingArrays forcing;
    private final Communicator world;

    public IceOnTide(ForcingArrays forcing, Communicator world) {
        this.forcing = forcing;
        this.world = world;
    }

    /** The step count after which {@link #update} must next be called. */
    public long nextPause(Schedule schedule, long step) {
        return forcing.tideFeedback
                .map(tide -> schedule.nextMultiple(step, tide.interval()))
                .orElse(Long.MAX_VALUE);
    }

    /** Every rank must call it. */
    public void update(Model model, double time) {
        Domain domain = forcing.environment.domain();
        Grid grid = Grid.of(domain.extent(), forcing.tideFeedback.orElseThrow().resolution(), MOST_CELLS);
        Snapshot frame = FrameSink.collect(sink -> model.writeFrame(grid, sink.only(NEEDED::contains)));
        forcing.moveTo(time);
        OceanStress.of(frame, grid, forcing)
                .forEach((variable, stress) -> frame.values().put(variable, stress.get()));
        double[] x = world.sum(frame.values().getOrDefault(Variable.CELL_OCEAN_STRESS_X, new double[grid.cells()]));
        double[] y = world.sum(frame.values().getOrDefault(Variable.CELL_OCEAN_STRESS_Y, new double[grid.cells()]));
        forcing.tideFeedback.orElseThrow().applyStress(point -> {
            int column = grid.column(point.x());
            int row = grid.row(point.y());
            int cell = row * grid.columns() + column;
            return column >= 0 && column < grid.columns() && row >= 0 && row < grid.rows()
                    ? new Vector(x[cell], y[cell])
                    : Vector.ZERO;
        });
    }

    public void save(Archive archive) {
        forcing.tideFeedback.ifPresent(tide -> tide.save(archive));
    }

    public void restore(Archive.Saved saved) {
        forcing.tideFeedback.ifPresent(tide -> tide.restore(saved));
    }
}
