package org.nilas.forcing;

import com.google.common.collect.Lists;
import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.nilas.forcing.interpolation.Sites;

/**
 * Evaluates formulas at fixed sites, again and again, to the same bits as {@link Formula#at}. A part that several of them share is
 * evaluated once, a part that depends only on the time once for many sites, and a part that does not depend on it once for all times.
 */
final class FormulaSampler {
    /** The sites that a thread takes at a time. Their values stay in its cache. */
    private static final int BLOCK = 512;

    /** The most steady parts that are kept, which bounds the memory. */
    private static final int MOST_KEPT = 16;

    private final List<Formula> formulas;
    private final List<Block> blocks;

    FormulaSampler(List<Formula> formulas, Sites sites) {
        this.formulas = formulas;
        blocks = Lists.partition(sites.all(), BLOCK).stream()
                .map(own -> new Block(own, new HashMap<>()))
                .toList();
    }

    /** The values of each formula, by site. */
    synchronized List<double[]> at(double time) {
        List<List<double[]>> parts = blocks.parallelStream()
                .map(block -> {
                    Map<Formula, double[]> known = new HashMap<>(block.steady());
                    return formulas.stream()
                            .map(formula -> block.keeping(formula, time, known))
                            .toList();
                })
                .toList();
        return IntStream.range(0, formulas.size())
                .mapToObj(index -> Doubles.concat(
                        parts.stream().map(part -> part.get(index)).toArray(double[][]::new)))
                .toList();
    }

    /** Some sites, and the values there of the steady parts that changing ones use. */
    private record Block(List<Domain.Site> sites, Map<Formula, double[]> steady) {
        double[] keeping(Formula formula, double time, Map<Formula, double[]> known) {
            double[] values = values(formula, time, known);
            if (formula.isSteady() && !isUniform(formula) && steady.size() < MOST_KEPT) {
                steady.put(formula, values);
            }
            return values;
        }

        private static boolean isUniform(Formula formula) {
            return !formula.dependsOn(Formula.Input.POINT) && !formula.dependsOn(Formula.Input.PLACE);
        }

        private double[] values(Formula formula, double time, Map<Formula, double[]> known) {
            double[] found = known.get(formula);
            if (found != null) {
                return found;
            }
            double[] values = new double[sites.size()];
            Function<Formula, double[]> operand =
                    part -> formula.isSteady() ? values(part, time, known) : keeping(part, time, known);
            if (isUniform(formula)) {
                Arrays.fill(values, formula.at(sites.get(0), time));
            } else if (formula.node instanceof Formula.Binary binary) {
                double[] left = operand.apply(binary.left());
                double[] right = operand.apply(binary.right());
                for (int site = 0; site < values.length; site++) {
                    values[site] = binary.operator().applyAsDouble(left[site], right[site]);
                }
            } else if (formula.node instanceof Formula.Unary unary) {
                double[] only = operand.apply(unary.operand());
                for (int site = 0; site < values.length; site++) {
                    values[site] = unary.operator().applyAsDouble(only[site]);
                }
            } else {
                Arrays.setAll(values, site -> formula.at(sites.get(site), time));
            }
            known.put(formula, values);
            return values;
        }
    }
}
