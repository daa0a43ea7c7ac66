package org.nilas.dem;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.nilas.compute.FieldArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Device;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.DemContext;
import org.nilas.dem.body.NewBodies;
import org.nilas.dem.body.PackedBodyState;
import org.nilas.dem.contact.Clearances;
import org.nilas.dem.neighbor.NeighborList;
import org.nilas.parallel.Communicator;
import org.nilas.parallel.DistributedStore;
import org.nilas.parallel.DomainDecomposition;
import org.nilas.parallel.Halo;
import org.nilas.parallel.WorkCost;
import org.nilas.particles.Rows;

/**
 * The bodies that one rank holds, with their neighbour list. All ranks rebuild their lists at the same step, and only then do
 * floes migrate. A pair across a border is computed on both ranks, from the same numbers to the same bits.
 */
final class RankState {
    private static final double TOLERATED_IMBALANCE = 0.05;

    /** How far floes may close on each other before the domain is decomposed again, in typical sizes. */
    private static final double MARGIN = 1;

    /** A lead is followed until it is a floe wide, so with bonds the ghosts reach this much further. */
    private static final double LEAD_REACH = 1.5;

    final DistributedStore particles;
    final Halo halo;
    private final Bodies bodies;
    private final NeighborList list;
    private final PackedBodyState packed;
    private final Clearances clearances;
    private final Workspace workspace;
    private final Communicator world;
    private final DomainDecomposition decomposition;
    private final WorkCost cost;
    private final Supplier<Rows> obstacles;
    private final Runnable appendStructures;

    /** The travel past which the next rebuild decomposes the domain again, m. Two rebuilds on, that is still short of half the margin. */
    private final double longestTravel;

    /** A bound on how far any point had moved since the last decomposition, at the last rebuild, m. */
    private double travel;

    /** The largest that each has been on any rank. */
    private final Map<Load, Double> loads = new EnumMap<>(Load.class);

    private int decompositions;

    /** Measures of a rank's share. Imbalance is by how much its work, weighted by its cost, exceeds the ranks' mean. */
    private enum Load {
        LOAD_IMBALANCE,
        MOST_FLOES,
        MOST_GHOSTS,
        MOST_DEVICE_BYTES
    }

    RankState(
            DemSetup setup,
            Bodies bodies,
            NeighborList list,
            PackedBodyState packed,
            Clearances clearances,
            Runnable appendStructures,
            Workspace workspace) {
        this.appendStructures = appendStructures;
        this.bodies = bodies;
        this.list = list;
        this.packed = packed;
        this.clearances = clearances;
        this.workspace = workspace;
        world = setup.world();
        particles = new DistributedStore(bodies.store, world);
        halo = new Halo(bodies.store, world, workspace);
        cost = new WorkCost(
                world, () -> workspace.device().map(Device::totalKernelSeconds).orElse(0.0));
        DemContext context = bodies.context;
        double size = context.typicalSize();
        double reach = (MARGIN + (context.parameters().bonds().isPresent() ? LEAD_REACH : 0)) * size;
        decomposition = new DomainDecomposition(
                particles,
                halo,
                context.domain(),
                new DomainDecomposition.Discs(bodies.position, bodies.radius, reach, size / 2));
        longestTravel = MARGIN * size / 2 - 2 * context.skin();
        Supplier<Rows> still = () -> new NewBodies(bodies).still(setup.pieces());
        // They are large, and one rank needs them again only if its floes change.
        obstacles = world.size() > 1 || context.limits().isPresent() ? Suppliers.memoize(still::get) : still;
    }

    /** Shares out the bodies that the ranks have been given, whichever those are, and builds the neighbour list. */
    void distribute() {
        loads.clear();
        cost.reset();
        bodies.store.removeAbsent();
        decompose();
    }

    /** The same once floes have been added or have changed their outlines, so that no ghost can be kept. */
    void distributeAgain() {
        bodies.store.removeGhosts(new int[0]);
        bodies.store.removeAbsent();
        decompose();
    }

    /** The first decomposition could count only floes. Now that their pairs are known, it is made again if it was far off. */
    void balance() {
        if (loads.getOrDefault(Load.LOAD_IMBALANCE, 0.0) > TOLERATED_IMBALANCE) {
            distribute();
        }
    }

    /** Removes the floes that have melted or left, migrates the rest if they have moved far, and rebuilds the neighbour list. */
    void rebuild() {
        boolean migrating = migratesAtRebuild();
        bodies.store.removeAbsent();
        if (world.size() > 1) {
            travel += world.max(Arrays.stream(bodies.travel.read(0, bodies.store.count()))
                    .max()
                    .orElse(0))[0];
        }
        if (migrating) {
            measureLoad();
            decompose();
        } else {
            rebuildList();
        }
    }

    /** Whether the next rebuild will migrate floes. All ranks know that in advance. */
    boolean migratesAtRebuild() {
        return travel > longestTravel;
    }

    /** Rebuilds the list only if some floe has melted or left. */
    void removeAbsent() {
        if (world.any(bodies.store.removeAbsent())) {
            rebuild();
        }
    }

    private void decompose() {
        if (world.size() > 1) {
            int[] spans = list.pairs.spans().read(0, bodies.store.count());
            cost.sample(work());
            int percent = (int) Math.round(100 * cost.relative());
            workspace.time(
                    Halo.MIGRATION_PHASE,
                    () -> decomposition.redistribute(slot -> percent * (1 + spans[2 * slot + 1])));
        }
        appendStructures.run();
        bodies.store.appendGhosts(obstacles.get());
        rebuildList();
        travel = 0;
        decompositions++;
        measureLoad();
    }

    private void rebuildList() {
        list.rebuild();
        halo.locate();
        clearances.clear();
        packed.update();
    }

    /** Sends each owned floe's new state to its ghosts on other ranks. */
    void exchangeHalo() {
        if (world.size() > 1) {
            workspace.time(Halo.PHASE, () -> packHalo().send().run());
        }
    }

    /** The same in stages. */
    Halo.Packed packHalo() {
        Halo.Packed rows = halo.pack(bodies.store.ghostMessage());
        return () -> {
            Runnable rest = rows.send();
            return () -> {
                rest.run();
                packed.update(halo.ghostSlots(), halo.ghostCount());
            };
        };
    }

    /** Sends one field of each owned floe to its ghosts. */
    void exchange(FieldArray field) {
        if (world.size() > 1) {
            workspace.time(Halo.PHASE, () -> halo.exchange(bodies.store.message(List.of(field))));
        }
    }

    /** Floes and pairs, ghosts included. */
    private double work() {
        return (double) bodies.freeCount() + list.count();
    }

    private void measureLoad() {
        double work = work() * cost.relative();
        double[] most = world.max(
                work * world.size() / Math.max(1, world.sum(work)[0]) - 1,
                bodies.freeCount() - halo.ghostCount(),
                halo.ghostCount(),
                (double) workspace.device().map(Device::allocatedBytes).orElse(0L));
        IntStream.range(0, most.length).forEach(index -> loads.merge(Load.values()[index], most[index], Math::max));
    }

    /** For the summary of a run on several ranks. */
    Map<String, Double> facts() {
        Map<String, Double> facts = new TreeMap<>(Map.of("divisions", (double) decompositions));
        loads.forEach((load, most) -> facts.put(load.name().toLowerCase(Locale.ROOT), most));
        return world.size() == 1 ? Map.of() : facts;
    }
}
