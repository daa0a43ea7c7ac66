package org.nilas.dem;

import java.util.Optional;
import org.nilas.compute.Workspace;
import org.nilas.dem.body.Phase;
import org.nilas.dem.diagnostics.DemFrame;
import org.nilas.dem.season.Failure;
import org.nilas.dem.season.Handover;
import org.nilas.dem.season.Season;
import org.nilas.dem.season.Splitting;
import org.nilas.model.Schedule;

/**
 * The pass in which floes grow into leads, are removed, are born and split. It needs new neighbour lists, so it comes only now and then.
 */
final class FloeChanges {
    /** The most steps between passes. An outline can then follow a lead that opens as fast as the ice drifts. */
    private static final int LONGEST_INTERVAL = 512;

    /** There is a pass in at least this many of the columns' steps. */
    private static final int MOST_COLUMN_STEPS = 6;

    private final Workspace workspace;
    private final RankState state;
    private final PairForces forces;
    private final Optional<Season> season;
    private final Failure failure;
    private final Splitting splitting;
    private final Handover handover;
    private final boolean byStress;
    private final int interval;

    FloeChanges(
            DemSetup setup,
            Schedule schedule,
            Workspace workspace,
            RankState state,
            PairForces forces,
            Optional<Season> season,
            Season.Floes floes,
            DemFrame frame) {
        this.workspace = workspace;
        this.state = state;
        this.forces = forces;
        this.season = season;
        failure = floes.failure();
        splitting = new Splitting(floes.bodies(), failure, floes.world());
        handover = new Handover(floes.bodies(), floes.list(), forces.contacts, forces.bonds, frame, floes.world());
        byStress = setup.context().parameters().splitCohesion().isPresent();
        double steps = setup.thermodynamics()
                .map(columns -> MOST_COLUMN_STEPS * columns.step() / schedule.longestStep())
                .orElse(0.0);
        interval = DemModel.RIDGING_INTERVAL
                * (int) Math.max(1, Math.min(steps, LONGEST_INTERVAL) / DemModel.RIDGING_INTERVAL);
    }

    /** Is called before each pass of ridging, with the forces recorded and the forcing at that step. It leaves them so. */
    void apply(Schedule schedule, long step) {
        if (step > 0 && step % interval == 0) {
            Runnable pass = () -> reshape(schedule.time(step), schedule.time(step) - schedule.time(step - interval));
            season.ifPresentOrElse(given -> given.fluxes.countFreezing(pass), pass);
        } else if (byStress) {
            failure.judge();
        }
    }

    private void reshape(double time, double seconds) {
        Optional<Season> freezing = season.filter(Season::hasFrazil);
        if (freezing.isPresent()) {
            state.rebuild();
        } else {
            state.removeAbsent();
        }
        failure.judge();
        freezing.ifPresent(Season::freezeLeads);
        boolean renewed = season.filter(
                        given -> workspace.measure(Phase.RESHAPING.label(), () -> given.renewFloes(time, seconds)))
                .isPresent();
        boolean split = workspace.measure(Phase.RESHAPING.label(), () -> splitting.split(handover));
        if (freezing.isPresent() || renewed || split) {
            state.distributeAgain();
            handover.apply();
            forces.keepElasticEnergies();
            forces.compute(0, true);
        }
    }
}
