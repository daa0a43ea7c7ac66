package org.nilas.compute;

import java.util.Arrays;
import java.util.Optional;
import org.nilas.compute.device.Buffer;

/** The values of a field of whole numbers. */
public final class IntArray extends FieldArray {
    private int[] values = {};

    IntArray(Field field, Optional<Buffer> buffer) {
        super(field, buffer);
    }

    /** Of a field with one component. */
    public int get(int row) {
        return values[row];
    }

    public int get(int row, int component) {
        return values[row * width + component];
    }

    public void set(int row, int value) {
        noteChange();
        values[row] = value;
    }

    public void set(int row, int component, int value) {
        noteChange();
        values[row * width + component] = value;
    }

    /** An atomic minimum. */
    public synchronized void lower(int index, int value) {
        set(index, Math.min(values[index], value));
    }

    /** An atomic maximum. */
    public synchronized void raise(int index, int value) {
        set(index, Math.max(values[index], value));
    }

    /** An atomic addition. */
    public synchronized void add(int index, int amount) {
        set(index, values[index] + amount);
    }

    /** A copy of some rows. */
    public int[] read(int first, int rows) {
        return buffer.map(held -> held.readInts(first * width, rows * width))
                .orElseGet(() -> Arrays.copyOfRange(values, first * width, (first + rows) * width));
    }

    public IntArray write(int[] given) {
        return write(0, given);
    }

    public IntArray write(int first, int[] given) {
        fetched = false;
        buffer.ifPresentOrElse(
                held -> held.write(first * width, given),
                () -> System.arraycopy(given, 0, values, first * width, given.length));
        return this;
    }

    @Override
    public double[] readNumbers(int first, int rows) {
        return Arrays.stream(read(first, rows)).asDoubleStream().toArray();
    }

    @Override
    public void writeNumbers(int first, double[] given) {
        write(first, Arrays.stream(given).mapToInt(value -> (int) value).toArray());
    }

    @Override
    public double number(int row, int component) {
        return get(row, component);
    }

    @Override
    public void setNumber(int row, int component, double value) {
        set(row, component, (int) value);
    }

    @Override
    Object hostValues() {
        return values;
    }

    @Override
    void resizeOnHost(int length) {
        values = Arrays.copyOf(values, length);
    }

    @Override
    void clearOnHost() {
        Arrays.fill(values, 0);
    }

    @Override
    void fetchFromDevice() {
        values = read(0, capacity);
    }
}
