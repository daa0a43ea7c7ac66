package org.nilas.dem;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.nilas.compute.Audit;
import org.nilas.forcing.Forcing;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Vector;
import org.nilas.parallel.Packer;

/**
 * Checks the kernels that do physics. Each method repeats a kernel with the reference on {@code expected}, which is the
 * device's own state from before it, and compares the result with {@code actual}, the device's state from after.
 */
final class PhysicsAudit {
    /** Where a field is all but zero, as in a pack at rest, it is judged against what this strain would make. */
    private static final double SMALL_STRAIN = 1e-3;

    private static final double SMALL_SPEED = 1e-3;

    private final DemSetup scene;
    private final Audit audit;
    private final Motion motion;
    private final ContactLaw contacts;
    private final @Nullable JointLaw joints;
    private final double size;
    private final double smallDepth;
    private final double smallForce;

    PhysicsAudit(DemSetup scene, Forcing forcing, Audit audit) {
        this.scene = scene;
        this.audit = audit;
        motion = new Motion(scene, forcing);
        contacts = new ContactLaw(scene.parameters());
        joints = JointLaw.of(scene).orElse(null);
        size = scene.typicalSize();
        smallDepth = SMALL_STRAIN * size;
        double thickness =
                scene.floes().stream().mapToDouble(Floe::thickness).average().orElseThrow();
        smallForce = SMALL_STRAIN
                * size
                * thickness
                * (joints == null ? scene.parameters().stiffness() * size : joints.normalModulus());
    }

    /** Things of one kind from both sides, in the same order. */
    private final class Sides<T> {
        private final String kernel;
        private final List<T> expected;
        private final List<T> actual;
        private final ToIntFunction<T> id;

        Sides(String kernel, List<T> expected, List<T> actual, ToIntFunction<T> id) {
            this.kernel = kernel;
            this.expected = expected;
            this.actual = actual;
            this.id = id;
        }

        Sides<T> vector(String field, double leastScale, Function<T, Vector> value) {
            audit.compare(
                    kernel,
                    field,
                    leastScale,
                    tally -> IntStream.range(0, expected.size())
                            .forEach(index -> tally.add(
                                    id.applyAsInt(expected.get(index)),
                                    value.apply(expected.get(index)),
                                    value.apply(actual.get(index)))));
            return this;
        }

        Sides<T> number(String field, double leastScale, ToDoubleFunction<T> value) {
            return vector(field, leastScale, item -> new Vector(value.applyAsDouble(item), 0));
        }
    }

    private Sides<Pair> pairs(String kernel, DeviceMirror expected, DeviceMirror actual) {
        return new Sides<>(kernel, expected.pairs(), actual.pairs(), pair -> pair.first.id);
    }

    private Sides<Body> floes(String kernel, DeviceMirror expected, DeviceMirror actual) {
        return new Sides<>(kernel, expected.floes(), actual.floes(), floe -> floe.id);
    }

    /** Where edges lie along each other rounding decides the face, but not the face times the area, which is the force. */
    void checkOverlaps(DeviceMirror expected, DeviceMirror actual, double gap) {
        expected.pairs().forEach(pair -> pair.measure(gap));
        double smallArea = 10 * smallDepth * size;
        pairs("pushPairs", expected, actual)
                .number("area", smallArea, pair -> pair.overlap.area())
                .vector(
                        "area * face",
                        smallArea * size,
                        pair -> pair.overlap.face().times(pair.overlap.area()))
                .number("area * turning", smallArea * size * size, pair -> pair.overlap.turning() * pair.overlap.area())
                .vector(
                        "area * point",
                        smallArea * size,
                        pair -> pair.overlap.area() > 0
                                ? pair.overlap.point().times(pair.overlap.area())
                                : Vector.ZERO);
    }

