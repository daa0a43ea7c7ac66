package org.nilas.compute;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.nilas.geometry.Vector;

/** Collects comparisons of kernels with the reference. Kernel pairs make them only while the audit is active. */
public final class Audit {
    private final double tolerance;
    private final List<Check> checks = new ArrayList<>();
    private final Set<Output> outputs = new LinkedHashSet<>();
    private final Map<Object, Integer> launches = new HashMap<>();
    private boolean active = true;
    private long step;

    /**
     * One component of one output, after one launch of a kernel.
     *
     * @param parameter the kernel's name for the array
     * @param error the largest difference over the component's scale; NaN if any value is
     * @param particle the lowest id whose difference is too large, or −1
     * @param compared how many values were not simply zero on both sides
     * @param largest the largest expected value over the scale. The nearer to 1, the smaller the errors that show
     */
    public record Check(
            String kernel,
            String parameter,
            String field,
            long step,
            double error,
            double tolerance,
            int particle,
            long compared,
            double largest) {
        public boolean passed() {
            return error <= tolerance;
        }

        /** The one with the larger error, counting the values of both. */
        public Check worse(Check other) {
            Check kept = other.error <= error ? this : other;
            return new Check(
                    kernel,
                    parameter,
                    field,
                    kept.step,
                    kept.error,
                    tolerance,
                    kept.particle,
                    compared + other.compared,
                    Math.max(largest, other.largest));
        }
    }

    /** Ends a step at the first check that fails, since the next kernel might crash on what this one left. */
    public static final class Mismatch extends RuntimeException {
        private static final long serialVersionUID = 1;

        Mismatch(Check check) {
            super(check.toString());
        }
    }

    /** An array that a kernel may write, under the kernel's name for it. */
    public record Output(Audit audit, String kernel, String parameter, Field field) {
        /** Compares real numbers. The scale is the largest expected value, or {@code naturalScale} if that is larger. */
        public void compare(String label, double naturalScale, Consumer<Tally> values) {
            add(label, new Tally(naturalScale), values, audit.tolerance);
        }

        /** Compares whole numbers, lists and flags. */
        public void compareExactly(String label, Consumer<Tally> values) {
            add(label, new Tally(1), values, 0);
        }

        private void add(String label, Tally tally, Consumer<Tally> values, double allowed) {
            try {
                values.accept(tally);
            } catch (IndexOutOfBoundsException exception) {
                // The kernel wrote an index that points nowhere.
                tally.require(0, false);
            }
            double error = tally.differences.values().stream()
                    .mapToDouble(difference -> difference / tally.scale)
                    .reduce(0, Math::max);
            int particle = tally.differences.entrySet().stream()
                    .filter(entry -> !(entry.getValue() / tally.scale <= allowed))
                    .mapToInt(Map.Entry::getKey)
                    .findFirst()
                    .orElse(-1);
            Check check = new Check(
                    kernel,
                    parameter,
                    label,
                    audit.step,
                    error,
                    allowed,
                    particle,
                    tally.compared,
                    tally.largest == 0 ? 0 : tally.largest / tally.scale);
            audit.checks.add(check);
            if (!check.passed()) {
                throw new Mismatch(check);
            }
        }
    }

    /** The values of one component, from the reference and from the device. */
    public static final class Tally {
        private final TreeMap<Integer, Double> differences = new TreeMap<>();
        private double scale;
        private double largest;
        private long compared;

        private Tally(double naturalScale) {
            scale = naturalScale;
        }

        public void add(int particle, double expected, double actual) {
            largest = Double.isFinite(expected) ? Math.max(largest, Math.abs(expected)) : largest;
            scale = Math.max(scale, largest);
            compared += expected != 0 || actual != 0 ? 1 : 0;
            if (actual != expected) {
                differences.merge(particle, Math.abs(actual - expected), Math::max);
            }
        }

        public void add(int particle, Vector expected, Vector actual) {
            add(particle, expected.x(), actual.x());
            add(particle, expected.y(), actual.y());
        }

        public void require(int particle, boolean holds) {
            add(particle, 1, holds ? 1 : 0);
        }
    }

    /** The tolerance is for real numbers. Lists and counts must be exact. */
    public Audit(double tolerance) {
        this.tolerance = tolerance;
    }

    /** It is active from the start until it is first paused. */
    public boolean isActive() {
        return active;
    }

    public void pause() {
        active = false;
    }

    /** Audits what the model does in one step. */
    public void during(long auditedStep, Runnable work) {
        step = auditedStep;
        active = true;
        launches.clear();
        work.run();
        pause();
    }

    public List<Check> checks() {
        return checks;
    }

    /** Every output that has been compared. */
    public Set<Output> outputs() {
        return outputs;
    }

    Output output(String kernel, String parameter, Field field) {
        Output output = new Output(this, kernel, parameter, field);
        outputs.add(output);
        return output;
    }

    /** Returns how many launches of this kind the step has had. */
    int countLaunch(Object kind) {
        return launches.merge(kind, 1, Integer::sum);
    }
}
