package org.nilas.compute;

import java.util.Arrays;
import java.util.Optional;
import org.nilas.compute.device.Buffer;
import org.nilas.compute.device.Element;
import org.nilas.geometry.Vector;

/** An array of real numbers or of vectors. */
public final class RealArray extends FieldArray {
    private double[] values;
    private double[] fetched = {};
    private double smallest;
    private boolean places;

    RealArray(Element element, int length, Optional<Buffer> buffer) {
        super(element, length, buffer);
        values = new double[buffer.isPresent() ? 0 : length * element.components()];
    }

    /** Where all its values are smaller than this, an audit judges errors against this instead. */
    public RealArray judgedAgainst(double scale) {
        smallest = scale;
        return this;
    }

    /** Has an audit judge how far these points moved, and not where they are. */
    public RealArray judgedByMoves(double smallMove) {
        places = true;
        return judgedAgainst(smallMove);
    }

    public double get(int index) {
        return values[index];
    }

    public Vector vector(int index) {
        return Vector.at(values, index);
    }

    public void set(int index, double value) {
        values[index] = value;
    }

    public void set(int index, Vector value) {
        values[2 * index] = value.x();
        values[2 * index + 1] = value.y();
    }

    public void add(int index, double amount) {
        values[index] += amount;
    }

    /** A copy of some elements, with the components of each in turn. */
    public double[] read(int first, int count) {
        int width = element.components();
        return buffer.map(held -> held.readDoubles(first, count))
                .orElseGet(() -> Arrays.copyOfRange(values, first * width, (first + count) * width));
    }

    public RealArray write(double[] given) {
        return write(0, given);
    }

    /** Sets the elements from some first one on. */
    public RealArray write(int first, double[] given) {
        buffer.ifPresentOrElse(
                held -> held.write(first, given),
                () -> System.arraycopy(given, 0, values, first * element.components(), given.length));
        return this;
    }

    /** Takes all the values of an array of the same kind and length. */
    public void copyFrom(RealArray source) {
        buffer.ifPresentOrElse(held -> held.copyFrom(source.buffer.orElseThrow(), length), () -> write(source.values));
    }

    @Override
    double[] readAsNumbers(int first, int count) {
        return read(first, count);
    }

    @Override
    void writeAsNumbers(int first, double[] given) {
        write(first, given);
    }

    @Override
    void extendOnHost() {
        values = Arrays.copyOf(values, length * element.components());
    }

    @Override
    void fetch() {
        values = read(0, length);
        fetched = values.clone();
    }

    @Override
    void check(Audit audit, String kernel, String field, int items) {
        double[] actual = read(0, length);
        int perItem = Math.max(1, length / Math.max(1, items)) * element.components();
        double largest = places
                ? 0
                : Arrays.stream(values)
                        .map(Math::abs)
                        .filter(Double::isFinite)
                        .max()
                        .orElse(0);
        audit.compare(kernel, field, Math.max(smallest, largest), tally -> {
            for (int index = 0; places && index < length; index++) {
                tally.addMove(index, Vector.at(fetched, index), vector(index), Vector.at(actual, index));
            }
            for (int index = 0; !places && index < actual.length; index++) {
                if (values[index] != fetched[index] || actual[index] != fetched[index]) {
                    tally.add(index / perItem, values[index], actual[index]);
                }
            }
        });
    }
}
