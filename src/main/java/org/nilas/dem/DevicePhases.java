package org.nilas.dem;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.device.Bindings;
import org.nilas.device.Buffer;
import org.nilas.device.Device;
import org.nilas.device.Element;
import org.nilas.device.KernelSource;
import org.nilas.device.Program;
import org.nilas.forcing.FlowWindow;
import org.nilas.geometry.Vector;
import org.nilas.neighbors.DeviceArrays;
import org.nilas.neighbors.DeviceCellList;
import org.nilas.thermo.Carriers;
import org.nilas.twin.Numbers;
import org.nilas.twin.Workspace;

/** The phases as launches of the kernels in kernels/dem. The buffers last until the device is closed. */
final class DevicePhases implements Phases {
    private static final Map<String, Phase> PHASE_OF_KERNEL = Map.of(
            "measureOverlaps",
            Phase.OVERLAPS,
            "pushPairs",
            Phase.CONTACTS,
            "moveFloes",
            Phase.MOTION,
            "planCuts",
            Phase.RIDGING,
            "cutFloes",
            Phase.RIDGING,
            "widenWindows",
            Phase.RIDGING,
            "settlePairs",
            Phase.RIDGING,
            "packHalo",
            Phase.HALO,
            "unpackHalo",
            Phase.HALO);

    private static final int CUT_VECTORS = 2;

    private final Device device;
    private final Scene scene;
    private final boolean joined;
    private final Bindings bindings = new Bindings();
    private final DeviceLinks links;
    private final DeviceArrays arrays;
    private final DeviceCellList cellList;
    private final Program program;
    private final Buffer status;
    private DeviceBodies bodies;
    private int floes;
    private int pairCount;
    private int partPairCount;
    private int[] sent = {};
    private int[] ghosts = {};

    DevicePhases(Device device, Scene scene) {
        this.device = device;
        this.scene = scene;
        joined = scene.parameters().bonds().isPresent();
        bodies = new DeviceBodies(device, List.of(), bindings);
        links = new DeviceLinks(device, bindings, joined);
        arrays = new DeviceArrays(device);
        cellList = new DeviceCellList(device, arrays, scene.cells(), scene.bodiesOnARank(), bindings);
        program = new Program(device, KernelSource.load("dem/dem.cl", DemConstants.of(scene)));
        status = bindings.allocate("status", device, Element.INT, Status.Word.values().length)
                .write(Status.cleared());
        List.of("surface", "windBefore", "windAfter", "currentBefore", "currentAfter", "slopeBefore", "slopeAfter")
                .forEach(name -> bindings.allocate(
                        name, device, Element.REAL2, scene.environment().grid().nodes()));
        bindings.buffer("surface").write(scene.environment().surface());
    }

    Bindings bindings() {
        return bindings;
    }

    DeviceBodies bodies() {
        return bodies;
    }

    int curveBits() {
        return cellList.curveBits();
    }

    @Override
    public void load(List<FloeRecord> records, Patch patch, Halo halo) {
        loadBodies(records, halo);
        listPairs();
        // Until the first push, a new list holds whatever the buffers did.
        List.of("pairForce", "pairTorque", "pairBurden", "records")
                .forEach(name -> bindings.buffer(name).clear());
        if (records.stream().anyMatch(floe -> !floe.memories().isEmpty())) {
            DeviceMemories memories = memories();
            int[] slots = bodies.slots(floes);
            IntStream.range(0, floes)
                    .parallel()
                    .forEach(floe -> records.get(floe)
                            .memories()
                            .forEach(memory -> memories.set(slots[floe], memory.with(patch.here(memory.partner())))));
            memories.writeBack();
        }
    }

