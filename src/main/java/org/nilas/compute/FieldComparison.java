package org.nilas.compute;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Compares what a reference method and a kernel made of one array, each component on its own scale. */
final class FieldComparison {
    private final FieldArray array;
    private final double[] before;
    private final double[] actual;

    private FieldComparison(FieldArray array, double[] before) {
        this.array = array;
        this.before = before;
        actual = array.readNumbers(0, array.capacity);
    }

    /** Only values that either side changed count, so that a large constant cannot hide an error beside it. */
    static void compare(FieldArray array, double[] before, Audit.Output output) {
        FieldComparison comparison = new FieldComparison(array, before);
        List<Field.Component> components = array.field().components();
        Map<String, Double> scales = new HashMap<>();
        for (int index = 0; index < array.width; index++) {
            Field.Component component = components.get(index);
            scales.merge(component.quantity(), Math.max(component.scale(), comparison.largest(index)), Math::max);
        }
        for (int index = 0; index < array.width; index++) {
            int component = index;
            Consumer<Audit.Tally> values =
                    tally -> comparison.changedRows(component).forEach(row -> comparison.add(tally, row, component));
            String label = array.field().label(index);
            switch (components.get(index).role()) {
                case VALUE, COORDINATE ->
                    output.compare(
                            label,
                            Objects.requireNonNull(
                                    scales.get(components.get(index).quantity())),
                            values);
                case EXACT -> output.compareExactly(label, values);
                default -> {}
            }
        }
    }

    private IntStream changedRows(int component) {
        return IntStream.range(0, array.capacity).filter(row -> {
            int index = row * array.width + component;
            return Double.compare(array.number(row, component), before[index]) != 0
                    || Double.compare(actual[index], before[index]) != 0;
        });
    }

    /** A coordinate is measured from where it was. */
    private double origin(int row, int component) {
        return array.field().components().get(component).role() == Field.Role.COORDINATE
                ? before[row * array.width + component]
                : 0;
    }

    private double largest(int component) {
        return changedRows(component)
                .mapToDouble(row -> Math.abs(array.number(row, component) - origin(row, component)))
                .filter(Double::isFinite)
                .max()
                .orElse(0);
    }

    private void add(Audit.Tally tally, int row, int component) {
        double expected = array.number(row, component);
        double found = actual[row * array.width + component];
        double origin = origin(row, component);
        // The last bits of a coordinate may be a large share of a small displacement.
        boolean rounding = origin != 0 && Math.abs(found - expected) <= 2 * Math.ulp(expected);
        tally.add(array.particleOf(row), expected - origin, (rounding ? expected : found) - origin);
    }
}
