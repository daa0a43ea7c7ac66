package org.nilas.dem.season;

import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.nilas.compute.FieldArray;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.BodyKind;
import org.nilas.dem.body.FloeLimits;
import org.nilas.dem.body.NewBodies;
import org.nilas.dem.body.Reshaping;
import org.nilas.geometry.Outline;
import org.nilas.geometry.Vector;
import org.nilas.parallel.Communicator;
import org.nilas.parallel.Packer;
import org.nilas.parallel.Unpacker;
import org.nilas.particles.Rows;
import org.nilas.particles.Selection;
import org.nilas.particles.Use;

/**
 * Splits the floes that have cracked. The larger piece keeps the id. Both keep the floe's axes and move as it did, so mass, heat, momentum,
 * angular momentum and energy are unchanged. Few floes split at a time, so the host does it.
 */
public final class Splitting {
    private final Bodies bodies;
    private final Failure failure;
    private final Communicator world;
    private final FloeLimits limits;

    /**
     * A crack on the map.
     *
     * @param normal points into the new floe
     */
    record Crack(int parent, int child, Vector point, Vector normal) {}

    /** The two pieces of the floe in a slot, in its axes, and the normal that points into the smaller. */
    private record Pieces(int slot, Outline larger, Outline smaller, Vector normal) {}

    public Splitting(Bodies bodies, Failure failure, Communicator world) {
        this.bodies = bodies;
        this.failure = failure;
        this.world = world;
        limits = bodies.context.limits().orElseThrow();
    }

    /** If any floe splits, this drops the ghosts and returns true. {@code handover} notes the pairs that go to the new floes. */
    public boolean split(Handover handover) {
        List<Pieces> splits = plan();
        if (!world.any(!splits.isEmpty())) {
            return false;
        }
        int[] slots = splits.stream().mapToInt(Pieces::slot).toArray();
        Rows parents = bodies.store.select(slots).saved();
        Map<Integer, Crack> cracks = share(parents, splits);
        handover.collect(cracks);
        Rows kept = parents.pick(IntStream.range(0, slots.length).toArray());
        Rows born = new Rows(slots.length);
        parents.columns().forEach((name, values) -> {
            if (!parents.lists().containsKey(name)) {
                born.put(name, values.clone());
            }
        });
        for (FieldArray amount : bodies.store.fields(Use.EXTENSIVE)) {
            for (int index = 0; index < kept.get(amount).length; index++) {
                Pieces pieces = splits.get(index / amount.field().width());
                born.get(amount)[index] *= pieces.smaller().area()
                        / (pieces.smaller().area() + pieces.larger().area());
                kept.get(amount)[index] -= born.get(amount)[index];
            }
        }
        double[] ids = parents.get(bodies.store.id);
        born.put(
                        bodies.store.id,
                        Arrays.stream(ids)
                                .map(id -> Objects.requireNonNull(cracks.get((int) id))
                                        .child())
                                .toArray())
                .put(bodies.parent, Arrays.stream(ids).map(id -> id + 1).toArray())
                .put(bodies.age, new double[slots.length]);
        bodies.store.removeGhosts(slots);
        bodies.store.append(place(kept, splits.stream().map(Pieces::larger).toList()));
        bodies.store.append(place(born, splits.stream().map(Pieces::smaller).toList()));
        return true;
    }

    /** A crack that would leave a piece too small, or in two, closes again. */
    private List<Pieces> plan() {
        int count = bodies.freeCount();
        double[] cracks = failure.crack.read(0, count);
        int[] ghost = bodies.store.ghost.read(0, count);
        int[] present = bodies.store.present.read(0, count);
        Selection cracked = bodies.store.select(IntStream.range(0, count)
                .filter(slot -> present[slot] != 0
                        && ghost[slot] == 0
                        && Vector.at(cracks, slot).length() > 0)
                .toArray());
        List<Outline> outlines = cracked.count() == 0 ? List.of() : bodies.outlines.of(cracked);
        failure.crack.clear();
        List<Pieces> splits = new ArrayList<>();
        for (int row = 0; row < cracked.count(); row++) {
            int slot = cracked.slot(row);
            Vector normal = Vector.at(cracks, slot);
            Outline behind = cut(outlines.get(row), normal);
            Outline ahead = cut(outlines.get(row), normal.times(-1));
            if (isSound(behind) && isSound(ahead)) {
                splits.add(
                        behind.area() >= ahead.area()
                                ? new Pieces(slot, behind, ahead, normal)
                                : new Pieces(slot, ahead, behind, normal.times(-1)));
            }
        }
        return splits;
    }

    private Outline cut(Outline whole, Vector outward) {
        return new Outline(whole.parts().stream()
                .map(part -> Reshaping.simplify(
                        part.cut(Vector.ZERO, outward), limits.mostCorners(), Math.sqrt(whole.area())))
                .filter(part -> !part.isEmpty())
                .toList());
    }

    private boolean isSound(Outline piece) {
        return piece.area() >= limits.leastArea() && limits.allows(piece.hull()) && piece.isConnected();
    }

    /** Gives every rank all the cracks, by the parents' ids. The new ids go in that order. */
    private Map<Integer, Crack> share(Rows parents, List<Pieces> splits) {
        Packer own = new Packer();
        for (int row = 0; row < splits.size(); row++) {
            own.add(parents.get(bodies.store.id)[row])
                    .add(
                            Vector.at(parents.get(bodies.position), row),
                            splits.get(row).normal().rotate(Vector.at(parents.get(bodies.heading), row)));
        }
        Map<Integer, Crack> cracks = new TreeMap<>();
        for (Unpacker in = new Unpacker(Doubles.concat(world.allGather(own.toArray()))); in.hasMore(); ) {
            Crack crack = new Crack(in.integer(), 0, in.vector(), in.vector());
            cracks.put(crack.parent(), crack);
        }
        cracks.replaceAll((id, crack) -> new Crack(id, bodies.store.takeIds(1), crack.point(), crack.normal()));
        return cracks;
    }

    /** Moves each row's centroid to that of its piece, with the velocity of the ice there. */
    private Rows place(Rows rows, List<Outline> pieces) {
        List<Outline> centred = new ArrayList<>();
        for (int row = 0; row < rows.count(); row++) {
            Vector centroid = pieces.get(row).centroid();
            Vector arm = centroid.rotate(Vector.at(rows.get(bodies.heading), row));
            centred.add(pieces.get(row).map(corner -> corner.minus(centroid)));
            change(
                    rows.get(bodies.position),
                    row,
                    position -> bodies.context.domain().wrap(position.plus(arm)));
            change(rows.get(bodies.centroidShift), row, centroid::plus);
            change(rows.get(bodies.velocity), row, arm.perpendicular().times(rows.get(bodies.spin)[row])::plus);
        }
        return new NewBodies(bodies).shape(rows, centred, BodyKind.FREE);
    }

    private static void change(double[] vectors, int row, UnaryOperator<Vector> change) {
        Vector changed = change.apply(Vector.at(vectors, row));
        vectors[2 * row] = changed.x();
        vectors[2 * row + 1] = changed.y();
    }
}
