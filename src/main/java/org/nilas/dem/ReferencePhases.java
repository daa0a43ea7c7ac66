package org.nilas.dem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.nilas.compute.Stopwatch;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.forcing.FlowWindow;
import org.nilas.forcing.Forcing;
import org.nilas.geometry.Vector;
import org.nilas.neighbors.ReferenceCellList;
import org.nilas.parallel.Unpacker;
import org.nilas.physics.thermo.Carriers;

/** The phases in plain Java, in double precision and on all cores. */
final class ReferencePhases implements Phases {
    private final DemSetup scene;

    private final ContactLaw contacts;
    private final @Nullable JointLaw joints;
    private final Motion motion;
    private final PairFinder finder;
    private final Stopwatch stopwatch = new Stopwatch();
    private List<Body> bodies = List.of();
    private List<Body> floes = List.of();
    private Halo halo = Halo.NONE;
    private List<Ridging.Cut> planned = List.of();
    private List<Pair> pairs = List.of();
    private Status status = new Status();
    private @Nullable Carriers copies;

    ReferencePhases(DemSetup scene, Forcing forcing) {
        this.scene = scene;
        contacts = new ContactLaw(scene.parameters());
        joints = JointLaw.of(scene).orElse(null);
        motion = new Motion(scene, forcing);
        finder = new PairFinder(scene, scene.skin());
    }

    @Override
    public void load(List<FloeRecord> records, Patch patch, Halo given) {
        halo = given;
        bodies = Stream.concat(records.stream().map(FloeRecord::body), scene.fixedBodies(records.size()))
                .toList();
        floes = bodies.subList(0, records.size());
        floes.forEach(floe -> floe.owned = List.of());
        listPairs();
        inParallel(
                records,
                floe -> floe.memories()
                        .forEach(memory -> floe.body().owned.stream()
                                .filter(pair -> pair.second.owner == patch.here(memory.partner()))
                                .forEach(pair -> pair.recall(memory))));
    }

    @Override
    public IntFunction<FloeRecord> records() {
        return number -> new FloeRecord(
                number,
                floes.get(number),
                1 + floes.get(number).owned.size(),
                floes.get(number).owned.stream()
                        .map(pair -> new FloeRecord.Memory(
                                pair.second.owner,
                                pair.history,
                                Objects.requireNonNullElseGet(pair.joint, Joint::new),
                                pair.push))
                        .toList(),
                List.of(),
                new double[0]);
    }

    @Override
    public int pairCount() {
        return pairs.size();
    }

    @Override
    public double greatestTravel() {
        return floes.stream().mapToDouble(floe -> floe.travel).max().orElse(0);
    }

    @Override
    public double[] packHalo(Halo.Kind kind) {
        return Halo.pack(kind, Arrays.stream(halo.allSent()).mapToObj(floes::get), floe -> planned.get(floe.id));
    }

    @Override
    public void unpackHalo(Halo.Kind kind, double[] values, double time) {
        Unpacker in = new Unpacker(values);
        for (int ghost : halo.allReceived()) {
            if (kind == Halo.Kind.CUTS) {
                planned.set(ghost, new Ridging.Cut(in.vector(), in.vector()));
            } else {
                Halo.unpackMotion(floes.get(ghost), in, time);
                if (floes.get(ghost).travel > scene.longestTravel()) {
                    status.increment(Status.Word.STALE);
                }
            }
        }
    }

    @Override
    public void listPairs() {
        stopwatch.time(Phase.NEIGHBORS.label(), () -> {
            ReferenceCellList<Body> cellList = new ReferenceCellList<>(
                    scene.cells(), bodies.stream().filter(body -> body.present).toList());
            inParallel(floes, floe -> {
                floe.owned = findPairs(floe, cellList);
                floe.incoming = new ArrayList<>();
                floe.travel = 0;
            });
            pairs = floes.stream().flatMap(floe -> floe.owned.stream()).toList();
            pairs.stream().filter(pair -> !pair.second.fixed).forEach(pair -> pair.second.incoming.add(pair));
        });
    }

