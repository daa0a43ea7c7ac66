package org.nilas.compute;

import java.util.Arrays;
import java.util.Optional;
import org.nilas.compute.device.Buffer;
import org.nilas.geometry.Vector;

/** The values of a field of real numbers. The host always holds them as doubles. */
public final class RealArray extends FieldArray {
    private double[] values = {};

    RealArray(Field field, Optional<Buffer> buffer) {
        super(field, buffer);
    }

    /** Of a scalar field. */
    public double get(int row) {
        return values[row];
    }

    public double get(int row, int component) {
        return values[row * width + component];
    }

    /** Of a vector field. */
    public Vector vector(int row) {
        return Vector.at(values, row);
    }

    /** The vector whose x is some component of a row. */
    public Vector vector(int row, int component) {
        return new Vector(get(row, component), get(row, component + 1));
    }

    public void set(int row, double value) {
        noteChange();
        values[row] = value;
    }

    public void set(int row, int component, double value) {
        noteChange();
        values[row * width + component] = value;
    }

    public void set(int row, Vector value) {
        noteChange();
        values[2 * row] = value.x();
        values[2 * row + 1] = value.y();
    }

    public void set(int row, int component, Vector value) {
        set(row, component, value.x());
        set(row, component + 1, value.y());
    }

    public void add(int row, double amount) {
        set(row, values[row] + amount);
    }

    /** All the values on the host, for a reference method that hands them to a function of plain arrays. It must not change them. */
    public double[] view() {
        return values;
    }

    /** A copy of some rows. */
    public double[] read(int first, int rows) {
        return buffer.map(held -> held.readDoubles(first * width, rows * width))
                .orElseGet(() -> Arrays.copyOfRange(values, first * width, (first + rows) * width));
    }

    public RealArray write(double[] given) {
        writeNumbers(0, given);
        return this;
    }

    @Override
    public double[] readNumbers(int first, int rows) {
        return read(first, rows);
    }

    @Override
    public void writeNumbers(int first, double[] given) {
        fetched = false;
        buffer.ifPresentOrElse(
                held -> held.write(first * width, given),
                () -> System.arraycopy(given, 0, values, first * width, given.length));
    }

    @Override
    public double number(int row, int component) {
        return get(row, component);
    }

    @Override
    public void setNumber(int row, int component, double value) {
        set(row, component, value);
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
