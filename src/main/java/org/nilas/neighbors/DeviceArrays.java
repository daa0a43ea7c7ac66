package org.nilas.neighbors;

import java.util.ArrayList;
import java.util.List;
import org.nilas.compute.device.Bindings;
import org.nilas.compute.device.Buffer;
import org.nilas.compute.device.Constants;
import org.nilas.compute.device.Device;
import org.nilas.compute.device.Element;
import org.nilas.compute.device.KernelSource;
import org.nilas.compute.device.Program;

/** Prefix sums and permutations of buffers, done on their device. */
public final class DeviceArrays {
    private static final int CHUNK = 256;

    private final Device device;
    private final Program program;
    private final List<Buffer> chunkSums = new ArrayList<>();
    private final Buffer scratch;

    public DeviceArrays(Device device) {
        this.device = device;
        program =
                new Program(device, KernelSource.load("neighbors/arrays.cl", new Constants().integer("CHUNK", CHUNK)));
        scratch = new Buffer(device, Element.DOUBLE2, 1);
    }

    /**
     * Turns the counts of {@code buckets} buckets into their starts. The buffer needs one more element, which becomes
     * the total.
     */
    public int countsToStarts(Buffer counts, int buckets) {
        scan(counts, buckets + 1, 0);
        return counts.readInts(buckets, 1)[0];
    }

    private void scan(Buffer values, int length, int level) {
        int chunks = (length + CHUNK - 1) / CHUNK;
        if (level == chunkSums.size()) {
            chunkSums.add(new Buffer(device, Element.INT, chunks));
        }
        Buffer sums = chunkSums.get(level);
        sums.reserve(chunks);
        Bindings bindings =
                new Bindings().with("length", length).with("values", values).with("sums", sums);
        if (chunks > 1) {
            program.launch("sumChunks", chunks, bindings);
            scan(sums, chunks, level + 1);
        }
        program.launch("scanChunks", chunks, bindings);
    }

    /** Moves the element at {@code order[i]} to {@code i}, for the first {@code length} elements. */
    public void permute(Buffer values, Buffer order, int length) {
        scratch.reserve(length);
        Bindings bindings = new Bindings()
                .with("words", values.elementBytes() / Integer.BYTES)
                .with("order", order)
                .with("source", values)
                .with("target", scratch);
        program.launch("gatherWords", length, bindings);
        values.copyFrom(scratch, length);
    }
}
