package org.nilas.dem.structure;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.NewBodies;
import org.nilas.dem.body.PackedBodyState;
import org.nilas.dem.body.Phase;
import org.nilas.dem.body.Status;
import org.nilas.dem.body.Structure;
import org.nilas.dem.body.Track;
import org.nilas.geometry.Vector;
import org.nilas.particles.Rows;

/**
 * Moves the structures along their tracks. Every rank holds them all, as ghosts. A structure's velocity is its mean over the last step,
 * like a floe's. Kernel: kernels/dem/structure/structures.cl.
 */
public final class StructureMotion {
    private final List<Structure> structures;
    private final Bodies bodies;
    private final Status status;
    private final Rows rows;
    private final Scalar firstSlot;
    private final Scalar stepping;
    private final Scalar time;
    private final Scalar lastStep;
    private final KernelPair placeStructures;

    public StructureMotion(
            List<Structure> structures,
            Bodies bodies,
            PackedBodyState packed,
            Status status,
            Workspace workspace,
            KernelModule module) {
        this.structures = structures;
        this.bodies = bodies;
        this.status = status;
        rows = new NewBodies(bodies).tracked(structures);
        double[] lengths = structures.stream()
                .mapToDouble(structure -> structure.track().fixes().size())
                .toArray();
        int[] starts = Rows.starts(lengths);
        workspace
                .reals(
                        Field.position("trackFixes", "m", 1)
                                .with("time", "s", 1)
                                .with("angle", "rad", 1),
                        starts[lengths.length])
                .write(structures.stream()
                        .flatMap(structure -> structure.track().fixes().stream())
                        .flatMapToDouble(fix -> DoubleStream.of(
                                fix.position().x(), fix.position().y(), fix.time(), fix.angle()))
                        .toArray());
        workspace
                .integers(Field.integer("trackSpans", "first", "count"), lengths.length)
                .write(IntStream.range(0, lengths.length)
                        .flatMap(index -> IntStream.of(starts[index], (int) lengths[index]))
                        .toArray());
        firstSlot = workspace.scalar("firstStructure");
        stepping = workspace.scalar("stepping");
        time = workspace.scalar("placeTime");
        lastStep = workspace.scalar("lastStep");
        placeStructures = module.pair("placeStructures", Phase.MOTION.label(), this::placeStructure)
                .withoutWarmUp()
                .comparing(PackedBodyState.NAME, output -> {
                    if (stepping.whole() != 0) {
                        packed.compare(output);
                    }
                });
    }

    /** Adds the structures to the store, as they are at a time that ends a step of some length. */
    public void append(double seconds, double length) {
        place(bodies.store.appendGhosts(rows), false, seconds, length);
    }

    /** Takes a step of some length, which ends at a time. It does nothing once the queue has been halted. */
    public void move(double seconds, double length) {
        place(bodies.freeCount(), true, seconds, length);
    }

    private void place(int first, boolean inStep, double seconds, double length) {
        firstSlot.set(first);
        stepping.set(inStep ? 1 : 0);
        time.set(seconds);
        lastStep.set(length);
        placeStructures.run(structures.size());
    }

    private void placeStructure(int index) {
        if (stepping.whole() != 0 && status.get(Status.Word.HALTED) != 0) {
            return;
        }
        int slot = firstSlot.whole() + index;
        Track.Fix before = structures.get(index).track().at(time.get() - lastStep.get());
        Track.Fix now = structures.get(index).track().at(time.get());
        Vector move = now.position().minus(before.position());
        bodies.position.set(slot, bodies.context.domain().wrap(now.position()));
        bodies.velocity.set(slot, move.times(1 / lastStep.get()));
        bodies.angle.set(slot, now.angle());
        bodies.heading.set(slot, Vector.heading(now.angle()));
        bodies.spin.set(slot, (now.angle() - before.angle()) / lastStep.get());
        if (stepping.whole() != 0) {
            bodies.travel.add(slot, move.length() + Math.abs(now.angle() - before.angle()) * bodies.radius.get(slot));
            if (bodies.travel.get(slot) > bodies.context.longestTravel()) {
                status.raise(Status.Word.STALE);
            }
        }
    }
}
