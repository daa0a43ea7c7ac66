package org.nilas.physics.tide;

import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/** Fits a mean level and some constituents to the elevation of every cell, by least squares over the samples so far. */
final class HarmonicAnalysis {
    /** The normal equations: their matrix, and their right-hand sides by cell. */
    final double[][] normal;

    final double[][] sums;

    private final List<Constituent> constituents;
    private final Instant start;

    private final double minRecordLength;

    HarmonicAnalysis(Set<Constituent> constituents, Instant start, int cells) {
        this.constituents = List.copyOf(constituents);
        this.start = start;
        normal = new double[2 * constituents.size() + 1][2 * constituents.size() + 1];
        sums = new double[normal.length][cells];
        minRecordLength = timeToSeparate(constituents);
    }

    /** The record length, s, that Rayleigh's criterion needs to separate the constituents from each other and from the mean. */
    static double timeToSeparate(Set<Constituent> constituents) {
        return constituents.stream()
                .flatMapToDouble(one -> constituents.stream()
                        .mapToDouble(other ->
                                one == other ? one.period() : 1 / Math.abs(1 / one.period() - 1 / other.period())))
                .max()
                .orElseThrow();
    }

    void add(double time, double[] elevation) {

        double[] basis = DoubleStream.concat(
                        constituents.stream()
                                .map(constituent -> constituent.phasor(start, time))
                                .flatMapToDouble(phasor -> DoubleStream.of(phasor.x(), phasor.y())),
                        DoubleStream.of(1))
                .toArray();
        for (int row = 0; row < basis.length; row++) {
            for (int column = 0; column < basis.length; column++) {
                normal[row][column] += basis[row] * basis[column];
            }
            for (int cell = 0; cell < elevation.length; cell++) {
                sums[row][cell] += basis[row] * elevation[cell];
            }
        }
    }

    /** For each constituent, H cos g and H sin g by cell; NaN until the record is long enough to separate them. */
    Map<Constituent, List<double[]>> fit(double elapsed) {
        DecompositionSolver solver = new LUDecomposition(MatrixUtils.createRealMatrix(normal), 1e-6).getSolver();
        double[][] solved = elapsed >= minRecordLength && solver.isNonSingular()
                ? solver.solve(MatrixUtils.createRealMatrix(sums)).getData()
                : Arrays.stream(sums)
                        .map(row -> Arrays.stream(row).map(sum -> Double.NaN).toArray())
                        .toArray(double[][]::new);
        Map<Constituent, List<double[]>> fits = new EnumMap<>(Constituent.class);
        IntStream.range(0, constituents.size())
                .forEach(index -> fits.put(constituents.get(index), List.of(solved[2 * index], solved[2 * index + 1])));
        return fits;
    }
}
