package org.nilas.particles;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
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
    final MessageKernels messages;
    private final Workspace workspace;
    private final KernelModule module;
    private final IntArray order;
    private final IntArray scratchStarts;
    private final Scalar wanted;
    private final KernelPair gatherRows;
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
        ORDER("order"),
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
        module = workspace.load(
                "particles/rows.cl",
                new Constants().ordinals("TYPE_", Element.values()).integer("TYPES", Element.values().length));
        messages = new MessageKernels(workspace, module, store);
        order = workspace.integers(Field.integer(store + "Order"), 1);
        scratchStarts = workspace.integers(Field.integer(store + "Starts"), 1);
        wanted = workspace.scalar("wantedFlag");
        gatherRows = module.pairWhole("gatherRows", Workspace.SORTING, this::gatherRows);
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
        Stream.of(gatherRows, markRows, listMarkedRows, countListRows, closeListGaps, matchListKeys)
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
