package org.nilas.dem.season;

import java.util.List;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.Body;
import org.nilas.dem.body.Status;
import org.nilas.geometry.Vector;
import org.nilas.physics.thermo.Thermodynamics;

/**
 * Gives the mixed layer's heat to the floes. What melts the edges shrinks the outline about its centroid, and the rest goes to the base. A
 * floe that has shrunk to the least size takes it all at its base. Kernel: kernels/dem/season/melting.cl.
 */
final class FloeMelting {
    /** Melting stops at this multiple of the least area that ridging may leave. */
    static final double LEAST_AREA = 1.5;

    private final SeasonState state;
    private final FloeCover cover;
    private final Status status;
    private final Scalar growthTime;
    private final KernelPair meltFloes;

    FloeMelting(SeasonState state, FloeCover cover, Status status, Workspace workspace, KernelModule module) {
        this.state = state;
        this.cover = cover;
        this.status = status;
        growthTime = workspace.scalar("growthTime");
        meltFloes = module.pair("meltFloes", Thermodynamics.PHASE, this::meltFloe);
    }

    /** It may leave the neighbour list stale. */
    void melt() {
        meltFloes.run(state.bodies().freeCount());
    }

    private void meltFloe(int slot) {
        Bodies bodies = state.bodies();
        Body floe = bodies.at(slot);
        if (!floe.isPresent()) {
            return;
        }
        Thermodynamics thermodynamics = state.thermodynamics();
        double area = floe.trueArea();
        double wholeHeat = state.ice().heatToMelt(slot, thermodynamics);
        double baseHeat = 0;
        double edgeHeat = 0;
        for (FloeCover.Piece piece : cover.piecesOf(floe)) {
            Vector melt = state.water().melt.vector(piece.cell());
            baseHeat += melt.x() * cover.trueArea(piece.cell(), piece.units());
            edgeHeat +=
                    melt.y() * (cover.trueArea(piece.cell(), piece.heatUnits(wholeHeat / area)) * FloeCover.HEAT_UNIT);
        }
        thermodynamics.fromWater.add(slot, baseHeat + edgeHeat);
        double left = edgeHeat > 0 ? 1 - edgeHeat / wholeHeat : 1;
        if (left == 1 || floe.size() * floe.size() * left < LEAST_AREA * bodies.minimumArea.get(slot)) {
            thermodynamics.baseFlux.set(slot, (baseHeat + edgeHeat) / (area * growthTime.get()));
            return;
        }
        thermodynamics.baseFlux.set(slot, baseHeat / (area * left * growthTime.get()));
        thermodynamics.heat.add(slot, edgeHeat);
        thermodynamics.growth.set(slot, 1, thermodynamics.growth.get(slot, 1) + (1 - left) * floe.mass());
        for (RealArray amount :
                List.of(bodies.mass, state.ice().old.mass(), state.ice().youngMass, state.ice().youngArea)) {
            amount.set(slot, amount.get(slot) * left);
        }
        shrink(floe, Math.sqrt(left));
    }

    private void shrink(Body floe, double factor) {
        Bodies bodies = state.bodies();
        int slot = floe.slot();
        for (int part = floe.firstPart(); part < floe.endPart(); part++) {
            bodies.outlines.setPart(part, bodies.outlines.part(part).map(corner -> corner.times(factor)));
        }
        bodies.travel.add(slot, floe.radius() * (1 - factor));
        bodies.size.set(slot, floe.size() * factor);
        bodies.radius.set(slot, floe.radius() * factor);
        bodies.firstArm.set(slot, bodies.firstArm.vector(slot).times(factor));
        bodies.secondArm.set(slot, bodies.secondArm.vector(slot).times(factor));
        if (bodies.travel.get(slot) > bodies.context.longestTravel()) {
            status.raise(Status.Word.STALE);
        }
    }
}