    /** Each value is set against its own size. */
    void checkTraits(String kernel, DeviceMirror state, IntFunction<double[]> traits) {
        audit.compare(
                kernel,
                "traits",
                1,
                tally -> IntStream.range(0, scene.count()).forEach(slot -> {
                    Body floe = state.inSlot(slot);
                    double[] expected = new Packer()
                            .add(floe.position, floe.velocity, floe.heading)
                            .add(floe.spin, floe.present ? floe.size : 0)
                            .add(floe.shift)
                            .add(floe.thickness, floe.travel)
                            .toArray();
                    IntStream.range(0, expected.length).forEach(part -> {
                        double unit = Math.max(Math.abs(expected[part]), Float.MIN_NORMAL);
                        tally.add(floe.id, expected[part] / unit, traits.apply(slot)[part] / unit);
                    });
                }));
    }

    void checkFreezing(DeviceMirror expected, DeviceMirror actual) {
        expected.pairs().forEach(pair -> pair.freezeTouching(Objects.requireNonNull(joints)));
        compareJoints(pairs("freezeTouching", expected, actual));
    }

    private void compareJoints(Sides<Pair> sides) {
        if (joints != null) {
            Function<Pair, Joint> joint = pair -> Objects.requireNonNull(pair.joint);
            sides.vector(
                            "ends holding",
                            1,
                            joint.andThen(state -> new Vector(state.holding[0] ? 1 : 0, state.holding[1] ? 1 : 0)))
                    .number("span", size, pair -> joint.apply(pair).span)
                    .number("quiet", 1, pair -> joint.apply(pair).quiet)
                    .vector("first end", size, joint.andThen(state -> state.firstEnd[0]))
                    .vector(
                            "second end",
                            size,
                            pair -> joint.apply(pair)
                                    .secondEnd[1]
                                    .minus(
                                            pair.second.fixed && joint.apply(pair).span > 0
                                                    ? pair.first.position
                                                    : Vector.ZERO));
        }
    }

    void checkPushes(DeviceMirror expected, DeviceMirror actual, double elapsed) {
        expected.pairs().forEach(pair -> pair.pushPair(contacts, joints, elapsed, new Status()));
        double smallRidge = scene.parameters().law() == DemParameters.Law.HOPKINS
                ? scene.parameters().ridges().strength()
                : smallDepth;
        compareJoints(pairs("pushPairs", expected, actual)
                .vector("force", smallForce, pair -> pair.push.force())
                .vector(
                        "torque",
                        smallForce * size,
                        pair -> new Vector(pair.push.firstTorque(), pair.second.fixed ? 0 : pair.push.secondTorque()))
                .number("burden", 1, pair -> pair.first.present ? pair.push.burden() / pair.first.mass : 0)
                .number("energy", smallForce * smallDepth, pair -> pair.push.energy())
                .number("slip", Math.sqrt(smallForce * smallDepth), pair -> pair.history.slip)
                .number("rest depth", smallDepth, pair -> pair.history.rest)
                .number("ridge", smallRidge, pair -> pair.history.ridge));
    }

    void checkMotion(DeviceMirror expected, DeviceMirror actual, Kick kick, double driftTime) {
        List<Vector> starts = expected.floes().stream().map(Body::position).toList();
        expected.floes().stream()
                .filter(floe -> floe.present)
                .forEach(floe -> motion.moveFloe(floe, kick, driftTime, new Status()));
        floes("moveFloes", expected, actual)
                .vector("velocity", SMALL_SPEED, floe -> floe.velocity)
                .number("spin", SMALL_SPEED / size, floe -> floe.spin)
                .number("angle", SMALL_STRAIN, floe -> floe.angle)
                .vector("heading", 1, floe -> floe.heading)
                .number("travel", scene.skin(), floe -> floe.travel)
                .number("present", 1, floe -> floe.present ? 1 : 0);
        audit.compare(
                "moveFloes",
                "displacement",
                SMALL_SPEED * driftTime,
                tally -> expected.floes().forEach(floe -> {
                    Vector start =
                            floe.position.minus(scene.domain().nearestImage(floe.position.minus(starts.get(floe.id))));
                    tally.addMove(floe.id, start, floe.position, actual.floes().get(floe.id).position);
                }));
    }

