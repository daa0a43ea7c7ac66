package org.nilas.particles;

import com.google.common.collect.Lists;
import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.compute.Field;
import org.nilas.compute.FieldArray;
import org.nilas.compute.IntArray;
import org.nilas.compute.KernelModule;
import org.nilas.compute.KernelPair;
import org.nilas.compute.Scalar;
import org.nilas.compute.Workspace;
import org.nilas.compute.device.Constants;
import org.nilas.compute.device.Element;

/** Moves the rows of any field, whatever its type and width. Kernels: kernels/particles/rows.cl. */
final class RowKernels {
    /** The most rows that are copied to the host at once, which bounds the memory that it takes on the device. */
    private static final int BLOCK = 1 << 18;

    private static final Field MESSAGE =
            Field.scalar("message", Element.DOUBLE, "", 1).exact();

    private final Workspace workspace;
    private final KernelModule module;
    private final IntArray order;
    private final IntArray scratchStarts;
    private final IntArray chosen;

    /** What {@link #chosen} holds. A selection reads many fields of the same slots. */
    private int[] chosenSlots = {};

    private final Scalar wanted;
    private final Scalar column;
    private final Scalar stride;
    private final KernelPair gatherRows;
    private final KernelPair packRows;
    private final KernelPair unpackRows;
    private final KernelPair markRows;
    private final KernelPair listMarkedRows;
    private final KernelPair countListRows;
    private final KernelPair closeListGaps;
    private final KernelPair matchListKeys;

    /** The arguments of the next launch, by the kernels' names for them. */
    private final Map<Argument, FieldArray> arguments = new EnumMap<>(Argument.class);

    private enum Argument {
        SOURCE("source"),
        TARGET("target"),
        MESSAGE("message"),
        ORDER("order"),
        SLOTS("slots"),
        FLAGS("flags"),
        STARTS("starts"),
        SPANS("spans"),
        NEW_KEYS("newKeys"),
        OLD_KEYS("oldKeys");

        final String parameter;

        Argument(String parameter) {
            this.parameter = parameter;
        }
    }

    /** The first elements of an array of slots. It holds until the next call. */
    record Order(IntArray slots, int count) {}

    RowKernels(Workspace workspace, String store) {
        this.workspace = workspace;
        module = workspace.load("particles/rows.cl", new Constants().ordinals("TYPE_", Element.values()));
        order = workspace.integers(Field.integer(store + "Order"), 1);
        scratchStarts = workspace.integers(Field.integer(store + "Starts"), 1);
        chosen = workspace.integers(Field.integer(store + "Chosen"), 1);
        wanted = workspace.scalar("wantedFlag");
        column = workspace.scalar("messageColumn");
        stride = workspace.scalar("messageWidth");
        gatherRows = module.pairWhole("gatherRows", Workspace.SORTING, this::gatherRows);
        packRows = module.pairWhole("packRows", Workspace.OBSERVING, this::packRows);
        unpackRows = module.pairWhole("unpackRows", Workspace.OBSERVING, this::unpackRows);
        markRows = module.pair(
                "markRows",
                Workspace.SORTING,
                row -> ints(Argument.STARTS).set(row, ints(Argument.FLAGS).get(row) == wanted.whole() ? 1 : 0));
        listMarkedRows = module.pair("listMarkedRows", Workspace.SORTING, this::listMarkedRow);
        countListRows = module.pair(
                "countListRows",
                Workspace.SORTING,
                owner -> ints(Argument.STARTS).set(owner, ints(Argument.SPANS).get(owner, 1)));
        closeListGaps = module.pair("closeListGaps", Workspace.SORTING, this::closeListGap);
        matchListKeys = module.pair("matchListKeys", Workspace.SORTING, this::matchListKeys);
        Stream.of(
                        gatherRows,
                        packRows,
                        unpackRows,
                        markRows,
                        listMarkedRows,
                        countListRows,
                        closeListGaps,
                        matchListKeys)
                .forEach(KernelPair::withoutWarmUp);
    }

    private RowKernels with(Argument argument, FieldArray array) {
        arguments.put(argument, array);
        module.bind(argument.parameter, array);
        return this;
    }

    private FieldArray array(Argument argument) {
        return Objects.requireNonNull(arguments.get(argument));
    }

    private IntArray ints(Argument argument) {
        return (IntArray) array(argument);
    }

    /** Reorders a field in place. When rows are lost, those past the new count become zeros. */
    void gather(FieldArray array, IntArray from, int count, boolean shrinks) {
        if (array.field().deviceOnly() && workspace.device().isEmpty()) {
            return;
        }
        FieldArray moved = workspace.temporary(array.field().exact(), count);
        workspace.scalar("rowWords").set(workspace.rowBytes(array.field()) / (double) Integer.BYTES);
        with(Argument.SOURCE, array).with(Argument.ORDER, from).with(Argument.TARGET, moved);
        gatherRows.run(count);
        if (shrinks) {
            array.clear();
        }
        array.copyFrom(moved, count);
    }