    /** Leaves no pairs, and none to take a history from. */
    void loadBodies(List<FloeRecord> records, Halo halo) {
        floes = records.size();
        bodies = new DeviceBodies(
                device,
                Stream.concat(records.stream().map(FloeRecord::body), scene.fixedBodies(floes))
                        .toList(),
                bindings.with("floes", floes));
        links.forget(floes);
        bindings.allocate("travel", device, Element.DOUBLE, floes);
        bindings.allocate("cuts", device, Element.REAL2, CUT_VECTORS * floes);
        List.of("seenVelocity", "seenForce", "seenSpinAndTorque")
                .forEach(name -> bindings.allocate(name, device, Element.DOUBLE2, floes));
        setHalo(halo.allSent(), halo.allReceived());
    }

    /** By the floes' numbers. */
    void setHalo(int[] sentFloes, int[] ghostFloes) {
        sent = sentFloes;
        ghosts = ghostFloes;
        bindings.allocate(
                "halo", device, Element.DOUBLE, Halo.Kind.MOTION.width * Math.max(sent.length, ghosts.length));
        findHaloSlots();
    }

    private void findHaloSlots() {
        int[] slots = sent.length + ghosts.length > 0 ? bodies.slots(floes) : sent;
        bindings.allocate("sentSlots", device, Element.INT, sent.length)
                .write(Arrays.stream(sent).map(floe -> slots[floe]).toArray());
        bindings.allocate("ghostSlots", device, Element.INT, ghosts.length)
                .write(Arrays.stream(ghosts).map(floe -> slots[floe]).toArray());
    }

    DeviceMemories memories() {
        return new DeviceMemories(bindings, floes, joined);
    }

    @Override
    public IntFunction<FloeRecord> records() {
        IntFunction<Body> read = bodies.read(floes);
        int[] slots = bodies.slots(floes);
        DeviceMemories memories = memories();
        return floe -> {
            List<FloeRecord.Memory> own =
                    memories.entries(slots[floe]).mapToObj(memories::get).toList();
            return new FloeRecord(floe, read.apply(slots[floe]), 1 + own.size(), own, List.of(), new double[0]);
        };
    }

    @Override
    public int pairCount() {
        return pairCount;
    }

    @Override
    public long deviceBytes() {
        return bindings.bytes();
    }

    @Override
    public double greatestTravel() {
        return Arrays.stream(bindings.buffer("travel").readDoubles(0, floes))
                .max()
                .orElse(0);
    }

    @Override
    public double[] packHalo(Halo.Kind kind) {
        program.launch("packHalo", sent.length, bindings.with("haloKind", kind.ordinal()));
        return bindings.buffer("halo").readDoubles(0, kind.width * sent.length);
    }

    @Override
    public void unpackHalo(Halo.Kind kind, double[] values, double time) {
        bindings.buffer("halo").write(values);
        program.launch(
                "unpackHalo",
                ghosts.length,
                bindings.with("haloKind", kind.ordinal()).with("driftTime", time));
    }

    @Override
    public void listPairs() {
        listCells();
        findPairs();
    }

    void listCells() {
        cellList.sortAlongCurve(floes, bodies.movable());
        cellList.build(bodies.count());
        if (sent.length + ghosts.length > 0) {
            findHaloSlots();
        }
    }

    /** Pairs are counted before they are listed, so the buffers grow in time and no list can overflow. */
    void findPairs() {
        links.retire();
        program.launch("findPairs", floes, bindings.with("listing", 0));
        pairCount = arrays.countsToStarts(bindings.buffer("pairStart"), floes);
        links.reserve(pairCount);
        program.launch("findPairs", floes, bindings.with("listing", 1).with("pairCount", pairCount));
        arrays.countsToStarts(bindings.buffer("incomingStart"), floes);
        bindings.buffer("incomingCursor").copyFrom(bindings.buffer("incomingStart"), floes);
        program.launch("listIncoming", pairCount, bindings);
        program.launch("sortIncoming", floes, bindings);
        program.launch("carryHistory", pairCount, bindings);

        program.launch("findPartPairs", pairCount, bindings.with("listing", 0));
        partPairCount = arrays.countsToStarts(bindings.buffer("partPairStart"), pairCount);
        links.reserveParts(partPairCount);
        program.launch("findPartPairs", pairCount, bindings.with("listing", 1));
        program.launch("findWindows", partPairCount, bindings);
        bindings.buffer("travel").clear();
    }

