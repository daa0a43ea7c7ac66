package org.nilas.compute;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.nilas.compute.device.Buffer;
import org.nilas.compute.device.Element;

/** An array of whole numbers. */
public final class IntArray extends FieldArray {
    private int[] values;
    private int[] fetched = {};

    IntArray(int length, Optional<Buffer> buffer) {
        super(Element.INT, length, buffer);
        values = new int[buffer.isPresent() ? 0 : length];
    }

    public int get(int index) {
        return values[index];
    }

    public void set(int index, int value) {
        values[index] = value;
    }

    /** Lowers an element to a value, if that is less. Any number of threads may do so at once. */
    public synchronized void lower(int index, int value) {
        values[index] = Math.min(values[index], value);
    }

    /** The same upward. */
    public synchronized void raise(int index, int value) {
        values[index] = Math.max(values[index], value);
    }

    /** A copy of some elements. */
    public int[] read(int first, int count) {
        return buffer.map(held -> held.readInts(first, count))
                .orElseGet(() -> Arrays.copyOfRange(values, first, first + count));
    }

    public IntArray write(int[] given) {
        return write(0, given);
    }

    private IntArray write(int first, int[] given) {
        buffer.ifPresentOrElse(
                held -> held.write(first, given), () -> System.arraycopy(given, 0, values, first, given.length));
        return this;
    }

    /** Twin of {@code DeviceArrays.countsToStarts}. */
    int countsToStarts(int buckets) {
        int sum = 0;
        for (int bucket = 0; bucket <= buckets; bucket++) {
            int count = values[bucket];
            values[bucket] = sum;
            sum += count;
        }
        return values[buckets];
    }

    @Override
    double[] readAsNumbers(int first, int count) {
        return Arrays.stream(read(first, count)).asDoubleStream().toArray();
    }

    @Override
    void writeAsNumbers(int first, double[] given) {
        write(first, Arrays.stream(given).mapToInt(value -> (int) value).toArray());
    }

    @Override
    void extendOnHost() {
        values = Arrays.copyOf(values, length);
    }

    @Override
    void fetch() {
        values = read(0, length);
        fetched = values.clone();
    }

    @Override
    void check(Audit audit, String kernel, String field, int items) {
        int[] actual = read(0, length);
        audit.compareExactly(
                kernel,
                field,
                tally -> IntStream.range(0, length)
                        .filter(index -> values[index] != fetched[index] || actual[index] != fetched[index])
                        .forEach(index -> tally.add(index, values[index], actual[index])));
    }
}
