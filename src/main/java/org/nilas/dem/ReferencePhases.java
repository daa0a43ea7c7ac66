package org.nilas.dem;

import java.util.function.IntFunction;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nilas.forcing.FlowWindow;
import org.nilas.geometry.Vector;
import org.nilas.model.Stopwatch;
import org.nilas.neighbors.ReferenceCellList;

/** The phases in plain Java, in double precision and on all cores. */
final class ReferencePhases implements Phases {
    private final Scene scene;
    private final List<Body> bodies;
    private final List<Body> floes;
    private final ContactLaw contacts;
    private final @Nullable JointLaw joints;
    private final Motion motion;
    private final Stopwatch stopwatch = new Stopwatch();
    private List<Pair> pairs = List.of();
    private Status status = new Status();

    ReferencePhases(Scene scene, Forcing forcing) {
        this.scene = scene;
        bodies = IntStream.range(0, scene.bodies())
                .parallel()
                .mapToObj(scene::body)
                .toList();
        floes = bodies.subList(0, scene.floes().size());
        contacts = new ContactLaw(scene.parameters());
        joints = JointLaw.of(scene).orElse(null);
        motion = new Motion(scene, forcing);
    }

    @Override
    public void listPairs() {
        stopwatch.time(Phase.NEIGHBORS.label(), () -> {
            ReferenceCellList<Body> cellList = new ReferenceCellList<>(
                    scene.cells(), bodies.stream().filter(body -> body.present).toList());
            inParallel(floes, floe -> {
                floe.owned = floe.present && scene.parameters().contacts() ? findPairs(floe, cellList) : List.of();
                floe.incoming = new ArrayList<>();
                floe.travel = 0;
            });
            pairs = floes.stream().flatMap(floe -> floe.owned.stream()).toList();
            pairs.stream()
                    .filter(pair -> !pair.second.fixed)
                    .forEach(pair -> pair.second.incoming.add(pair));
        });
    }

    private List<Pair> findPairs(Body floe, ReferenceCellList<Body> cellList) {
        return cellList.near(floe).stream()
                .filter(other -> other.id > floe.id && mayTouch(floe, other))
                .sorted(Comparator.comparingInt(other -> other.id))
                .collect(Collectors.groupingBy(other -> other.owner, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(pieces -> carryHistory(floe, pieces))
                .toList();
    }

    private boolean mayTouch(Body a, Body b) {
        Vector offset = scene.domain().nearestImage(a.position.minus(b.position));
        double reach = a.radius + b.radius + scene.skin();
        return offset.dot(offset) <= reach * reach && Gjk.mayBeWithin(new Gjk.Hull(a.parts, a.heading), new Gjk.Hull(b.parts, b.heading), offset, scene.skin());
    }

    private List<Overlap.PartPair> findPartPairs(Body a, List<Body> pieces) {
        List<Overlap.PartPair> found = new ArrayList<>(1);
        for (Body b : pieces) {
            Vector offset = scene.domain().nearestImage(a.position.minus(b.position));
            for (int own = 0; own < a.parts.size(); own++) {
                for (int other = 0; other < b.parts.size(); other++) {
                    if (a.parts.size() * b.parts.size() == 1 || Gjk.mayBeWithin(onlyPart(a, own), onlyPart(b, other), offset, scene.skin())) {
                        found.add(new Overlap.PartPair(own, b, other));
                    }
                }
            }
        }
        return List.copyOf(found);
    }

    private static Gjk.Hull onlyPart(Body body, int part) {
        return new Gjk.Hull(List.of(body.parts.get(part)), body.heading);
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
 pair.partPairs = findPartPairs(floe, pieces);
        return pair;
    }

    @Override
    public void freezeTouching() {
        inParallel(pairs, pair -> pair.freezeTouching(Objects.requireNonNull(joints)));
    }

    @Override
    public void pushPairs(double elapsed, boolean recording) {
        if (!status.isStale() && status.fault().isEmpty()) {
            stopwatch.time(
                    Phase.CONTACTS.label(),
                    () -> inParallel(pairs, pair -> pair.pushPair(contacts, joints, elapsed, status)));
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
                    if (floe.present) {
                        motion.moveFloe(floe, kick, driftTime, status);
                    }
                }));
    }

    @Override
    public void ridge() {
        stopwatch.time(Phase.RIDGING.label(), () -> {
            Ridging.Cut[] cuts = floes.parallelStream().map(Ridging::planCut).toArray(Ridging.Cut[]::new);
            inParallel(floes, floe -> cuts[floe.id] = Ridging.cutFloe(floe, cuts[floe.id], scene.domain()));
            inParallel(
                    pairs,
                    pair -> Ridging.settlePair(
                            pair,
                            cuts[pair.first.id],
                            pair.second.fixed ? Ridging.Cut.NONE : cuts[pair.second.id]));
        });
    }

    @Override
    public void loadForcing(FlowWindow window) {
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
 return this::floe;
}

@Override
 public IntFunction<List<Link>> links() {
 return this::ownedLinks;
}

 private FloeState floe(int id) {
                Body floe = floes.get(id);
                Motion.Load load = Motion.gather(floe);
                Motion.Velocities seen = motion.kick(floe, load, kick);
                return new FloeState(
                        floe.present,
                        floe.position,
                        floe.angle,
                        seen.velocity(),
                        seen.spin(),
                        load.force(),
                        load.torque(),
                        floe.thickness,
                        floe.gyration(),
                        floe.shift,
                        floe.outline());
            }

            private List<Link> ownedLinks(int id) {
                return floes.get(id).owned.stream()
                        .filter(pair -> pair.push.kind() != Push.Kind.NONE)
                        .map(pair -> new Link(
                                id,
                                pair.second.owner,
                                pair.push,
                                Optional.ofNullable(pair.joint)
                                        .filter(joint -> joint.span > 0)
                                        .map(joint -> new Ends(
                                                joint.firstEnd[0],
                                                joint.firstEnd[1],
                                                joint.secondEnd[0],
                                                joint.secondEnd[1]))))
                        .toList();
            }
        };
    }

    @Override
    public Map<String, Double> seconds() {
        return stopwatch.seconds();
    }

    /** Short lists stay on one thread, where they are done before another could start. */
    private static <T> void inParallel(List<T> items, Consumer<T> work) {
        (items.size() < 200 ? items.stream() : items.parallelStream()).forEach(work);
    }
}
