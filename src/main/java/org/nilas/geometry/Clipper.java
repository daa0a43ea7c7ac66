package org.nilas.geometry;

import java.util.Arrays;

/** A convex polygon that is cut down in place. Packs and frames make many millions of cuts, and these allocate nothing. */
public final class Clipper {
    private double[] corners = {};
    private double[] spare = {};
    private int length;

    public Clipper load(ConvexPolygon polygon) {
        return load(polygon.coordinates, polygon.coordinates.length);
    }

    public Clipper load(Clipper other) {
        return load(other.corners, other.length);
    }

    private Clipper load(double[] coordinates, int count) {
        corners = corners.length < count ? new double[2 * count] : corners;
        System.arraycopy(coordinates, 0, corners, 0, count);
        length = count;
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

    /** Keeps the part that is nearer to {@code site} than to {@code other}. */
    public void keepNearer(Vector site, Vector other) {
        Vector middle = site.toward(other, 0.5);
        cut(middle.x(), middle.y(), other.x() - site.x(), other.y() - site.y());
    }

    public ConvexPolygon polygon() {
        return new ConvexPolygon(Arrays.copyOf(corners, length));
    }
}
