package org.nilas.dem.structure;

import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.nilas.compute.Archive;
import org.nilas.compute.Field;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.RealArray;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.DemContext;
import org.nilas.dem.body.Phase;
import org.nilas.dem.body.Structure;
import org.nilas.dem.body.Track;
import org.nilas.dem.contact.Contacts;
import org.nilas.dem.neighbor.NeighborList;
import org.nilas.dem.neighbor.Pair;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;
import org.nilas.model.BodyLoad;
import org.nilas.model.Snapshot;
import org.nilas.model.Variable;
import org.nilas.parallel.Communicator;

/**
 * The load on each structure in every step. The device keeps those of a batch of steps as whole numbers, which add up to the same bits on
 * any number of ranks. Every rank must make the same calls. Kernel: kernels/dem/structure/structures.cl.
 */
public final class StructureLoads {
    private static final String STATE = "structure_loads";

    /** Force and torque. */
    private static final int PARTS = 3;

    /** A tally has the impulses of the parts, their values in the last step, the peak force, and the time that it covers. */
    private static final int LAST = PARTS;

    private static final int PEAK = 2 * PARTS;
    private static final int SECONDS = PEAK + 1;
    private static final int TALLY = SECONDS + 1;

    private final List<Structure> structures;
    private final Bodies bodies;
    private final NeighborList list;
    private final RealArray loads;
    private final Communicator world;
    private final RealArray sums;
    private final Scalar row;
    private final KernelPair sumStructureLoads;

    /** The start and length of the steps that the device holds, by their row. */
    private final double[] times;

    private final double[] lengths;
    private double[] tallies;

    /** The number of steps that are in the tallies. */
    private long tallied;

    /** {@link #tally} must be called after each multiple of {@code batch} steps. */
    public StructureLoads(
            List<Structure> structures,
            Bodies bodies,
            NeighborList list,
            Contacts contacts,
            Communicator world,
            int batch,
            Workspace workspace,
            KernelModule module) {
        this.structures = structures;
        this.bodies = bodies;
        this.list = list;
        this.world = world;
        loads = contacts.loads;
        times = new double[batch];
        lengths = new double[batch];
        tallies = new double[TALLY * structures.size()];
        sums = workspace.reals(
                Field.vector("structureLoads", Element.DOUBLE, "1", 1e9).with("torque", "1", 1e9),
                (long) batch * structures.size());
        row = workspace.scalar("loadRow");
        sumStructureLoads = module.pair("sumStructureLoads", Phase.CONTACTS.label(), this::sumStructureLoad)
                .withoutWarmUp();
    }

    /** N. */
    public static double forceUnit(DemContext context) {
        return 1e-9 * context.smallForce();
    }

    /** N m. */
    public static double torqueUnit(DemContext context) {
        return forceUnit(context) * context.typicalSize();
    }

    /** Queues the sum of the loads that act in a step, which starts at some time. */
    public void sum(long step, double time, double length) {
        row.set((double) (step % times.length));
        times[row.whole()] = time;
        lengths[row.whole()] = length;
        sumStructureLoads.run(structures.size());
    }

    private void sumStructureLoad(int index) {
        int slot = bodies.freeCount() + index;
        for (int part = 0; part < PARTS; part++) {
            double unit = part < 2 ? forceUnit(bodies.context) : torqueUnit(bodies.context);
            double sum = 0;
            for (Pair pair : list.pairsOf(slot)) {
                sum += pair.first().isGhost() ? 0 : Math.rint(loads.get(pair.row(), Contacts.LOAD_WIDTH + part) / unit);
            }
            sums.set(row.whole() * structures.size() + index, part, sum);
        }
    }

    /** Adds the steps up to some number to the tallies. */
    public void tally(long steps) {
        if (structures.isEmpty() || steps == tallied) {
            return;
        }
        int first = (int) (tallied % times.length);
        int count = structures.size();
        double[] all = world.sum(sums.read(first * count, (int) (steps - tallied) * count));
        for (int entry = 0; entry < all.length / PARTS; entry++) {
            int at = TALLY * (entry % count);
            double length = lengths[first + entry / count];
            double scale = bodies.context
                    .environment()
                    .scaleAt(fixOf(entry % count, times[first + entry / count]).position());
            for (int part = 0; part < PARTS; part++) {
                double unit =
                        part < 2 ? forceUnit(bodies.context) / scale : torqueUnit(bodies.context) / (scale * scale);
                tallies[at + LAST + part] = all[PARTS * entry + part] * unit;
                tallies[at + part] += tallies[at + LAST + part] * length;
            }
            tallies[at + PEAK] = Math.max(tallies[at + PEAK], Math.hypot(tallies[at + LAST], tallies[at + LAST + 1]));
            tallies[at + SECONDS] += length;
        }
        tallied = steps;
    }

    private Track.Fix fixOf(int index, double time) {
        Track.Fix fix = structures.get(index).track().at(time);
        return new Track.Fix(time, bodies.context.domain().wrap(fix.position()), fix.angle());
    }

    /** Returns the loads since the last call, and starts anew. */
    public List<BodyLoad> take(long steps, double time) {
        tally(steps);
        List<BodyLoad> taken = new ArrayList<>();
        for (int index = 0; index < structures.size(); index++) {
            int at = TALLY * index;
            double perSecond = tallies[at + SECONDS] > 0 ? 1 / tallies[at + SECONDS] : 0;
            Track.Fix fix = fixOf(index, time);
            taken.add(new BodyLoad(
                    structures.get(index).name(),
                    new Vector(tallies[at], tallies[at + 1]).times(perSecond),
                    tallies[at + 2] * perSecond,
                    tallies[at + PEAK],
                    fix.position(),
                    fix.angle()));
            Arrays.fill(tallies, at, at + LAST, 0);
            Arrays.fill(tallies, at + PEAK, at + TALLY, 0);
        }
        return taken;
    }

    /** Adds the structures' outlines, and their loads in the last step, to a frame. */
    public void report(long steps, Snapshot frame) {
        tally(steps);
        for (int index = 0; index < structures.size(); index++) {
            Track.Fix fix = fixOf(index, frame.time());
            List<Vector> ring = structures.get(index).outline().ring().stream()
                    .map(Outline.placing(fix.position(), fix.angle()))
                    .toList();
            int last = TALLY * index + LAST;
            Map.of(
                            Variable.BODY_CORNERS, new double[] {ring.size()},
                            Variable.BODY_FORCE_X, new double[] {tallies[last]},
                            Variable.BODY_FORCE_Y, new double[] {tallies[last + 1]},
                            Variable.BODY_TORQUE, new double[] {tallies[last + 2]},
                            Variable.BODY_OUTLINE_X,
                                    ring.stream().mapToDouble(Vector::x).toArray(),
                            Variable.BODY_OUTLINE_Y,
                                    ring.stream().mapToDouble(Vector::y).toArray())
                    .forEach((variable, values) -> frame.values().merge(variable, values, Doubles::concat));
        }
    }

    public void save(Archive archive, long steps) {
        tally(steps);
        if (!structures.isEmpty()) {
            archive.append(STATE, tallies.clone());
        }
    }

    public void restore(Archive.Saved saved, long steps) {
        tallied = steps;
        tallies = structures.isEmpty() ? tallies : saved.read(STATE);
    }
}
