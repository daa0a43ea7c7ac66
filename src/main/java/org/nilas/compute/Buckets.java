package org.nilas.compute;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nilas.compute.device.Bindings;
import org.nilas.compute.device.Constants;
import org.nilas.compute.device.Element;
import org.nilas.compute.device.Program;

/**
 * Items listed by key, each bucket in rising order, so that sums over a bucket repeat to the bit. Its arrays are named
 * with a prefix and Key, Start or Members. Twin: kernels/compute/buckets.cl.
 */
public final class Buckets {
    /** The key of an item that is left out. */
    public static final int NONE = -1;

    /** The items that a work-item takes on a CPU, whose atomic additions are slow. */
    private static final int CPU_SHARE = 256;

    private final Workspace workspace;
    private final int share;
    private final int buckets;
    private final IntArray keys;
    private final IntArray starts;
    private final IntArray members;
    private final Optional<Program> program;
    private final Bindings bindings = new Bindings();

    public Buckets(Workspace workspace, String prefix, int items, int buckets) {
        this.workspace = workspace;
        this.buckets = buckets;
        share = workspace.lanes() == 1 ? 1 : CPU_SHARE;
        keys = workspace.integers(prefix + "Key", items);
        starts = workspace.integers(prefix + "Start", buckets + 1L);
        members = workspace.integers(prefix + "Members", items);
        program = workspace.load("compute/buckets.cl", new Constants().integer("SHARE", share)).program;
        workspace
                .device()
                .ifPresent(device -> bindings.with("keys", keys.buffer.orElseThrow())
                        .with("starts", starts.buffer.orElseThrow())
                        .with("members", members.buffer.orElseThrow())
                        .allocate("cursors", device, Element.INT, buckets));
    }

    /** Each item's bucket, which a kernel must set before each sort. */
    public IntArray keys() {
        return keys;
    }

    /** Where a bucket's entries begin, and those of the one before it end. */
    public int start(int bucket) {
        return starts.get(bucket);
    }

    public int member(int entry) {
        return members.get(entry);
    }

    public void extend(int items) {
        keys.extend(items);
        members.extend(items);
    }

    /** Returns how many items are listed. */
    public int sort(int items) {
        if (program.isEmpty()) {
            workspace.stopwatch.time(Workspace.SORTING, () -> sortOnHost(items));
            return start(buckets);
        }
        Optional<Audit> audit = workspace.audit().filter(Audit::isActive);
        if (audit.isPresent()) {
            List.of(keys, starts, members).forEach(FieldArray::fetch);
            sortOnHost(items);
        }
        bindings.buffer("starts").clear();
        int shares = (items + share - 1) / share;
        program.get().launch("countBuckets", shares, bindings.with("length", items));
        int listed = workspace.countsToStarts(starts, buckets);
        audit.ifPresent(active -> starts.check(active, "countBuckets", "starts", buckets));
        bindings.buffer("cursors").copyFrom(bindings.buffer("starts"), buckets);
        program.get().launch("fillBuckets", shares, bindings);
        audit.ifPresent(active -> checkFilling(active, listed));
        program.get().launch("sortBuckets", buckets, bindings);
        audit.ifPresent(active -> members.check(active, "sortBuckets", "members", items));
        return listed;
    }

    private void sortOnHost(int items) {
        starts.set(buckets, 0);
        int[] cursors = new int[buckets];
        IntStream.range(0, items).map(keys::get).filter(key -> key != NONE).forEach(key -> cursors[key]++);
        IntStream.range(0, buckets).forEach(bucket -> starts.set(bucket, cursors[bucket]));
        starts.countsToStarts(buckets);
        Arrays.setAll(cursors, starts::get);
        IntStream.range(0, items)
                .filter(item -> keys.get(item) != NONE)
                .forEach(item -> members.set(cursors[keys.get(item)]++, item));
    }

    private void checkFilling(Audit audit, int listed) {
        int[] filled = members.read(0, listed);
        IntStream.range(0, buckets).forEach(bucket -> Arrays.sort(filled, start(bucket), start(bucket + 1)));
        audit.compareExactly(
                "fillBuckets",
                "members",
                tally -> IntStream.range(0, listed)
                        .forEach(entry -> tally.add(member(entry), member(entry), filled[entry])));
    }
}
