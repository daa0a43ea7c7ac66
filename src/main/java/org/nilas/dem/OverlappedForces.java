package org.nilas.dem;

import java.util.function.BooleanSupplier;
import org.nilas.compute.Workspace;
import org.nilas.dem.neighbor.NeighborList;
import org.nilas.parallel.Communicator;
import org.nilas.parallel.Halo;

/**
 * The forces of a step on several ranks. The device computes the pairs that have no ghost while the halo travels, and while the ranks
 * agree whether to rebuild their lists. Those forces outlive a rebuild, unless it migrates the floes.
 */
record OverlappedForces(RankState state, PairForces forces, Communicator world, Workspace workspace) {
    /** The halo's rows must be packed. {@code staleHere} says whether this rank's own floes have left its list stale. */
    void compute(Halo.Packed rows, boolean staleHere, double seconds, boolean recording) {
        Runnable receive = workspace.measure(Halo.PHASE, rows::send);
        BooleanSupplier stale = world.beginAny(staleHere);
        boolean overlapping = !staleHere && !recording && !state.migratesAtRebuild();
        if (overlapping) {
            forces.compute(NeighborList.Region.INTERIOR, seconds);
        }
        receive.run();
        if (stale.getAsBoolean()) {
            state.rebuild();
        }
        if (overlapping) {
            forces.compute(NeighborList.Region.BORDER, seconds);
        } else {
            forces.compute(seconds, recording);
        }
    }
}
