package org.nilas.particles;

import com.google.common.primitives.Doubles;
import java.nio.DoubleBuffer;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.nilas.compute.FieldArray;

/**
 * Some rows of a table, copied to the host: a flat array for each field, by name. This is how particles travel to another rank,
 * a checkpoint or a frame. A list is held as a column of lengths and the rows of all the lists in turn, both under its name.
 */
public final class Rows {
    private final int count;
    private final Map<String, double[]> columns = new TreeMap<>();
    private final Map<String, Rows> lists = new TreeMap<>();

    public Rows(int count) {
        this.count = count;
    }

    public int count() {
        return count;
    }

    public Rows put(String name, double[] values) {
        columns.put(name, values);
        return this;
    }

    public Rows put(FieldArray field, double[] values) {
        return put(field.field().name(), values);
    }

    public Rows putList(String name, double[] lengths, Rows rows) {
        lists.put(name, rows);
        return put(name, lengths);
    }

    public double[] get(String name) {
        return Objects.requireNonNull(columns.get(name), name);
    }

    public double[] get(FieldArray field) {
        return get(field.field().name());
    }

    public Rows list(String name) {
        return Objects.requireNonNull(lists.get(name), name);
    }

    public Map<String, double[]> columns() {
        return Collections.unmodifiableMap(columns);
    }

    public Map<String, Rows> lists() {
        return Collections.unmodifiableMap(lists);
    }

    /** Joins rows that have the same columns. There must be at least one part. */
    public static Rows concat(List<Rows> parts) {
        Rows first = parts.get(0);
        Rows all = new Rows(parts.stream().mapToInt(Rows::count).sum());
        first.columns
                .keySet()
                .forEach(name -> all.put(
                        name,
                        Doubles.concat(
                                parts.stream().map(part -> part.get(name)).toArray(double[][]::new))));
        first.lists
                .keySet()
                .forEach(name -> all.lists.put(
                        name, concat(parts.stream().map(part -> part.list(name)).toList())));
        return all;
    }

    /** The chosen rows, in that order, with their lists. */
    public Rows pick(int[] order) {
        Rows picked = new Rows(order.length);
        columns.forEach((name, values) -> {
            int width = values.length / Math.max(1, count);
            double[] chosen = new double[order.length * width];
            for (int row = 0; row < order.length; row++) {
                System.arraycopy(values, order[row] * width, chosen, row * width, width);
            }
            picked.put(name, chosen);
        });
        lists.forEach((name, rows) -> {
            int[] starts = starts(get(name));
            picked.lists.put(
                    name,
                    rows.pick(runs(
                            order.length,
                            row -> starts[order[row]],
                            row -> starts[order[row] + 1] - starts[order[row]])));
        });
        return picked;
    }

    /** Where each list begins, and after the last the total. */
    public static int[] starts(double[] lengths) {
        int[] starts = new int[lengths.length + 1];
        for (int row = 0; row < lengths.length; row++) {
            starts[row + 1] = starts[row] + (int) lengths[row];
        }
        return starts;
    }

    /** The indices in some runs, one run after another. */
    static int[] runs(int count, IntUnaryOperator first, IntUnaryOperator length) {
        int[] indices = new int[IntStream.range(0, count).map(length).sum()];
        for (int run = 0, next = 0; run < count; run++) {
            for (int index = first.applyAsInt(run), end = next + length.applyAsInt(run); next < end; ) {
                indices[next++] = index++;
            }
        }
        return indices;
    }

    /** All the numbers in one array, for a message. */
    public double[] encode() {
        return Doubles.concat(pieces().toArray(double[][]::new));
    }

    private Stream<double[]> pieces() {
        double[] lengths = DoubleStream.concat(
                        DoubleStream.of(count), columns.values().stream().mapToDouble(values -> values.length))
                .toArray();
        return Stream.of(
                        Stream.of(lengths),
                        columns.values().stream(),
                        lists.values().stream().flatMap(Rows::pieces))
                .flatMap(stream -> stream);
    }

    /** Reads the message of rows that have the same columns as these. */
    public Rows decode(DoubleBuffer message) {
        Rows rows = new Rows((int) message.get());
        columns.keySet().forEach(name -> rows.put(name, new double[(int) message.get()]));
        rows.columns.values().forEach(message::get);
        lists.forEach((name, list) -> rows.lists.put(name, list.decode(message)));
        return rows;
    }
}