    private List<Pair> findPairs(Body floe, ReferenceCellList<Body> cellList) {
        return finder.neighbors(floe, cellList).stream()
                .collect(Collectors.groupingBy(other -> other.owner, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(pieces -> carryHistory(floe, pieces))
                .toList();
    }

    private Pair carryHistory(Body floe, List<Body> pieces) {
        Pair pair = floe.owned.stream()
                .filter(old -> old.second.owner == pieces.get(0).owner)
                .findFirst()
                .orElseGet(() -> {
                    Pair fresh = new Pair(scene.domain(), floe, pieces.get(0));
                    fresh.joint = joints == null ? null : new Joint();
                    return fresh;
                });
        pair.second = pieces.get(0);
        pair.partPairs = finder.partPairs(floe, pieces);
        return pair;
    }

    @Override
    public void freezeTouching() {
        JointLaw law = Objects.requireNonNull(joints);
        inParallel(pairs, pair -> {
            pair.measure(law.bonds().gap());
            pair.freezeTouching(law);
        });
    }

    @Override
    public void pushPairs(double elapsed, boolean recording) {
        if (!status.isStale() && status.fault().isEmpty()) {
            stopwatch.time(
                    Phase.CONTACTS.label(),
                    () -> inParallel(pairs, pair -> {
                        pair.measure(0);
                        pair.pushPair(contacts, joints, elapsed, status);
                    }));
        }
    }

    @Override
    public void moveFloes(Kick kick, double driftTime) {
        if (status.isStale() || status.fault().isPresent()) {
            return;
        }
        status.increment(Status.Word.STEPS);
        stopwatch.time(
                Phase.MOTION.label(),
                () -> inParallel(floes, floe -> {
                    if (floe.present && !floe.ghost) {
                        motion.moveFloe(floe, kick, driftTime, status);
                    }
                }));
    }

    @Override
    public void ridge(Runnable sharePlans) {
        planned = stopwatch.measure(
                Phase.RIDGING.label(),
                () -> new ArrayList<>(
                        floes.parallelStream().map(Ridging::planCut).toList()));
        sharePlans.run();
        stopwatch.time(Phase.RIDGING.label(), () -> {
            List<Ridging.Cut> made = floes.parallelStream()
                    .map(floe -> Ridging.cutFloe(floe, planned.get(floe.id), scene.domain()))
                    .toList();
            inParallel(pairs, pair -> {
                pair.measure(0);
                Ridging.settlePair(pair, made);
            });
        });
    }

    @Override
    public void loadForcing(String name, FlowWindow window) {
        // Motion reads the windows themselves.
    }

    @Override
    public Status takeStatus() {
        Status taken = status;
        status = new Status();
        return taken;
    }

    @Override
    public Observation observe(Kick kick) {
        return new Observation() {
            @Override
            public IntFunction<FloeState> floes() {
                return id -> motion.observe(floes.get(id), kick);
            }

            @Override
            public IntFunction<List<Link>> links() {
                return this::ownedLinks;
            }

            private List<Link> ownedLinks(int id) {
                return floes.get(id).owned.stream()
                        .filter(pair -> pair.push.kind() != Push.Kind.NONE)
                        .map(pair -> new Link(
                                id,
                                pair.second.owner,
                                pair.push,
                                Optional.ofNullable(pair.joint).flatMap(Joint::ends)))
                        .toList();
            }
        };
    }

    @Override
    public Carriers carriers(Workspace workspace) {
        int count = floes.size();
        Carriers made = new Carriers(
                workspace.numbers("position", Element.DOUBLE2, count),
                workspace.numbers("mass", Element.DOUBLE, count),
                workspace.numbers("thickness", Element.REAL, count),
                workspace.integers("present", count),
                Optional.empty());
        copies = made;
        lend();
        return made;
    }

    @Override
    public void lend() {
        Carriers carriers = Objects.requireNonNull(copies);
        List.of(carriers.position(), carriers.mass(), carriers.thickness(), carriers.present())
                .forEach(store -> store.reserve(floes.size()));
        for (Body floe : floes) {
            carriers.position().set(floe.id, floe.position);
            carriers.mass().set(floe.id, floe.mass);
            carriers.thickness().set(floe.id, floe.thickness);
            carriers.present().set(floe.id, floe.presence());
        }
    }

    @Override
    public void takeBack() {
        Carriers carriers = Objects.requireNonNull(copies);
        for (Body floe : floes) {
            floe.mass = carriers.mass().get(floe.id);
            floe.thickness = carriers.thickness().get(floe.id);
            floe.present = carriers.present().get(floe.id) != 0;
        }
    }

    @Override
    public IntFunction<Vector> velocities() {
        return id -> floes.get(id).velocity;
    }

    @Override
    public Map<String, Double> hostSeconds() {
        return stopwatch.seconds();
    }

    /** Short lists stay on one thread, where they are done before another could start. */
    private static <T> void inParallel(List<T> items, Consumer<T> work) {
        (items.size() < 200 ? items.stream() : items.parallelStream()).forEach(work);
    }
}
