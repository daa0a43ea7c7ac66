package org.nilas.dem.body;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.compute.Audit;
import org.nilas.compute.Field;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.particles.Use;

/**
 * A copy of what a pair reads of each body, side by side so that a kernel fetches it at once. The reference has no such copy.
 * Kernels: kernels/dem/body/packed_state.cl.
 */
public final class PackedBodyState {
    /** The name of the array. A kernel that writes it is compared with {@link #compare}. */
    public static final String NAME = "packedBodies";

    private static final int DOUBLES = 4;
    private static final int REALS = 8;

    private final Bodies bodies;
    private final KernelModule module;
    private final int realBytes;
    private final IntArray packed;
    private final Scalar someOnly;
    private final KernelPair packBodies;

    public PackedBodyState(Bodies bodies, Workspace workspace, KernelModule module) {
        this.bodies = bodies;
        this.module = module;
        realBytes = workspace.realBytes();
        String[] words = IntStream.range(0, (DOUBLES * Double.BYTES + REALS * realBytes) / Integer.BYTES)
                .mapToObj(word -> "word" + word)
                .toArray(String[]::new);
        packed = bodies.store.integers(Field.integer(NAME, words).onlyOnDevice(), Use.SCRATCH);
        someOnly = workspace.scalar("chosenOnly");
        packBodies = module.bind("chosenBodies", bodies.store.id)
                .deviceOnly("packBodies", Phase.CONTACTS.label())
                .comparing(NAME, this::compare);
    }

    /** Must follow any change to the bodies but a move, which keeps the copy up to date itself. */
    public void update() {
        someOnly.set(0);
        packBodies.run(bodies.store.count());
    }

    /** The same where only some slots have changed. */
    public void update(IntArray slots, int count) {
        someOnly.set(1);
        module.bind("chosenBodies", slots);
        packBodies.run(count);
    }

    /** The copy must hold the device's own values of the fields, to the bit. */
    public void compare(Audit.Output output) {
        int count = bodies.store.count();
        double[] position = bodies.position.read(0, count);
        double[] velocity = bodies.velocity.read(0, count);
        int[] present = bodies.store.present.read(0, count);
        List<double[]> reals = Stream.of(
                        bodies.heading,
                        bodies.spin,
                        bodies.size,
                        bodies.ridgingThickness,
                        bodies.overload,
                        bodies.thickness,
                        bodies.travel)
                .map(array -> array.read(0, count))
                .toList();
        int width = packed.field().width();
        int[] actual = packed.read(0, count);
        output.compareExactly(NAME, tally -> {
            for (int slot = 0; slot < count; slot++) {
                ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * width).order(ByteOrder.nativeOrder());
                bytes.putDouble(position[2 * slot])
                        .putDouble(position[2 * slot + 1])
                        .putDouble(velocity[2 * slot])
                        .putDouble(velocity[2 * slot + 1]);
                reals.get(2)[slot] = present[slot] != 0 ? reals.get(2)[slot] : 0;
                for (double[] values : reals) {
                    int components = values.length / count;
                    Arrays.stream(values, slot * components, (slot + 1) * components)
                            .forEach(
                                    realBytes == Float.BYTES
                                            ? value -> bytes.putFloat((float) value)
                                            : bytes::putDouble);
                }
                for (int word = 0; word < width; word++) {
                    tally.add(
                            bodies.store.id.get(slot), bytes.getInt(Integer.BYTES * word), actual[slot * width + word]);
                }
            }
        });
    }
}
