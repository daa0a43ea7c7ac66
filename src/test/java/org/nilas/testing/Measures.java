package org.nilas.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.nilas.geometry.Vector;
import org.nilas.model.Snapshot;
import org.nilas.model.Total;
import org.nilas.model.Variable;
import org.nilas.units.Words;

/** Quantities that tests take from snapshots. Each is NaN if anything in it is. */
public final class Measures {
    private Measures() {}

    public static double energy(Snapshot frame) {
        return frame.get(Total.KINETIC_ENERGY) + frame.get(Total.ELASTIC_ENERGY);
    }

    public static IntStream floes(Snapshot frame) {
        return IntStream.range(0, frame.get(Variable.X).length);
    }

    public static Vector momentum(Snapshot frame) {
        return floes(frame)
                .mapToObj(floe -> frame.velocity(floe).times(frame.get(Variable.MASS)[floe]))
                .reduce(Vector.ZERO, Vector::plus);
    }

    /** The sum of the sizes of the floes' momenta. */
    public static double momentumScale(Snapshot frame) {
        return floes(frame)
                .mapToDouble(floe -> frame.velocity(floe).length() * frame.get(Variable.MASS)[floe])
                .sum();
    }

    public static double largest(DoubleStream values) {
        return values.map(Math::abs).reduce(0, Math::max);
    }

    /** The largest difference over the largest expected size. Only a value that is missing from both is passed over. */
    public static double relativeError(double[] expected, double[] actual) {
        assertThat(actual).hasSameSizeAs(expected);
        IntStream compared = IntStream.range(0, expected.length)
                .filter(index -> !Double.isNaN(expected[index]) || !Double.isNaN(actual[index]));
        double error = largest(compared.mapToDouble(index -> actual[index] - expected[index]));
        return error == 0 ? 0 : error / largest(Arrays.stream(expected).filter(Double::isFinite));
    }

    public static <T> T last(List<T> items) {
        return items.get(items.size() - 1);
    }

    /** How far the mass budget strays in any frame, as a share of the most ice there is. */
    public static double massError(List<Snapshot> frames) {
        return budgetError(frames, frame -> Total.massBudget(frame.totals()), Total.ICE_MASS);
    }

    /** The same for the ice's energy, less all the heat that has come in. */
    public static double heatError(List<Snapshot> frames) {
        return budgetError(
                frames, frame -> frame.get(Total.ICE_ENERGY) - frame.get(Total.HEAT_INPUT), Total.ICE_ENERGY);
    }

    private static double budgetError(List<Snapshot> frames, ToDoubleFunction<Snapshot> budget, Total scale) {
        return largest(frames.stream()
                        .mapToDouble(frame -> budget.applyAsDouble(frame) - budget.applyAsDouble(frames.get(0))))
                / largest(frames.stream().mapToDouble(frame -> frame.get(scale)));
    }

    /** Prints a figure that the manual quotes, and returns it. */
    public static double noted(String what, double value) {
        System.out.println("measured: " + what + " = " + Words.number(value, 4));
        return value;
    }

    /** The worst error in the mixed layer's heat budget, as a share of the most heat that it has held or been given. */
    public static double waterHeatError(List<Snapshot> frames) {
        ToDoubleFunction<Snapshot> budget = frame ->
                frame.get(Total.WATER_HEAT) + frame.get(Total.HEAT_FROM_WATER) - frame.get(Total.WATER_HEAT_INPUT);
        return largest(frames.stream()
                        .mapToDouble(
                                frame -> Math.abs(budget.applyAsDouble(frame) - budget.applyAsDouble(frames.get(0)))))
                / largest(frames.stream()
                        .mapToDouble(frame ->
                                Math.abs(frame.get(Total.WATER_HEAT)) + Math.abs(frame.get(Total.WATER_HEAT_INPUT))));
    }
}
