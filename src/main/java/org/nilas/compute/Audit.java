package org.nilas.compute;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.nilas.geometry.Vector;

/** Collects comparisons of kernels with the reference. A model makes them only while the audit is active. */
public final class Audit {
    private final double tolerance;
    private final List<Check> checks = new ArrayList<>();
    private boolean active = true;
    private long step;

    /**
     * One field after one kernel.
     *
     * @param error the largest difference over the field's scale; NaN if any value is
     * @param particle the lowest id whose difference is too large, or −1
     * @param compared how many values were not simply zero on both sides
     */
    public record Check(
            String kernel, String field, long step, double error, double tolerance, int particle, long compared) {
        public boolean passed() {
            return error <= tolerance;
        }
    }

    /** Ends a step at the first check that fails, since the next kernel might crash on what this one left. */
    public static final class Mismatch extends RuntimeException {
        private static final long serialVersionUID = 1;

        Mismatch(Check check) {
            super(check.toString());
        }
    }

    /** The tolerance is for fields of real numbers. Lists and counts must be exact. */
    public Audit(double tolerance) {
        this.tolerance = tolerance;
    }

    public boolean isActive() {
        return active;
    }

    /** Audits what the model does in one step. It is active from the start until this is first called. */
    public void during(long auditedStep, Runnable work) {
        step = auditedStep;
        active = true;
        work.run();
        pause();
    }

    /** The step that is being audited. */
    public long step() {
        return step;
    }

    public void pause() {
        active = false;
    }

    public List<Check> checks() {
        return checks;
    }

    /** Compares real numbers. The scale is the largest expected size, or {@code leastScale} where that is more. */
    public void compare(String kernel, String field, double leastScale, Consumer<Tally> values) {
        Tally tally = new Tally(leastScale);
        values.accept(tally);
        add(tally.check(kernel, field, tolerance));
    }

    /** Compares whole numbers, lists and flags. */
    public void compareExactly(String kernel, String field, Consumer<Tally> values) {
        Tally tally = new Tally(1);
        values.accept(tally);
        add(tally.check(kernel, field, 0));
    }

    private void add(Check check) {
        checks.add(check);
        if (!check.passed()) {
            throw new Mismatch(check);
        }
    }

    /** The values of one field, from the reference and from the device. */
    public final class Tally {
        private final TreeMap<Integer, Double> differences = new TreeMap<>();
        private double scale;
        private long compared;

        private Tally(double leastScale) {
            scale = leastScale;
        }

        public void add(int particle, double expected, double actual) {
            scale = Double.isFinite(expected) ? Math.max(scale, Math.abs(expected)) : scale;
            compared += expected != 0 || actual != 0 ? 1 : 0;
            if (!(actual - expected == 0)) {
                differences.merge(particle, Math.abs(actual - expected), Math::max);
            }
        }

        public void add(int particle, Vector expected, Vector actual) {
            add(particle, expected.x(), actual.x());
            add(particle, expected.y(), actual.y());
        }

        /** Compares how far a point has moved, allowing for the last bit of its coordinates. */
        public void addMove(int particle, Vector from, Vector expected, Vector actual) {
            boolean same = actual.minus(expected).length() <= 2 * Math.ulp(expected.length());
            add(particle, expected.minus(from), (same ? expected : actual).minus(from));
        }

        public void require(int particle, boolean holds) {
            add(particle, 1, holds ? 1 : 0);
        }

        private Check check(String kernel, String field, double allowed) {
            double error = differences.values().stream()
                    .mapToDouble(difference -> difference / scale)
                    .reduce(0, Math::max);
            int particle = differences.entrySet().stream()
                    .filter(entry -> !(entry.getValue() / scale <= allowed))
                    .mapToInt(Map.Entry::getKey)
                    .findFirst()
                    .orElse(-1);
            return new Check(kernel, field, step, error, allowed, particle, compared);
        }
    }
}
