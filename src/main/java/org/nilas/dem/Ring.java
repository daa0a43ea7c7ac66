package org.nilas.dem;

import java.util.List;
import java.util.stream.IntStream;
import org.nilas.geometry.ConvexPolygon;
import org.nilas.geometry.Vector;

/** A convex polygon that is cut down by half-planes, in place. Twin: kernels/dem/ring.cl. */
final class Ring {
    /** The most corners of two parts together. */
    static final int MOST_CORNERS = 64;

    private static final ThreadLocal<Ring> OWN = ThreadLocal.withInitial(Ring::new);

    private final double[] left = new double[MOST_CORNERS];
    private Corners corners = new Corners();
    private Corners spare = new Corners();

    private static final class Corners {
        final double[] x = new double[MOST_CORNERS];
        final double[] y = new double[MOST_CORNERS];
        final boolean[] original = new boolean[MOST_CORNERS];
        int count;

        void add(Vector corner, boolean isOriginal) {
            x[count] = corner.x();
            y[count] = corner.y();
            original[count++] = isOriginal;
        }
    }

    private Ring() {}

    /** This thread's ring, holding a polygon that is turned and then moved. */
    static Ring load(ConvexPolygon polygon, Vector turn, Vector move) {
        Ring ring = OWN.get();
        ring.clear();
        for (int index = 0; index < polygon.size(); index++) {
            ring.corners.add(polygon.corner(index).rotate(turn).plus(move), true);
        }
        return ring;
    }

    int count() {
        return corners.count;
    }

    void clear() {
        corners.count = 0;
    }

    Vector corner(int index) {
        return new Vector(corners.x[index], corners.y[index]);
    }

    /** Whether the edge from a corner is a stretch of the uncut outline. */
    boolean isOriginal(int index) {
        return corners.original[index];
    }

    int following(int index) {
        return index + 1 == count() ? 0 : index + 1;
    }

    private int preceding(int index) {
        return index == 0 ? count() - 1 : index - 1;
    }

    /**
     * Keeps what lies left of a directed line, and returns whether anything was cut. Only the run of corners around the
     * farthest one goes, so that a cut adds one corner at most, however rounding falls on edges that lie along the line.
     */
    boolean keepLeft(Vector from, Vector along) {
        double farthest = 0;
        int worst = 0;
        for (int index = 0; index < count(); index++) {
            left[index] = along.cross(corner(index).minus(from));
            if (left[index] < farthest) {
                worst = index;
                farthest = left[index];
            }
        }
        if (farthest < 0) {
            removeAround(worst);
        }
        return farthest < 0;
    }

    private void removeAround(int worst) {
        int first = following(worst);
        while (left[first] < 0 && first != worst) {
            first = following(first);
        }
        if (first == worst) {
            clear();
            return;
        }
        int last = preceding(worst);
        while (left[last] < 0) {
            last = preceding(last);
        }

        int before = preceding(first);
        int after = following(last);
        Corners kept = spare;
        kept.count = 0;
        kept.add(corner(first).toward(corner(before), left[first] / (left[first] - left[before])), isOriginal(before));
        for (int index = first; index != after; index = following(index)) {
            kept.add(corner(index), isOriginal(index));
        }
        kept.add(corner(last).toward(corner(after), left[last] / (left[last] - left[after])), false);
        spare = corners;
        corners = kept;
    }

    List<Vector> toList() {
        return IntStream.range(0, count()).mapToObj(this::corner).toList();
    }
}
