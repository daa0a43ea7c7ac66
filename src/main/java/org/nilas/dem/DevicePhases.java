package org.nilas.dem;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.compute.RealArray;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Bindings;
import org.nilas.compute.device.Buffer;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Element;
import org.nilas.compute.device.KernelSource;
import org.nilas.compute.device.Program;
import org.nilas.forcing.FlowWindow;
import org.nilas.geometry.Vector;
import org.nilas.model.Work;
import org.nilas.neighbors.DeviceArrays;
import org.nilas.neighbors.DeviceCellList;
import org.nilas.physics.thermo.Carriers;

/** The phases as launches of the kernels in kernels/dem. The buffers last until the device is closed. */
final class DevicePhases implements Phases {
    private static final Map<String, Phase> PHASE_OF_KERNEL = Map.of(
            "describeBodies",
            Phase.CONTACTS,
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

    /** A CPU's work-items each take as many pairs as still leave this many of them. */
    private static final int FEWEST_SHARES = 256;

    /** What pushPairs is launched for. */
    enum Task {
        PUSH,
        RECORD,
        MEASURE
    }

    private final Device device;
    private final DemSetup scene;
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

    /** Whether the traits are those of the bodies. A move and the halo keep them so, and any other change to a body must clear this. */
    private boolean described;

    private int[] sent = {};
    private int[] ghosts = {};

    DevicePhases(Device device, DemSetup scene) {
        this.device = device;
        this.scene = scene;
        joined = scene.parameters().bonds().isPresent();
        bodies = new DeviceBodies(device, List.of(), bindings);
        links = new DeviceLinks(device, bindings, joined);
        arrays = new DeviceArrays(device);
        cellList = new DeviceCellList(device, arrays, scene.cells(), scene.bodiesOnARank(), bindings);
        program = new Program(device, KernelSource.load("dem/dem.cl", DemConstants.of(scene, device.lanes())));
        status = bindings.allocate("status", device, Element.INT, Status.Word.values().length)
                .write(Status.cleared());
        List.of("surface", "windBefore", "windAfter", "currentBefore", "currentAfter", "slopeBefore", "slopeAfter")
                .forEach(name -> bindings.allocate(
                        name, device, Element.REAL2, scene.environment().grid().nodes()));
        bindings.buffer("surface").write(scene.environment().surface());
    }

    /** The most pairs that a work-item takes. With many, it finds enough that are awake to fill its lanes. */
    static int largestShare(int lanes) {
        return lanes == 1 ? 1 : 32 * lanes;
    }

    /** By slot, the numbers of a floe's traits. */
    IntFunction<double[]> readTraits() {
        return DeviceTraits.read(bindings.buffer("traits"), device.precision(), floes);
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
        List.of("loads", "records").forEach(name -> bindings.buffer(name).clear());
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
        pairCount = 0;
        bindings.allocate("travel", device, Element.DOUBLE, bodies.count());
        bindings.allocate(
                "traits",
                device,
                Element.INT,
                Math.multiplyExact(DeviceTraits.words(device.precision()), device.inWholeLanes(bodies.count())));
        bindings.allocate("cuts", device, Element.REAL2, CUT_VECTORS * floes);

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
    public Map<String, Work> work() {
        return DeviceWork.of(bindings, floes, pairCount);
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
        described = false;
        links.retire(pairCount);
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
        links.reserveParts(pairCount, partPairCount);
        program.launch("findPartPairs", pairCount, bindings.with("listing", 1));
        program.launch("findWindows", partPairCount, bindings);
        bindings.buffer("travel").clear();
    }

    void measureOverlaps(double gap) {
        launchPairs(Task.MEASURE, gap, 0);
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
        launchPairs(recording ? Task.RECORD : Task.PUSH, 0, elapsed);
    }

    /** It runs even with no pairs, since it is also what halts the queue. */
    private void launchPairs(Task task, double gap, double elapsed) {
        int share = Math.min(largestShare(device.lanes()), device.inWholeLanes(1 + pairCount / FEWEST_SHARES));
        if (!described) {
            program.launch("describeBodies", bodies.count(), bindings);
            described = true;
        }
        program.launch(
                "pushPairs",
                1 + pairCount / share,
                bindings.with("share", share)
                        .with("task", task.ordinal())
                        .with("gap", gap)
                        .with("elapsed", elapsed));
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
        described = false;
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
        int stride = device.inWholeLanes(floes);
        bindings.buffer("seen").reserve(DeviceObservation.SEEN_VECTORS * stride);
        program.launchInLanes("observeFloes", floes, with(kick).with("stride", stride));
        return new DeviceObservation(bindings, bodies, floes, pairCount, joined, stride);
    }

    @Override
    public Carriers carriers(Workspace workspace) {
        Function<String, RealArray> numbers = name -> workspace.adoptNumbers(bindings.buffer(name), floes);
        return new Carriers(
                numbers.apply("position"),
                numbers.apply("mass"),
                numbers.apply("thickness"),
                workspace.adoptIntegers(bindings.buffer("present"), floes),
                Optional.of(workspace.adoptIntegers(bindings.buffer("id"), floes)));
    }

    @Override
    public void takeBack() {
        described = false;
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
