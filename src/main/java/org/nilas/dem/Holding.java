package org.nilas.dem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.nilas.compute.Archive;
import org.nilas.compute.Workspace;
import org.nilas.fault.InputException;
import org.nilas.fault.RunException;
import org.nilas.parallel.Communicator;
import org.nilas.parallel.Packer;
import org.nilas.parallel.Unpacker;
import org.nilas.physics.thermo.Ledgers;
import org.nilas.physics.thermo.Thermodynamics;
import org.nilas.units.Words;

/** What one rank holds of a run, and how it hands that on: to other ranks as the ice moves, and to checkpoints. */
final class Holding {
    private static final String RECORDS = "floes";
    private static final String BLOCKS = "floe_blocks";
    private static final double TOLERATED_IMBALANCE = 0.05;

    private final DemSetup scene;
    private final Communicator world;
    private final Phases phases;
    private final Workspace workspace;
    private final Division division;
    private Optional<Thermodynamics> thermodynamics = Optional.empty();
    private Patch patch = new Patch(new int[0], new int[0]);
    private Halo halo = Halo.NONE;
    private List<List<Leads.Seam>> seams = List.of();

    /** A bound on how far any point had moved from where it was shared out, when the pairs were last listed, m. */
    private double travel;

    /** The largest that each has been on any rank. */
    private final Map<Load, Double> loads = new EnumMap<>(Load.class);

    private int divisions;

    /** Measures of a rank's share. Imbalance is by how much its floes and pairs, ghosts included, exceed the ranks' mean. */
    private enum Load {
        LOAD_IMBALANCE,
        MOST_FLOES,
        MOST_GHOSTS,
        MOST_DEVICE_BYTES
    }

    Holding(DemSetup scene, Phases phases, Workspace workspace) {
        this.workspace = workspace;
        this.scene = scene;
        this.phases = phases;
        world = scene.world();
        division = new Division(scene);
    }

    Patch patch() {
        return patch;
    }

    /** By floe, its joints and leads at the last frame. */
    List<List<Leads.Seam>> seams() {
        return seams;
    }

    /** From here on, the floes' columns go wherever they go. */
    void carry(Optional<Thermodynamics> columns) {
        thermodynamics = columns;
    }

    /** Shares out the floes that the ranks have between them, and takes this one's. */
    void take(List<FloeRecord> held) {
        Division.Share share = division.divide(held);
        List<FloeRecord> records = share.records();
        patch = share.patch();
        halo = share.halo();
        seams = new ArrayList<>(records.stream().map(FloeRecord::seams).toList());
        phases.load(records, patch, halo);
        thermodynamics.ifPresent(columns ->
                columns.adopt(records.size(), floe -> records.get(floe).column()));
        travel = 0;
        divisions++;
        weigh();
    }

    private void weigh() {
        double work = patch.floes() + phases.pairCount();
        double[] most = world.greatest(
                work * world.size() / world.sum(work)[0] - 1,
                patch.own().length,
                patch.floes() - patch.own().length,
                (double) phases.deviceBytes());
        IntStream.range(0, most.length).forEach(index -> loads.merge(Load.values()[index], most[index], Math::max));
    }

    /** The first division could count only floes. Now that their pairs are known, it is made again if it was far off. */
    void balance() {
        if (loads.getOrDefault(Load.LOAD_IMBALANCE, 0.0) > TOLERATED_IMBALANCE) {
            loads.clear();
            takeAgain();
        }
    }

    /** The old shares are weighed too, as they have become. */
    void divideAgain() {
        weigh();
        takeAgain();
    }

    private void takeAgain() {
        take(Arrays.stream(patch.own()).parallel().mapToObj(records()).toList());
    }

    /** Lists the pairs again, and returns whether the floes should soon be shared out again too. */
    boolean listPairs() {
        travel += world.size() > 1 ? phases.greatestTravel() : 0;
        if (travel > division.longestTravel()) {
            throw new RunException(
                    "floes move too far in a step for the ranks to follow them. Set a shorter time.step.");
        }
        phases.listPairs();
        return travel > division.usualTravel();
    }

    /** Tells the ghosts what their floes have just done. A move took some seconds. */
    void exchange(Halo.Kind kind, double time) {
        if (world.size() > 1) {
            double[] packed = phases.packHalo(kind);
            phases.unpackHalo(
                    kind, workspace.measure(Phase.HALO.label(), () -> halo.exchange(world, kind, packed)), time);
        }
    }

    /** By floe, in permanent numbers. The last push must have been recorded. */
    private IntFunction<FloeRecord> records() {
        IntFunction<FloeRecord> local = phases.records();
        Optional<Ledgers> columns = thermodynamics.map(given -> given.ledgers(patch.floes()));
        return floe -> {
            FloeRecord found = local.apply(floe);
            return new FloeRecord(
                    patch.ids()[floe],
                    found.body(),
                    found.body().present ? found.work() : 0,
                    found.memories().stream()
                            .filter(memory -> !memory.isBlank())
                            .map(memory -> memory.with(patch.permanent(memory.partner())))
                            .toList(),
                    seams.get(floe),
                    columns.map(ledgers -> ledgers.of(floe)).orElse(new double[0]));
        };
    }

    /** Only the root's archive is given anything. */
    void save(Archive archive) {
        IntFunction<FloeRecord> records = records();
        patch.gather(world, scene.count(), floe -> records.apply(floe).pack(), rows -> {
            Packer block = new Packer();
            rows.forEach(block::addArray);
            double[] values = block.toArray();
            archive.append(BLOCKS, values.length);
            archive.append(RECORDS, values);
        });
    }

    /** The ranks read the blocks in turn. */
    void restore(Archive.Saved saved) {
        List<FloeRecord> held = new ArrayList<>();
        double[] lengths = saved.read(BLOCKS);
        long first = 0;
        for (int block = 0; block < lengths.length; block++) {
            if (block % world.size() == world.rank()) {
                held.addAll(Unpacker.arrays(saved.read(RECORDS, first, (int) lengths[block])).parallelStream()
                        .map(FloeRecord::unpack)
                        .toList());
            }
            first += (long) lengths[block];
        }
        int count = (int) world.sum(held.size())[0];
        if (count != scene.count()) {
            throw new InputException(
                    "the checkpoint has %s floes, and the case now makes %s. Restore the files that its ice was made from."
                            .formatted(Words.count(count), Words.count(scene.count())));
        }
        loads.clear();
        take(held);
    }

    /** For the summary of a run on several ranks. */
    Map<String, Double> facts() {
        Map<String, Double> facts = new TreeMap<>(Map.of("divisions", (double) divisions));
        loads.forEach((load, most) -> facts.put(load.name().toLowerCase(Locale.ROOT), most));
        return world.size() == 1 ? Map.of() : facts;
    }
}
