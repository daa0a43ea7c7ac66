package org.nilas.compute;

import java.util.ArrayList;
import java.util.List;
import org.nilas.compute.device.Constants;

/** Exclusive prefix sums, a chunk of values to a work-item. Kernels: kernels/compute/prefix_sum.cl. */
final class PrefixSum {
    private static final int CHUNK = 256;

    private final Workspace workspace;
    private final KernelModule module;
    private final Scalar length;
    private final KernelPair sumChunks;
    private final KernelPair scanChunks;

    /** For each level of the recursion, the sums of its chunks. */
    private final List<IntArray> levels = new ArrayList<>();

    private IntArray values;
    private IntArray sums;

    PrefixSum(Workspace workspace) {
        this.workspace = workspace;
        module = workspace.load("compute/prefix_sum.cl", new Constants().integer("CHUNK", CHUNK));
        length = workspace.scalar("valueCount");
        sums = level(0);
        values = sums;
        module.bind("values", values).bind("sums", sums);
        sumChunks = module.pair("sumChunks", Workspace.SORTING, this::sumChunk);
        scanChunks = module.pair("scanChunks", Workspace.SORTING, this::scanChunk);
    }

    private IntArray level(int depth) {
        if (depth == levels.size()) {
            levels.add(workspace.integers(Field.integer("chunkSums" + depth), 1));
        }
        return levels.get(depth);
    }

    /** Replaces each of the first values by the sum of those before it. */
    void scan(IntArray array, int count, int depth) {
        int chunks = (count + CHUNK - 1) / CHUNK;
        level(depth).reserve(chunks);
        if (chunks > 1) {
            run(sumChunks, array, count, depth);
            scan(level(depth), chunks, depth + 1);
        }
        run(scanChunks, array, count, depth);
    }

    private void run(KernelPair pair, IntArray array, int count, int depth) {
        values = array;
        sums = level(depth);
        length.set(count);
        module.bind("values", values).bind("sums", sums);
        pair.run((count + CHUNK - 1) / CHUNK);
    }

    private void sumChunk(int chunk) {
        int sum = 0;
        for (int index = chunk * CHUNK; index < Math.min(length.whole(), (chunk + 1) * CHUNK); index++) {
            sum += values.get(index);
        }
        sums.set(chunk, sum);
    }

    private void scanChunk(int chunk) {
        int sum = chunk == 0 ? 0 : sums.get(chunk);
        for (int index = chunk * CHUNK; index < Math.min(length.whole(), (chunk + 1) * CHUNK); index++) {
            int value = values.get(index);
            values.set(index, sum);
            sum += value;
        }
    }
}