    private void gatherRows(int count) {
        FieldArray source = array(Argument.SOURCE);
        FieldArray target = array(Argument.TARGET);
        IntArray from = ints(Argument.ORDER);
        for (int row = 0; row < count; row++) {
            if (from.get(row) >= 0) {
                target.setRow(row, source, from.get(row));
            }
            for (int part = 0; from.get(row) < 0 && part < source.field().width(); part++) {
                target.setNumber(row, part, 0);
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

    /** Queues the packing. The result waits for it, and must be asked before anything else is packed or sorted. */
    Supplier<double[]> pack(List<FieldArray> fields, IntArray slots, int count) {
        FieldArray message = workspace.temporary(MESSAGE, count * width(fields));
        with(Argument.MESSAGE, message)
                .with(Argument.SLOTS, slots)
                .forEachField(fields, Argument.SOURCE, packRows, count);
        return () -> message.readNumbers(0, count * width(fields));
    }

    void unpack(List<FieldArray> fields, IntArray slots, double[] values) {
        FieldArray message = workspace.temporary(MESSAGE, values.length);
        message.writeNumbers(0, values);
        with(Argument.MESSAGE, message)
                .with(Argument.SLOTS, slots)
                .forEachField(fields, Argument.TARGET, unpackRows, values.length / width(fields));
    }

    private void forEachField(List<FieldArray> fields, Argument role, KernelPair kernel, int count) {
        stride.set(width(fields));
        column.set(0);
        for (FieldArray array : fields) {
            workspace.scalar("rowType").set(array.field().type().ordinal());
            workspace.scalar("rowWidth").set(array.field().width());
            with(role, array);
            kernel.run(count);
            column.set(column.get() + array.field().width());
        }
    }

    private void packRows(int count) {
        FieldArray source = array(Argument.SOURCE);
        FieldArray message = array(Argument.MESSAGE);
        IntArray slots = ints(Argument.SLOTS);
        for (int row = 0; row < count; row++) {
            for (int part = 0; part < source.field().width(); part++) {
                message.setNumber(row * stride.whole() + column.whole() + part, 0, source.number(slots.get(row), part));
            }
        }
    }

    private void unpackRows(int count) {
        FieldArray target = array(Argument.TARGET);
        FieldArray message = array(Argument.MESSAGE);
        IntArray slots = ints(Argument.SLOTS);
        for (int row = 0; row < count; row++) {
            for (int part = 0; part < target.field().width(); part++) {
                target.setNumber(slots.get(row), part, message.number(row * stride.whole() + column.whole() + part, 0));
            }
        }
    }

    /** Those of the first rows whose flag has some value. */
    Order find(IntArray flags, int value, int count) {
        wanted.set(value);
        with(Argument.FLAGS, flags);
        return countAndList(markRows, listMarkedRows, count);
    }

    /** Renumbers the spans of some owners so that their lists follow each other, and returns where each row comes from. */
    Order closeGaps(IntArray spans, int owners) {
        with(Argument.SPANS, spans);
        return countAndList(countListRows, closeListGaps, owners);
    }

    private Order countAndList(KernelPair counting, KernelPair listing, int items) {
        scratchStarts.reserve(items + 1L);
        with(Argument.STARTS, scratchStarts).with(Argument.ORDER, order);
        counting.run(items);
        int total = workspace.countsToStarts(scratchStarts, items);
        order.reserve(total);
        listing.run(items);
        return new Order(order, total);
    }

    private void listMarkedRow(int row) {
        if (scratchStarts.get(row + 1) > scratchStarts.get(row)) {
            order.set(scratchStarts.get(row), row);
        }
    }

    private void closeListGap(int owner) {
        IntArray spans = ints(Argument.SPANS);
        for (int index = 0; index < spans.get(owner, 1); index++) {
            order.set(scratchStarts.get(owner) + index, spans.get(owner, 0) + index);
        }
        spans.set(owner, 0, scratchStarts.get(owner));
    }

    /** Gives the owners their new spans, and returns for each new row the old one with its key, or −1. */
    IntArray matchKeys(IntArray spans, int owners, IntArray starts, int total, IntArray oldKeys, IntArray newKeys) {
        order.reserve(total);
        with(Argument.SPANS, spans).with(Argument.STARTS, starts).with(Argument.ORDER, order);
        with(Argument.OLD_KEYS, oldKeys).with(Argument.NEW_KEYS, newKeys);
        matchListKeys.run(owners);
        return order;
    }

    private void matchListKeys(int owner) {
        IntArray spans = ints(Argument.SPANS);
        IntArray starts = ints(Argument.STARTS);
        IntArray oldKeys = ints(Argument.OLD_KEYS);
        IntArray newKeys = ints(Argument.NEW_KEYS);
        int end = spans.get(owner, 0) + spans.get(owner, 1);
        for (int row = starts.get(owner); row < starts.get(owner + 1); row++) {
            int old = row > starts.get(owner) && newKeys.get(row) == newKeys.get(row - 1) ? end : spans.get(owner, 0);
            while (old < end && oldKeys.get(old) != newKeys.get(row)) {
                old++;
            }
            order.set(row, old < end ? old : -1);
        }
        spans.set(owner, 0, starts.get(owner));
        spans.set(owner, 1, starts.get(owner + 1) - starts.get(owner));
    }
}
