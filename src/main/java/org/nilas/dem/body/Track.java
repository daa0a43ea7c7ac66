package org.nilas.dem.body;

import java.util.List;
import java.util.stream.IntStream;
import org.nilas.geometry.Vector;

/**
 * Where a structure is at each time: linear between two or more fixes, and beyond the ends.
 *
 * @param fixes in order of time
 */
public record Track(List<Fix> fixes) {
    /** The time between the fixes of a steady motion, s. It is long, so that rounding their places does not change the velocity. */
    private static final double STEADY_INTERVAL = 1 << 20;

    /**
     * A place and time.
     *
     * @param time seconds after the start
     * @param position of the centroid, on the map
     * @param angle counter-clockwise from the outline as it is given, without jumps of a whole turn
     */
    public record Fix(double time, Vector position, double angle) {
        Fix toward(Fix other, double at) {
            double fraction = (at - time) / (other.time - time);
            return new Fix(at, position.toward(other.position, fraction), angle + (other.angle - angle) * fraction);
        }
    }

    /** From a place at the start and a velocity, both on the map. */
    public static Track steady(Vector position, Vector velocity) {
        return new Track(List.of(
                new Fix(0, position, 0), new Fix(STEADY_INTERVAL, position.plus(velocity.times(STEADY_INTERVAL)), 0)));
    }

    /** Kernel: fixAt in kernels/dem/structure/structures.cl. */
    public Fix at(double time) {
        int low = 0;
        for (int high = fixes.size() - 1; high - low > 1; ) {
            int middle = (low + high) / 2;
            if (fixes.get(middle).time() <= time) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return fixes.get(low).toward(fixes.get(low + 1), time);
    }

    /** The greatest speed of any point within some distance of the centroid, m/s. */
    public double topSpeed(double radius) {
        return IntStream.range(1, fixes.size())
                .mapToDouble(index -> {
                    Fix from = fixes.get(index - 1);
                    Fix to = fixes.get(index);
                    return (to.position().minus(from.position()).length()
                                    + Math.abs(to.angle() - from.angle()) * radius)
                            / (to.time() - from.time());
                })
                .max()
                .orElseThrow();
    }
}