    void measureOverlaps(double gap) {
        program.launchInLanes("measureOverlaps", partPairCount, bindings.with("gap", gap));
    }

    @Override
    public void freezeTouching() {
        measureOverlaps(scene.parameters().bonds().orElseThrow().gap());
        freezeOverlaps();
    }

    void freezeOverlaps() {
        program.launch("freezeTouching", pairCount, bindings);
    }

    @Override
    public void pushPairs(double elapsed, boolean recording) {
        measureOverlaps(0);
        pushOverlaps(elapsed, recording);
    }

    /** Runs even with no pairs, since it is also what halts the queue. */
    void pushOverlaps(double elapsed, boolean recording) {
        program.launch(
                "pushPairs",
                Math.max(1, pairCount),
                bindings.with("elapsed", elapsed).with("recording", recording ? 1 : 0));
    }

    @Override
    public void moveFloes(Kick kick, double driftTime) {
        program.launchInLanes("moveFloes", floes, with(kick).with("driftTime", driftTime));
    }

    @Override
    public void ridge(Runnable sharePlans) {
        planCuts();
        sharePlans.run();
        cutFloes();
        measureOverlaps(0);
        settlePairs();
    }

    void planCuts() {
        program.launch("planCuts", floes, bindings);
    }

    void cutFloes() {
        program.launch("cutFloes", floes, bindings);
        program.launch("widenWindows", partPairCount, bindings);
    }

    void settlePairs() {
        program.launch("settlePairs", pairCount, bindings);
    }

    @Override
    public void warmUp() {
        with(new Kick(0, 0, 0)).with("driftTime", 0.0).with("haloKind", 0);
        Stream.of("moveFloes", "planCuts", "cutFloes", "widenWindows", "settlePairs", "packHalo", "unpackHalo")
                .filter(kernel -> scene.world().size() > 1 || !kernel.endsWith("Halo"))
                .forEach(kernel -> program.warmUp(kernel, bindings));
    }

    @Override
    public void loadForcing(String name, FlowWindow window) {
        bindings.buffer(name + "Before").write(window.before());
        bindings.buffer(name + "After").write(window.after());
    }

    Status peekStatus() {
        return new Status(status.readInts(0, Status.Word.values().length));
    }

    @Override
    public Status takeStatus() {
        Status taken = peekStatus();
        status.write(Status.cleared());
        return taken;
    }

    @Override
    public Observation observe(Kick kick) {
        program.launchInLanes("observeFloes", floes, with(kick));
        return new DeviceObservation(bindings, bodies, floes, pairCount, joined);
    }

    @Override
    public Carriers carriers(Workspace workspace) {
        Function<String, Numbers> numbers = name -> workspace.adoptNumbers(bindings.buffer(name), floes);
        return new Carriers(
                numbers.apply("position"),
                numbers.apply("mass"),
                numbers.apply("thickness"),
                workspace.adoptIntegers(bindings.buffer("present"), floes),
                Optional.of(workspace.adoptIntegers(bindings.buffer("id"), floes)));
    }

    @Override
    public IntFunction<Vector> velocities() {
        double[] values = bindings.buffer("velocity").readDoubles(0, floes);
        return slot -> Vector.at(values, slot);
    }

    static String phaseOf(String kernel) {
        return kernel.equals("observeFloes")
                ? Workspace.OBSERVING
                : PHASE_OF_KERNEL.getOrDefault(kernel, Phase.NEIGHBORS).label();
    }

    private Bindings with(Kick kick) {
        return bindings.with("kickTime", kick.time())
                .with("windFraction", kick.windFraction())
                .with("currentFraction", kick.currentFraction());
    }
}
