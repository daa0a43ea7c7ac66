package org.nilas.parallel;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.nilas.compute.Archive;

/** A checkpoint that is never written to a file. */
final class MemoryArchive implements Archive, Archive.Saved {
    private final Map<String, double[]> arrays = new HashMap<>();

    @Override
    public void append(String name, double... values) {
        arrays.merge(name, values, Doubles::concat);
    }

    @Override
    public boolean has(String name) {
        return arrays.containsKey(name);
    }

    @Override
    public long length(String name) {
        return arrays.get(name).length;
    }

    @Override
    public double[] read(String name, long first, int count) {
        return Arrays.copyOfRange(arrays.get(name), (int) first, (int) first + count);
    }
}
