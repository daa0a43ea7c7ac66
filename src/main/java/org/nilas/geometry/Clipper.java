package org.nilas.geometry;

import java.util.Arrays;

/** A convex polygon that is cut down in place. Packs and frames make many millions of cuts, and these allocate nothing. */
public final class Clipper {
    private double[] corners = {};
    private double[] spare = {};
    private int length;

    public Clipper load(ConvexPolygon polygon) {
        length = polygon.coordinates.length;
        corners = corners.length < length ? new double[2 * length] : corners;
        System.arraycopy(polygon.coordinates, 0, corners, 0, length);
        return this;
    }

    /** Keeps the half-plane through a point that has some outward normal. Returns whether that cut anything away. */
    public boolean cut(double x, double y, double outwardX, double outwardY) {
        int first = 0;
        while (first < length && (corners[first] - x) * outwardX + (corners[first + 1] - y) * outwardY <= 0) {
            first += 2;
        }
        if (first == length) {
            return false;
        }
        double[] kept = spare.length < 2 * length ? new double[4 * length] : spare;
        int count = 0;
        double fromHeight = (corners[0] - x) * outwardX + (corners[1] - y) * outwardY;
        for (int from = 0; from < length; from += 2) {
            int to = from + 2 == length ? 0 : from + 2;
            double toHeight = (corners[to] - x) * outwardX + (corners[to + 1] - y) * outwardY;
            if (fromHeight <= 0) {
                kept[count++] = corners[from];
                kept[count++] = corners[from + 1];
            }
            if (fromHeight * toHeight < 0) {
                double share = fromHeight / (fromHeight - toHeight);
                kept[count++] = corners[from] + (corners[to] - corners[from]) * share;
                kept[count++] = corners[from + 1] + (corners[to + 1] - corners[from + 1]) * share;
            }
            fromHeight = toHeight;
        }
        spare = corners;
        corners = kept;
        length = count;
        return true;
    }

    /** Moves the part whose x (axis 0) or y (axis 1) is below a limit to another clipper, and returns that. */
    Clipper splitOff(int axis, double limit, Clipper lower) {
        double[] kept = spare.length < 2 * length ? new double[4 * length] : spare;
        double[] moved = lower.corners.length < 2 * length ? new double[4 * length] : lower.corners;
        int keptCount = 0;
        int movedCount = 0;
        for (int from = 0; from < length; from += 2) {
            int to = from + 2 == length ? 0 : from + 2;
            double fromHeight = corners[from + axis] - limit;
            double toHeight = corners[to + axis] - limit;
            keptCount = put(kept, keptCount, corners[from], corners[from + 1], fromHeight >= 0);
            movedCount = put(moved, movedCount, corners[from], corners[from + 1], fromHeight <= 0);
            if (fromHeight * toHeight < 0) {
                double share = fromHeight / (fromHeight - toHeight);
                double x = corners[from] + (corners[to] - corners[from]) * share;
                double y = corners[from + 1] + (corners[to + 1] - corners[from + 1]) * share;
                keptCount = put(kept, keptCount, x, y, true);
                movedCount = put(moved, movedCount, x, y, true);
            }
        }
        spare = corners;
        corners = kept;
        length = keptCount;
        lower.corners = moved;
        lower.length = movedCount;
        return lower;
    }

    /** Writes a corner whether or not it counts, which spares a branch that cannot be predicted. Returns the new length. */
    private static int put(double[] ring, int length, double x, double y, boolean counts) {
        ring[length] = x;
        ring[length + 1] = y;
        return length + (counts ? 2 : 0);
    }

    double area() {
        return ConvexPolygon.area(corners, length);
    }

    Vector centroid() {
        return ConvexPolygon.centroid(corners, length);
    }

    /** Keeps the part that is nearer to {@code site} than to {@code other}. */
    public void keepNearer(Vector site, Vector other) {
        Vector middle = site.toward(other, 0.5);
        cut(middle.x(), middle.y(), other.x() - site.x(), other.y() - site.y());
    }

    public ConvexPolygon polygon() {
        return new ConvexPolygon(Arrays.copyOf(corners, length));
    }
}