    void checkObservation(DeviceMirror state, IntFunction<Observation.FloeState> seen, Kick kick) {
        List<Body> present = state.floes().stream().filter(floe -> floe.present).toList();
        List<Observation.FloeState> expected =
                present.stream().map(floe -> motion.observe(floe, kick)).toList();
        IdentityHashMap<Observation.FloeState, Integer> ids = new IdentityHashMap<>();
        expected.forEach(floe -> ids.put(floe, present.get(ids.size()).id));
        new Sides<>(
                        "observeFloes",
                        expected,
                        present.stream().map(floe -> seen.apply(floe.id)).toList(),
                        floe -> ids.getOrDefault(floe, -1))
                .vector("velocity", SMALL_SPEED, Observation.FloeState::velocity)
                .number("spin", SMALL_SPEED / size, Observation.FloeState::spin)
                .vector("force", smallForce, Observation.FloeState::force)
                .number("torque", smallForce * size, Observation.FloeState::torque);
    }

    /** The cuts are by floe id. */
    void checkPlan(DeviceMirror state, List<Ridging.Cut> cuts) {
        List<Ridging.Cut> planned = state.floes().stream().map(Ridging::planCut).toList();
        audit.compare(
                "planCuts",
                "line",
                size,
                tally -> state.floes().forEach(floe -> {
                    tally.add(
                            floe.id,
                            planned.get(floe.id).point(),
                            cuts.get(floe.id).point());
                    tally.add(
                            floe.id,
                            planned.get(floe.id).normal(),
                            cuts.get(floe.id).normal());
                }));
    }

    void checkCuts(DeviceMirror expected, DeviceMirror actual, List<Ridging.Cut> cuts) {
        List<Body> cut = expected.floes().stream()
                .filter(floe -> !cuts.get(floe.id).isNone())
                .toList();
        List<Vector> starts = expected.floes().stream().map(Body::position).toList();
        cut.forEach(floe -> Ridging.cutFloe(floe, cuts.get(floe.id), scene.domain()));
        new Sides<>(
                        "cutFloes",
                        cut,
                        cut.stream().map(floe -> actual.floes().get(floe.id)).toList(),
                        floe -> floe.id)
                .number(
                        "outline",
                        size,
                        floe -> floe.parts.stream()
                                .mapToDouble(ConvexPolygon::perimeter)
                                .sum())
                .number("size", size, floe -> floe.size)
                .number("radius", size, floe -> floe.radius)
                .number("thickness", 0, floe -> floe.thickness)
                .number("spin", SMALL_SPEED / size, floe -> floe.spin)
                .vector("first arm", size, floe -> floe.firstArm)
                .vector("second arm", size, floe -> floe.secondArm)
                .vector("shift", size, floe -> floe.shift);
        audit.compare(
                "cutFloes",
                "displacement",
                size,
                tally -> cut.forEach(floe -> tally.addMove(
                        floe.id,
                        starts.get(floe.id),
                        floe.position,
                        actual.floes().get(floe.id).position)));
        audit.compareExactly(
                "widenWindows",
                "edges",
                tally -> actual.pairs()
                        .forEach(pair -> pair.partPairs.forEach(parts -> {
                            List<Body> sides = List.of(pair.first, parts.other());
                            IntStream.range(0, 2)
                                    .filter(side -> !Ridging.cutOf(sides.get(side), cuts)
                                            .isNone())
                                    .forEach(side -> tally.require(
                                            sides.get(side).id,
                                            actual.windowsOf(parts)[side]
                                                    == (1
                                                                    << sides.get(side)
                                                                            .parts
                                                                            .get(
                                                                                    side == 0
                                                                                            ? parts.ownPart()
                                                                                            : parts.otherPart())
                                                                            .size())
                                                            - 1));
                        })));
    }

    /** The cuts are in the floes' first axes. */
    void checkSettling(DeviceMirror expected, DeviceMirror actual, List<Ridging.Cut> cuts) {
        expected.pairs().forEach(pair -> Ridging.settlePair(pair, cuts));
        compareJoints(
                pairs("settlePairs", expected, actual).number("rest depth", smallDepth, pair -> pair.history.rest));
    }
}
