package org.nilas.dem;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.compute.Audit;
import org.nilas.compute.Workspace;
import org.nilas.forcing.FlowWindow;
import org.nilas.forcing.Forcing;
import org.nilas.geometry.Vector;
import org.nilas.physics.thermo.Carriers;

/** A device's phases, with every kernel checked against the reference while an audit is active. */
final class AuditedPhases implements Phases {
    private final DemSetup scene;
    private final DevicePhases device;
    private final Audit audit;
    private final ListingAudit listing;
    private final PhysicsAudit physics;

    AuditedPhases(DemSetup scene, Forcing forcing, DevicePhases device, Audit audit) {
        this.scene = scene;
        this.device = device;
        this.audit = audit;
        listing = new ListingAudit(scene, audit);
        physics = new PhysicsAudit(scene, forcing, audit);
    }

    private DeviceMirror mirror() {
        return new DeviceMirror(scene, device, true);
    }

    /** Runs a kernel, and has it checked from the states before and after. */
    private void checked(Runnable kernel, BiConsumer<DeviceMirror, DeviceMirror> check) {
        DeviceMirror before = mirror();
        kernel.run();
        check.accept(before, mirror());
    }

    /** An audited run has one rank and starts afresh, so its pairs have nothing to remember. */
    @Override
    public void load(List<FloeRecord> records, Patch patch, Halo halo) {
        device.loadBodies(records, halo);
        listPairs();
    }

    @Override
    public IntFunction<FloeRecord> records() {
        return device.records();
    }

    @Override
    public int pairCount() {
        return device.pairCount();
    }

    @Override
    public double greatestTravel() {
        return device.greatestTravel();
    }

    @Override
    public double[] packHalo(Halo.Kind kind) {
        return device.packHalo(kind);
    }

    @Override
    public void unpackHalo(Halo.Kind kind, double[] values, double time) {
        device.unpackHalo(kind, values, time);
    }

    /** With no other rank to hear from, each floe is sent its successor's numbers, and then its own again. */
    private void checkHalo(Halo.Kind kind) {
        List<Body> floes = mirror().floes();
        int[] chosen = floes.stream()
                .filter(floe -> floe.present)
                .mapToInt(floe -> floe.id)
                .toArray();
        Supplier<double[]> state = () -> {
            List<Ridging.Cut> cuts = cuts();
            return Halo.pack(kind, Arrays.stream(chosen).mapToObj(mirror().floes()::get), floe -> cuts.get(floe.id));
        };
        BiConsumer<String, List<double[]>> compare = (kernel, sides) -> audit.compareExactly(
                kernel,
                kind.name().toLowerCase(Locale.ROOT),
                tally -> IntStream.range(0, sides.get(0).length)
                        .forEach(index ->
                                tally.add(chosen[index / kind.width], sides.get(0)[index], sides.get(1)[index])));
        device.setHalo(chosen, chosen);
        double[] own = device.packHalo(kind);
        compare.accept("packHalo", List.of(state.get(), own));
        double[] others = IntStream.range(0, own.length)
                .mapToDouble(index -> own[(index + kind.width) % own.length])
                .toArray();
        device.unpackHalo(kind, others, 0);
        compare.accept("unpackHalo", List.of(others, state.get()));
        device.unpackHalo(kind, own, 0);
        device.setHalo(new int[0], new int[0]);
    }

    @Override
    public void listPairs() {
        if (!audit.isActive()) {
            device.listPairs();
            return;
        }
        DeviceMirror before = mirror();
        device.listCells();
        listing.checkCells(before, new DeviceMirror(scene, device, false), device.curveBits());
        device.findPairs();
        listing.checkPairs(before, mirror());
    }

    private void measureOverlaps(double gap) {
        checked(() -> device.measureOverlaps(gap), (before, after) -> physics.checkOverlaps(before, after, gap));
    }

    @Override
    public void freezeTouching() {
        measureOverlaps(scene.parameters().bonds().orElseThrow().gap());
        checked(device::freezeOverlaps, physics::checkFreezing);
    }

    /** Listing the pairs again changes no result, so an audited step always does, to check that too. */
    @Override
    public void pushPairs(double elapsed, boolean recording) {
        if (!audit.isActive() || device.peekStatus().isStale()) {
            device.pushPairs(elapsed, recording);
            return;
        }
        listPairs();
        measureOverlaps(0);
        checked(() -> device.pushPairs(elapsed, true), (before, after) -> {
            physics.checkTraits("describeBodies", after, device.readTraits());
            physics.checkPushes(before, after, elapsed);
            listing.checkClearances(after);
        });
    }

    @Override
    public void moveFloes(Kick kick, double driftTime) {
        if (!audit.isActive()) {
            device.moveFloes(kick, driftTime);
            return;
        }
        DeviceMirror start = mirror();
        IntFunction<Observation.FloeState> seen = device.observe(kick).floes();
        checked(
                () -> device.moveFloes(kick, driftTime),
                (before, after) -> physics.checkMotion(before, after, kick, driftTime));
        physics.checkTraits("moveFloes", mirror(), device.readTraits());
        physics.checkObservation(start, seen, kick);
    }

    @Override
    public void ridge(Runnable sharePlans) {
        if (!audit.isActive()) {
            device.ridge(sharePlans);
            return;
        }
        device.planCuts();
        List<Ridging.Cut> planned = cuts();
        physics.checkPlan(mirror(), planned);
        Stream.of(Halo.Kind.values()).forEach(this::checkHalo);
        checked(device::cutFloes, (before, after) -> physics.checkCuts(before, after, planned));
        measureOverlaps(0);
        checked(device::settlePairs, (before, after) -> physics.checkSettling(before, after, cuts()));
    }

    /** By floe id. */
    private List<Ridging.Cut> cuts() {
        int floes = scene.floes().size();
        int[] ids = device.bindings().buffer("id").readInts(0, floes);
        double[] lines = device.bindings().buffer("cuts").readDoubles(0, 2 * floes);
        Ridging.Cut[] cuts = new Ridging.Cut[floes];
        IntStream.range(0, floes)
                .forEach(slot ->
                        cuts[ids[slot]] = new Ridging.Cut(Vector.at(lines, 2 * slot), Vector.at(lines, 2 * slot + 1)));
        return List.of(cuts);
    }

    @Override
    public void loadForcing(String name, FlowWindow window) {
        device.loadForcing(name, window);
    }

    @Override
    public Carriers carriers(Workspace workspace) {
        return device.carriers(workspace);
    }

    @Override
    public void takeBack() {
        device.takeBack();
    }

    @Override
    public IntFunction<Vector> velocities() {
        return device.velocities();
    }

    @Override
    public Status takeStatus() {
        return device.takeStatus();
    }

    @Override
    public Observation observe(Kick kick) {
        return device.observe(kick);
    }
}
