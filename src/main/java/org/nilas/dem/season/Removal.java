package org.nilas.dem.season;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.nilas.compute.RealArray;
import org.nilas.dem.body.Bodies;
import org.nilas.dem.body.Body;
import org.nilas.geometry.Vector;
import org.nilas.parallel.DistributedStore;
import org.nilas.particles.Rows;
import org.nilas.physics.thermo.ColumnState;
import org.nilas.physics.thermo.IceElements;

/**
 * Piles the ice of each crushed floe on the floe that pressed on it. That keeps mass, heat, momentum, and the angular momentum that the two
 * had about their own centroids. Few floes are crushed at a time, so the host does it.
 */
record Removal(SeasonState state, Failure failure) {
    /** Returns whether any floe was crushed, on any rank. Ghosts are left as they were. */
    boolean remove() {
        Bodies bodies = state.bodies();
        int count = bodies.freeCount();
        int[] receivers = failure.receiver.read(0, count);
        int[] ghost = bodies.store.ghost.read(0, count);
        int[] slots = IntStream.range(0, count)
                .filter(slot -> ghost[slot] == 0 && receivers[slot] >= 0)
                .toArray();
        if (!state.world().any(slots.length > 0)) {
            return false;
        }
        Rows crushed = new DistributedStore(bodies.store, state.world())
                .allGather(bodies.store
                        .select(slots)
                        .saved()
                        .put(
                                failure.receiver,
                                Arrays.stream(slots)
                                        .mapToDouble(slot -> receivers[slot])
                                        .toArray()));
        Set<Integer> crushedIds = Arrays.stream(crushed.get(bodies.store.id))
                .mapToObj(id -> (int) id)
                .collect(Collectors.toSet());
        Set<Integer> receiverIds = Arrays.stream(crushed.get(failure.receiver))
                .mapToObj(id -> (int) id)
                .collect(Collectors.toSet());
        int[] ids = bodies.store.id.read(0, count);
        Map<Integer, Integer> slotOfId = IntStream.range(0, count)
                .filter(slot -> ghost[slot] == 0 && (crushedIds.contains(ids[slot]) || receiverIds.contains(ids[slot])))
                .boxed()
                .collect(Collectors.toMap(slot -> ids[slot], slot -> slot));
        for (int row = 0; row < crushed.count(); row++) {
            int receiver = (int) crushed.get(failure.receiver)[row];
            // A floe whose receiver is crushed too waits for the next pass.
            if (crushedIds.contains(receiver)) {
                continue;
            }
            if (slotOfId.containsKey(receiver)) {
                pile(crushed.pick(new int[] {row}), slotOfId.getOrDefault(receiver, -1));
            }
            int slot = slotOfId.getOrDefault((int) crushed.get(bodies.store.id)[row], -1);
            if (slot >= 0) {
                List.of(bodies.store.present, bodies.mass, state.ice().old.mass(), state.ice().youngMass)
                        .forEach(field -> field.writeNumbers(slot, new double[1]));
            }
        }
        return true;
    }

    private static double gyration(double[] firstArm, double[] secondArm) {
        return Body.gyration(Vector.at(firstArm, 0), Vector.at(secondArm, 0));
    }

    private void pile(Rows crushed, int slot) {
        Bodies bodies = state.bodies();
        IceElements old = state.ice().old;
        ColumnState columns = state.thermodynamics().columns();
        double added = crushed.get(bodies.mass)[0];
        double mass = bodies.mass.read(slot, 1)[0];
        double oldMass = old.mass().read(slot, 1)[0];
        double[] column = columns.values.read(slot, 1);
        Arrays.setAll(
                column,
                component -> (oldMass * column[component]
                                + crushed.get(old.mass())[0] * crushed.get(columns.values)[component]
                                + crushed.get(state.ice().youngMass)[0] * columns.ofNewIce(component))
                        / (oldMass + added));
        columns.values.writeNumbers(slot, column);
        double share = added / (mass + added);
        Vector velocity =
                Vector.at(bodies.velocity.read(slot, 1), 0).toward(Vector.at(crushed.get(bodies.velocity), 0), share);
        bodies.velocity.writeNumbers(slot, new double[] {velocity.x(), velocity.y()});
        double spin = crushed.get(bodies.spin)[0]
                * gyration(crushed.get(bodies.firstArm), crushed.get(bodies.secondArm))
                / gyration(bodies.firstArm.read(slot, 1), bodies.secondArm.read(slot, 1));
        change(bodies.spin, slot, own -> own + (spin - own) * share);
        List.of(bodies.mass, bodies.thickness)
                .forEach(field -> change(field, slot, value -> value * (1 + added / mass)));
        List.of(old.mass(), old.thickness())
                .forEach(field -> change(field, slot, value -> value * (1 + added / oldMass)));
    }

    private static void change(RealArray field, int slot, DoubleUnaryOperator change) {
        field.writeNumbers(slot, new double[] {change.applyAsDouble(field.read(slot, 1)[0])});
    }
}
