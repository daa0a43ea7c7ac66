package org.nilas.verify;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.nilas.compute.Audit;
import org.nilas.units.Words;

/**
 * Two runs of one case, side by side. Granular flow is chaotic, so single steps are judged tightly, the drift between the
 * runs is only reported, and the whole run is judged by its budgets and statistics.
 *
 * @param kernels every check of a kernel, in the order made; it ends at the first that fails
 */
public record Comparison(String name, List<Audit.Check> kernels, List<Separation> drift, List<Budget> budgets) {
    /** The root-mean-square differences between the runs' particles at one time, in s, m and m/s. */
    public record Separation(double time, double position, double velocity) {}

    /** A total of both runs at the time when it differs most, and by how much it may. */
    public record Budget(String quantity, double time, double expected, double actual, double allowed) {
        public boolean passed() {
            return Math.abs(actual - expected) <= allowed;
        }
    }

    /** For each kernel and field in order, the check with the largest error, counting the values of them all. */
    public List<Audit.Check> worstByField() {
        Map<String, Audit.Check> worst = new LinkedHashMap<>();
        kernels.forEach(check -> worst.merge(check.kernel() + " " + check.field(), check, Audit.Check::worse));
        return List.copyOf(worst.values());
    }

    /** The first disagreement, in words. */
    public Optional<String> failure() {
        return Stream.concat(
                        kernels.stream().filter(check -> !check.passed()).map(Comparison::words),
                        budgets.stream().filter(budget -> !budget.passed()).map(Comparison::words))
                .findFirst()
                .map(words -> name + ": " + words);
    }

    static String words(Audit.Check check) {
        return "kernel %s disagrees in %s, first at particle %d in step %d: the error is %s, and %s is allowed"
                .formatted(
                        check.kernel(),
                        check.field(),
                        check.particle(),
                        check.step(),
                        Words.number(check.error(), 2),
                        Words.number(check.tolerance(), 2));
    }

    static String words(Budget budget) {
        return "%s is %s against %s after %s, and a difference of %s is allowed"
                .formatted(
                        budget.quantity(),
                        Words.number(budget.actual(), 6),
                        Words.number(budget.expected(), 6),
                        Words.duration(budget.time()),
                        Words.number(budget.allowed(), 2));
    }
}
