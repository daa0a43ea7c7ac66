package org.nilas.particles;

import com.google.common.collect.Lists;
import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.nilas.compute.Field;
import org.nilas.compute.FieldArray;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Element;

/** Packs the rows of any fields side by side as doubles, and unpacks them. Kernels: kernels/particles/messages.cl. */
final class MessageKernels {
    /** The most rows that are copied to the host at once, which bounds the memory that it takes on the device. */
    private static final int BLOCK = 1 << 18;

    private static final int FIELDS_IN_LAUNCH = 4;

    private static final Field MESSAGE =
            Field.scalar("message", Element.DOUBLE, "", 1).exact();

    private final Workspace workspace;
    private final KernelModule module;
    private final IntArray chosen;
    private final Scalar column;
    private final Scalar stride;
    private final KernelPair packRows;
    private final KernelPair unpackRows;

    /** What {@link #chosen} holds. A selection reads many fields of the same slots. */
    private int[] chosenSlots = {};

    private Launch launch;

    /** The arguments of the next launch. */
    private record Launch(List<FieldArray> fields, IntArray slots, FieldArray message) {}

    /** Moves one value between a field and the message. */
    private interface Move {
        void apply(FieldArray field, int slot, int part, int place);
    }

    MessageKernels(Workspace workspace, KernelModule module, String store) {
        this.workspace = workspace;
        this.module = module;
        chosen = workspace.integers(Field.integer(store + "Chosen"), 1);
        launch = new Launch(List.of(), chosen, chosen);
        column = workspace.scalar("messageColumn");
        stride = workspace.scalar("messageWidth");
        packRows = pair(
                "packRows",
                (field, slot, part, place) -> launch.message().setNumber(place, 0, field.number(slot, part)));
        unpackRows = pair(
                "unpackRows",
                (field, slot, part, place) ->
                        field.setNumber(slot, part, launch.message().number(place, 0)));
    }

    private KernelPair pair(String kernel, Move move) {
        return module.pairWhole(
                        kernel,
                        Workspace.OBSERVING,
                        count -> IntStream.range(0, count).forEach(row -> moveRow(row, move)))
                .withoutWarmUp();
    }

    private void moveRow(int row, Move move) {
        int place = row * stride.whole() + column.whole();
        for (FieldArray field : launch.fields()) {
            for (int part = 0; part < field.field().width(); part++) {
                move.apply(field, launch.slots().get(row), part, place++);
            }
        }
    }

    /** A copy of some rows of a field. */
    double[] read(FieldArray array, int[] slots) {
        if (IntStream.range(1, slots.length).allMatch(row -> slots[row] == slots[0] + row)) {
            return array.readNumbers(slots.length == 0 ? 0 : slots[0], slots.length);
        }
        if (slots.length > BLOCK) {
            return Doubles.concat(Lists.partition(Ints.asList(slots), BLOCK).stream()
                    .map(block -> read(array, Ints.toArray(block)))
                    .toArray(double[][]::new));
        }
        if (!Arrays.equals(slots, chosenSlots)) {
            chosen.reserve(slots.length);
            chosen.write(slots);
            chosenSlots = slots.clone();
        }
        return pack(List.of(array), chosen, slots.length).get();
    }

    static int width(List<FieldArray> fields) {
        return fields.stream().mapToInt(array -> array.field().width()).sum();
    }

    /** Queues the packing. The result waits for it, and must be asked before anything else is packed or unpacked. */
    Supplier<double[]> pack(List<FieldArray> fields, IntArray slots, int count) {
        FieldArray message = workspace.message(MESSAGE, count * width(fields));
        run(packRows, fields, slots, message, count);
        return () -> message.readNumbers(0, count * width(fields));
    }

    void unpack(List<FieldArray> fields, IntArray slots, double[] values) {
        FieldArray message = workspace.message(MESSAGE, values.length);
        message.writeNumbers(0, values);
        run(unpackRows, fields, slots, message, values.length / width(fields));
    }

    private void run(KernelPair kernel, List<FieldArray> fields, IntArray slots, FieldArray message, int count) {
        module.bind("slots", slots).bind("message", message);
        stride.set(width(fields));
        column.set(0);
        for (List<FieldArray> some : Lists.partition(fields, FIELDS_IN_LAUNCH)) {
            for (int index = 0; index < FIELDS_IN_LAUNCH; index++) {
                FieldArray array = some.get(Math.min(index, some.size() - 1));
                int shape = array.field().width() * Element.values().length
                        + array.field().type().ordinal();
                module.bind("field" + index, array);
                workspace.scalar("shape" + index).set(index < some.size() ? shape : 0);
            }
            launch = new Launch(some, slots, message);
            kernel.run(count);
            column.set(column.get() + width(some));
        }
    }
}
